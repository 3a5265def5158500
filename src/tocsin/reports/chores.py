from datetime import timedelta

from tocsin.delivery.schedule import Chore
from tocsin.reports import clusters, enrolment, summaries

CHORES = [
    Chore("summaries", timedelta(seconds=10), summaries.keep_up),
    Chore("missed-summaries", timedelta(hours=6), summaries.catch_up),
    Chore("late-feedback", timedelta(minutes=1), summaries.notice_feedback),
    Chore("enrolment", timedelta(minutes=10), enrolment.recount),
    Chore("clusters", timedelta(minutes=1), clusters.look),
]
