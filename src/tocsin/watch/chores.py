from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.watch import health, items, polling

CHORES = [
    Chore("poll-sources", timedelta(seconds=1), polling.start_due),
    Chore("review-sources", timedelta(seconds=30), health.review_all),
    Chore("clear-items", timedelta(hours=6), items.clear_away),
]
