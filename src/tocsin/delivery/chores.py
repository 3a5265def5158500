from datetime import timedelta

from tocsin.alerts.speech import upkeep
from tocsin.delivery import devices, receipts, redials, replies, watching
from tocsin.delivery.schedule import Chore
from tocsin.directory.recipient_import import staging

CHORES = [
    Chore("links", timedelta(seconds=5), watching.review),
    Chore("receipts", timedelta(seconds=10), receipts.tidy),
    Chore("replies", timedelta(seconds=30), replies.offer_again),
    Chore("prune-replies", timedelta(hours=1), replies.prune),
    Chore("redials", timedelta(seconds=10), redials.ring_again),
    Chore("devices", timedelta(seconds=30), devices.review),
    Chore("imports", timedelta(seconds=10), staging.tidy),
    Chore("make-speech", timedelta(seconds=5), upkeep.make_waiting),
    Chore("clear-speech", timedelta(hours=1), upkeep.clear_away),
]
