from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.villages import escalation

CHORES = [Chore("villages", timedelta(seconds=2), escalation.go_round)]
