"""The head-end, reception and interoperability reports, and the summary that is compiled from them."""

import hashlib
from datetime import datetime, time, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import news, notices, on_call
from tocsin.audit import log
from tocsin.desk import roster, texts
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, Role, User
from tocsin.drills import announcing
from tocsin.drills.models import EXERCISES, Drill, Kind, Report, Stage
from tocsin.errors import Problem
from tocsin.tailoring.routes import Routes
from tocsin.villages import parties

_FIRST_REMINDER = timedelta(days=5)  # After the drill, and so two days before the summary is due.
_REMIND_EVERY = timedelta(days=2)


class Closed(Problem):
    """The summary is signed, so its reports no longer change."""


def coordinators(drill: Drill) -> list[str]:
    return roster.coordinators(drill.agency) or on_call.officers(drill.agency)


def ask_for_reports(drill: Drill) -> None:
    announcing.tell_desk(drill, coordinators(drill), "Drill scored, write the head-end report")
    if drill.kind in EXERCISES:
        _ask_responders(drill)
    elif drill.kind != Kind.INTERNAL:
        _ask_partners(drill)


def by_token(token: str) -> Report | None:
    by_link = Report.objects.exclude(kind=Report.Kind.HEAD_END).select_related("drill", "recipient")
    return by_link.filter(token=token.lower()).first() if token.isalnum() else None


def moment_of(drill: Drill, clock: time) -> datetime:
    """A time of day, on the day that brings it nearest to the drill."""
    begun = (drill.begun_at or drill.due_at).astimezone(Hub.get().zone)
    same_day = datetime.combine(begun.date(), clock, begun.tzinfo)
    return min((same_day + timedelta(days) for days in (-1, 0, 1)), key=lambda one: abs(one - begun))


@transaction.atomic
def file(report: Report, *, outcome: str, received_at: datetime | None = None, **words: str) -> None:
    """It can be changed until the summary is signed."""
    if not Drill.objects.filter(pk=report.drill_id, stage=Stage.SCORED).exists():
        raise Closed(_("Reports are taken from the end of a drill until its summary is signed."))
    report.outcome, report.received_at, report.filed_at = outcome, received_at, timezone.now()
    for name, text in words.items():
        setattr(report, name, texts.passage(text))
    report.save()


@transaction.atomic
def file_head_end(user: User, drill: Drill, *, outcome: str, problems: str, observations: str) -> None:
    access.demand(user, Right.GRANT, drill.agency)
    report = head_end(drill) or Report(drill=drill, kind=Report.Kind.HEAD_END)
    report.name = str(user)
    file(report, outcome=outcome, problems=problems, observations=observations)
    log.record(user.actor, "drill.head_end_filed", drill.subject)


def head_end(drill: Drill) -> Report | None:
    return drill.reports.filter(kind=Report.Kind.HEAD_END).first()


def digest(drill: Drill) -> str:
    """Of all that people have reported. The scores never change."""
    said = ("pk", "outcome", "received_at", "device", "heard", "problems", "observations")
    rows = drill.reports.exclude(filed_at=None).order_by("pk").values_list(*said)
    return hashlib.sha256(repr([[str(cell) for cell in row] for row in rows]).encode()).hexdigest()


@transaction.atomic
def sign(user: User, drill: Drill, *, seen: str, recommendations: str) -> None:
    """`seen` is the digest of the reports that the coordinator read."""
    access.demand(user, Right.GRANT, drill.agency)
    if head_end(drill) is None:
        raise Problem(_("Write the head-end report first."))
    if seen != digest(drill):
        raise Problem(_("A report came in while you were reading. Read the summary again, then sign."))
    signed = Drill.objects.filter(pk=drill.pk, stage=Stage.SCORED).update(
        stage=Stage.SIGNED,
        signed_by=user,
        signed_at=timezone.now(),
        recommendations=texts.passage(recommendations),
    )
    if not signed:
        raise Problem(_("This summary is signed already."))
    log.record(user.actor, "drill.summary_signed", drill.subject, f"SHA-256 {seen}")
    announcing.tell_desk(drill, news.wanted_at(_executives(drill)), "Drill summary signed")


def remind() -> None:
    now = timezone.now()
    owed = Drill.objects.filter(stage=Stage.SCORED, is_synthetic=False, ended_at__lte=now - _FIRST_REMINDER)
    due = owed.filter(Q(reminded_at=None) | Q(reminded_at__lte=now - _REMIND_EVERY))
    for drill in due:
        with transaction.atomic():
            if not due.filter(pk=drill.pk).update(reminded_at=now):
                continue
            if drill.is_overdue:
                announcing.tell_desk(
                    drill, [*coordinators(drill), *_executives(drill)], "Drill summary overdue"
                )
            else:
                announcing.tell_desk(drill, coordinators(drill), "Drill summary due within two days")


def _executives(drill: Drill) -> list[str]:
    approvers = (user for user in drill.agency.users.all() if Role.APPROVER in access.roles(user))
    on_shift = on_call.of_posts(drill.agency, on_call.Post.EXECUTIVE)
    return on_shift or [address for user in approvers for address in user.addresses]


def _ask_responders(drill: Drill) -> None:
    """Also those to whom the alert failed: their report matters most."""
    answers, routes = drill.alert.answers.all() if drill.alert else [], Routes(None)
    for party in parties.of_answers(answers).values():
        taking_part = (one for one in party.contacts if one.category and one.category.exercises)
        person = next(taking_part, None)
        report = Report(drill=drill, kind=Report.Kind.RECEPTION, name=party.name, recipient=person)
        report.is_sent = bool(person and announcing.write_to(person, routes, "invitation", link=report.url))
        report.save()


def _ask_partners(drill: Drill) -> None:
    """With no address for any, each channel gets a link for the coordinator to pass on."""
    kind = Report.Kind.INTEROPERABILITY
    for address in drill.partners:
        report = drill.reports.create(kind=kind, name=address, is_sent=True)
        text = f"{Hub.get().name} has held a test. Please say how it went on your network: {report.url}"
        notices.send([address], f"{drill.mark}. Interoperability report", text)
    if not drill.partners:
        for channel in sorted(set(drill.carriages.values_list("channel", flat=True))):
            drill.reports.create(kind=kind, name=channel)
