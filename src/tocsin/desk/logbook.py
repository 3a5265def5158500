"""The duty log: equipment faults, hand-over notes and hotline calls. Nothing in it is edited or removed."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Incident
from tocsin.audit import log
from tocsin.desk import dossiers, texts, timeline
from tocsin.desk.models import LogEntry
from tocsin.directory import access
from tocsin.directory.models import Agency, Hub, User

Kind = LogEntry.Kind


def entries(agency: Agency) -> QuerySet[LogEntry]:
    found = LogEntry.objects.filter(agency=agency).select_related("by", "settled_by", "incident")
    return found.order_by("-at", "-pk")


def unsettled(agency: Agency) -> QuerySet[LogEntry]:
    """Faults that are not mended, and hand-overs that are not read."""
    return entries(agency).filter(kind__in=[Kind.FAULT, Kind.HANDOVER], settled_at=None)


@transaction.atomic
def write(by: User, kind: Kind, *, subject: str = "", text: str = "", **more: Any) -> LogEntry:
    _demand(by, by.agency)
    log.record(by.actor, f"duty.{kind}", f"agency:{by.agency.code}")
    return LogEntry.objects.create(
        agency=by.agency, by=by, kind=kind, subject=texts.line(subject), text=texts.passage(text), **more
    )


@transaction.atomic
def report_fault(by: User, equipment: str, text: str) -> None:
    fault = write(by, Kind.FAULT, subject=equipment, text=text)
    tell_coordinator(by, "Equipment fault", fault.subject, fault.text)


def tell_coordinator(by: User, subject: str, title: str, text: str) -> None:
    told = on_call.of_posts(by.agency, on_call.Post.COORDINATOR) or on_call.officers(by.agency)
    if others := [address for address in told if address not in by.addresses]:
        notices.send(
            others, subject, f"{texts.passage(title, 70)}. {Hub.get().url}/console/duty/ {text}".strip()
        )


@transaction.atomic
def settle(by: User, entry: LogEntry, outcome: str = "") -> None:
    _demand(by, entry.agency)
    waiting = unsettled(entry.agency).filter(pk=entry.pk)
    if waiting.update(settled_at=timezone.now(), settled_by=by, outcome=texts.passage(outcome)):
        log.record(by.actor, f"duty.{entry.kind}_settled", f"agency:{entry.agency.code}")


@transaction.atomic
def take_call(by: User, caller: str, text: str, *, about: Incident | None, opens: bool) -> Incident | None:
    """The caller is named below the source's first line, which alone is quoted in alerts."""
    if opens:
        source = f"{_('Hotline call')}\n{caller}"
        about = dossiers.open_by_hand(by, texts.passage(texts.first_line(text), 80), source=source, text=text)
    elif about:
        with dossiers.acting(by, about, "call_logged"):
            timeline.note(about, _("Hotline call"), who=caller, detail=text)
    write(by, Kind.CALL, subject=caller, text=text, incident=about)
    return about


def _demand(user: User, agency: Agency) -> None:
    if user.agency != agency or not dossiers.is_staff(user):
        raise access.NotAllowed(_("Your roles do not allow this."))
