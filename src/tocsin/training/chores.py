from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.training import practising, reminders

CHORES = [
    Chore("training-reminders", timedelta(hours=1), reminders.send),
    Chore("abandoned-practices", timedelta(hours=1), practising.end_abandoned),
]
