from datetime import timedelta

from tocsin.alerts.speech import upkeep
from tocsin.delivery.schedule import Chore

CHORES = [
    Chore("make-speech", timedelta(seconds=5), upkeep.make_waiting),
    Chore("clear-speech", timedelta(hours=1), upkeep.clear_away),
]
