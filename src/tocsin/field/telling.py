"""Telling the desk of a report."""

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import notices, on_call
from tocsin.channels.base import Medium
from tocsin.desk import paging, signs, texts, timeline
from tocsin.desk.prefilling import FIELD_REPORTS_PATH
from tocsin.directory.models import Hub
from tocsin.field.models import Report


def as_sign(report: Report) -> None:
    """Opens or joins an incident."""
    if report.agency is None:
        return
    report.incident = signs.report(
        signs.Sign(
            origin=_origin(report),
            key=f"report:{report.pk}",
            agency=report.agency,
            title=_title(report),
            event=report.hazard,
            at=report.at,
            position=None if report.lat is None or report.lon is None else (report.lat, report.lon),
            places=[report.area_id] if report.area_id else [],
            location=report.place,
            level=cap.Severity.SEVERE if report.is_urgent else "",
            text=report.text,
            link=FIELD_REPORTS_PATH,
        )
    )
    # The desk is not paged for every witness of one flood, but must be for everyone in danger.
    if report.is_urgent and not report.incident.sightings.latest("pk").paged:
        page(report)


def of_many(report: Report) -> None:
    if report.agency:
        text = f"{_origin(report)}. Read the rest at {Hub.get().url}{FIELD_REPORTS_PATH}"
        notices.send(on_call.for_paging(report.agency), "A responder has sent many reports", text)


def in_timeline(report: Report) -> None:
    if report.incident:
        timeline.note(report.incident, _("More from the field"), who=_origin(report), detail=_gist(report))


def page(report: Report) -> None:
    assert report.incident
    words = paging.words(
        report.incident.dossier, "More from the field", title=_gist(report), by=_origin(report)
    )
    notices.send(on_call.for_paging(report.incident.agency), *words)


def _title(report: Report) -> str:
    """Alerts quote it, so it names nobody. With no hazard, only their own words say what it is about."""
    hazard = Hub.get().profile.hazards.get(report.hazard)
    what = f"{hazard.name} reported" if hazard else f'"{texts.passage(texts.line(report.text), 40)}"'
    return _danger(report) + ", ".join(filter(None, (what, report.place)))


def _gist(report: Report) -> str:
    return _danger(report) + report.text if report.text else _title(report)


def _danger(report: Report) -> str:
    return "PEOPLE IN DANGER. " if report.is_urgent else ""


def _origin(report: Report) -> str:
    """With a number, so that the desk can ring back."""
    assert report.recipient
    phones = report.recipient.addresses.filter(medium__in=(Medium.SMS, Medium.VOICE)).order_by("pk")
    return " ".join([report.sender, *phones.values_list("value", flat=True)[:1]])
