"""Notices to officers, as letters."""

from tocsin import cap
from tocsin.alerts import notices, timing
from tocsin.alerts.models import Alert, Notice
from tocsin.channels.base import Medium
from tocsin.delivery.models import Plan
from tocsin.directory import addresses
from tocsin.directory.models import Hub
from tocsin.formats import fitting
from tocsin.tailoring import layout
from tocsin.tailoring.letters import Letter
from tocsin.tailoring.routes import Route, Routes, route_of
from tocsin.tailoring.statements import TEMPLATE_FAILED
from tocsin.tailoring.wording import Wording

_STUCK = "Alert is STUCK, the hub cannot work out whom to send it to"
_UNWORDED = "A template failed, the alert goes out in its own words"


def letters(notice: Notice) -> list[Letter]:
    if notice.channel:
        route = route_of(notice.channel)
        return [(route, address, None, _wording(notice, route), False) for address in notice.addresses]
    hub, routes = Hub.get(), Routes(None)
    known = list(filter(None, (addresses.recognise(address, hub.country) for address in notice.addresses)))
    # With no other way to anyone, the channel at fault is still worth trying.
    ways = _ways(routes, known, notice.avoiding_id) or _ways(routes, known, None)
    return [(route, address, None, _wording(notice, route), False) for address, route in ways.items()]


def _ways(routes: Routes, known: list[tuple[Medium, str]], avoiding: int | None) -> dict[str, Route]:
    """A number that cannot be sent a text, for the channel that is avoided, is rung."""
    found = {}
    for medium, address in known:
        calls = routes.for_address(Medium.VOICE, address) if avoiding and medium is Medium.SMS else []
        if able := [r for r in (*routes.for_address(medium, address), *calls) if r.channel != avoiding]:
            found[address] = able[0]
    return found


def report_failure(plan: Plan) -> None:
    if plan.alert and not plan.alert.notices.filter(subject__endswith=_STUCK).exists():
        notices.tell_officers(plan.alert, _STUCK, "It keeps trying. The cause is in its log.")


def report_templates(alert: Alert, findings: list[cap.Finding]) -> None:
    failures = [finding.message for finding in findings if finding.code == TEMPLATE_FAILED]
    if failures and not alert.notices.filter(subject__endswith=_UNWORDED).exists():
        notices.tell_officers(alert, _UNWORDED, " ".join(failures))


def _wording(notice: Notice, route: Route) -> Wording:
    def joined(parts: list[str]) -> str:
        return f"{notice.subject}: {parts[0]}"

    text = joined([notice.text])
    if not layout.fits(text, route.sms_parts):
        text = joined(
            fitting.share_out([notice.text], lambda parts: layout.fits(joined(parts), route.sms_parts))
        )
    return Wording(
        language="en",
        subject=notice.subject,
        text=text,
        priority=timing.NOTICE_PRIORITY,
        expires_at=notice.expires_at,
    )
