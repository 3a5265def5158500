from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.drills import announcing, reporting, running

CHORES = [
    Chore("drills", timedelta(seconds=10), running.go_round),
    Chore("drill-notices", timedelta(minutes=1), announcing.announce_due),
    Chore("drill-summaries", timedelta(hours=1), reporting.remind),
]
