"""All that happened in an incident, in order.

Another part adds a row with `note`, or gives rows from records of its own: its `timeline_rows.py` lists in
`ROWS` functions that take the incident and those of its alerts that the reader may see.
"""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority, lifecycle
from tocsin.alerts.models import Alert, Incident, State
from tocsin.delivery import parts
from tocsin.desk import texts
from tocsin.desk.models import Note
from tocsin.directory.models import Agency

Tone = Literal["", "good", "warn", "bad", "info"]


class Row(NamedTuple):
    at: datetime
    what: str  # A few words.
    who: str = ""
    detail: str = ""
    link: str = ""
    tone: str = ""  # A `Tone`.


def note(
    about: Incident | Alert,
    what: str,
    *,
    who: str = "",
    detail: str = "",
    link: str = "",
    tone: Tone = "",
    at: datetime | None = None,
) -> None:
    """Of an alert, it goes to each of its incidents whose agency oversees the alert."""
    incidents = [about] if isinstance(about, Incident) else _overseeing(about)
    for incident in incidents:
        Note.objects.create(
            incident=incident,
            at=at or timezone.now(),
            what=texts.line(what),
            who=texts.line(who),
            detail=texts.passage(detail),
            link=texts.link(link),
            tone=tone,
        )


def of(incident: Incident, reader: Agency) -> list[Row]:
    """Oldest first, for an agency that may read the incident's record."""
    alerts = list(authority.visible(reader).filter(incidents=incident).order_by("received_at", "pk"))
    overseen = authority.overseen(reader)
    ours = [alert for alert in alerts if alert.agency in overseen]
    notes = Note.objects.filter(incident__in=[incident, *incident.merged.all()])
    rows = [Row(*row) for row in notes.order_by("pk").values_list(*Row._fields)]
    rows += (row for alert in alerts for row in _of_alert(alert, is_ours=alert in ours))
    rows += (row for give in parts.listed("timeline_rows", "ROWS") for row in give(incident, ours))
    return sorted(rows, key=lambda row: row.at)


def _overseeing(alert: Alert) -> list[Incident]:
    return [one for one in alert.incidents.all() if alert.agency in authority.overseen(one.agency)]


def _of_alert(alert: Alert, *, is_ours: bool) -> Iterator[Row]:
    link = alert.console_path
    practice = "" if alert.status == cap.Status.ACTUAL else f"{alert.status.upper()}. "
    title = practice + (str(alert) if alert.msg_type == cap.MsgType.ALERT else f"{alert.msg_type}: {alert}")
    if is_ours:
        writers = ", ".join(map(str, alert.writers.order_by("pk"))) or str(alert.agency)
        begun = _("Alert drafted") if alert.composed else _("Alert received")
        yield Row(alert.received_at, begun, writers, title, link)
        for decision in alert.decisions.select_related("user").order_by("pk"):
            detail = "\n".join(filter(None, (title, decision.reason)))
            yield Row(decision.at, decision.get_kind_display(), str(decision.user), detail, link)
    if alert.released_at:
        yield Row(alert.released_at, _("Alert released"), str(alert.agency), title, link, "info")
    if alert.state in (*lifecycle.ENDED, State.REJECTED, State.HELD):
        tone = "bad" if alert.state == State.HELD else ""
        yield Row(alert.changed_at, alert.get_state_display(), "", title, link, tone)
