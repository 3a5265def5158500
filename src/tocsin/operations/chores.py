from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.operations import retention

CHORES = [Chore("archive", timedelta(minutes=10), retention.archive_due)]
