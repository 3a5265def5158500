"""A CAP alert as a report."""

import re

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.models import key_of
from tocsin.cap import edxl
from tocsin.errors import Problem
from tocsin.profiles import Profile
from tocsin.watch.reading.report import Report

_CORRECTIONS = (cap.MsgType.UPDATE, cap.MsgType.CANCEL)
_REPLIES = (cap.MsgType.ACK, cap.MsgType.ERROR)


def message_in(xml: bytes, profile: Profile) -> cap.Alert:
    envelope = edxl.envelope_of(xml)
    message = profile.read(envelope.alert_xml if envelope else xml).alert
    if envelope:
        check_envelope(envelope.status, message.status)
    return message


def check_envelope(outer: str, inner: cap.Status) -> None:
    if inner is cap.Status.ACTUAL and outer not in ("", inner):
        raise Problem(f"The envelope says {outer} but its alert says {inner}.")


def read(xml: bytes, profile: Profile) -> Report:
    message = message_in(xml, profile)
    lead = max(message.infos, key=lambda info: timing.priority(message, info), default=None)
    is_cancel = message.msg_type is cap.MsgType.CANCEL
    report = Report(
        key=key_of(message.reference),
        names=(name_of(message.reference, message.status),),
        corrects=tuple(name_of(reference, message.status) for reference in corrected_by(message)),
        title=f"{message.msg_type} from {message.sender}",
        text=message.note,
        status=message.status,
        is_over=is_cancel,
        is_blank=lead is None or message.msg_type in _REPLIES,
        issued_at=message.sent,
        expires_at=timing.last_expiry(message),
        xml=xml,
    )
    if lead is None:
        return report
    centre = next((c.centre for area in lead.areas for c in area.circles if isinstance(c, cap.Circle)), None)
    is_on_earth = centre and abs(centre.lat) <= 90 and abs(centre.lon) <= 180
    return report.but(
        title=("Cancelled: " if is_cancel else "") + (lead.headline or lead.event),
        text="\n\n".join(filter(None, (lead.description, lead.instruction, message.note))),
        event=lead.event,
        severity=lead.severity,
        is_over=is_cancel or all(cap.ResponseType.ALL_CLEAR in info.response_types for info in message.infos),
        magnitude=_magnitude(lead),
        place="; ".join(dict.fromkeys(area.description for area in lead.areas)),
        web=lead.web,
        **(centre._asdict() if centre and is_on_earth else {}),
    )


def corrected_by(message: cap.Alert) -> list[cap.Reference]:
    references = message.references if message.msg_type in _CORRECTIONS else ()
    return [reference for reference in references if isinstance(reference, cap.Reference)]


def name_of(reference: cap.Reference, status: cap.Status) -> str:
    """With the status, so that a test never corrects a real alert."""
    return f"{status} {key_of(reference)}"


def _magnitude(info: cap.Info) -> float | None:
    for name, value in info.parameters:
        if name.casefold().endswith("magnitude") and (number := re.search(r"\d{1,2}([.,]\d+)?", value)):
            return float(number[0].replace(",", "."))
    return None
