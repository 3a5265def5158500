from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.field import check_ins

CHORES = [Chore("check-ins", timedelta(seconds=10), check_ins.go_round)]
