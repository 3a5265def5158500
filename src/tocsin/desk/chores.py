from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.desk import paging

CHORES = [
    Chore("unanswered-pages", timedelta(seconds=15), paging.chase),
]
