from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.desk import contacts, paging, sweeps

CHORES = [
    Chore("unanswered-pages", timedelta(seconds=15), paging.chase),
    Chore("sweeps", timedelta(seconds=30), sweeps.remind),
    Chore("contact-reviews", timedelta(days=7), contacts.remind),
]
