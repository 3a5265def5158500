"""The part of an alert's summary that is settled at its release."""

import math

from django.db import transaction

from tocsin import cap
from tocsin.alerts import chain, corrections, footprints
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.desk import prefilling
from tocsin.desk.models import Dossier
from tocsin.directory.models import Hub, fold
from tocsin.reports.atlas import Atlas, middle_and_width
from tocsin.reports.models import Outcome, Reach, Summary
from tocsin.tailoring.coverage import Coverage


def summary_of(alert: Alert, atlas: Atlas) -> Summary:
    return Summary.objects.filter(alert=alert).first() or _describe(alert, atlas)


def case_of(alert: Alert) -> Case:
    """A correction with no area of its own has that of the last alert before it which had one."""
    case = Case(alert.message, None)
    earlier = [] if case.targeting.targets else corrections.lineage(alert.corrects.all())
    cases = (Case(each.message, None) for each in reversed(earlier))
    return next((each for each in cases if each.targeting.targets), case)


def _describe(alert: Alert, atlas: Atlas) -> Summary:
    assert alert.released_at
    hub, case, message = Hub.get(), case_of(alert), alert.message
    lineage = corrections.lineage(alert.corrects.all())
    firsts = [summary_of(each, atlas) for each in lineage if not each.corrects.exists()]
    approvals = chain.approvals(alert)
    summary = Summary(
        alert=alert,
        incident=alert.incidents.order_by("pk").first(),
        agency=alert.agency,
        first=firsts[0] if firsts else None,
        kind=_kind(message, corrects=bool(firsts)),
        is_real=hub.profile.is_real(message),
        is_public=alert.is_public,
        headline=str(alert),
        hazard=firsts[0].hazard if firsts else _hazard(message, hub),
        severity=alert.severity,
        released_at=alert.released_at,
        day=alert.released_at.astimezone(hub.zone).date().isoformat(),
        due_at=alert.released_at,
    )
    if approvals and (asked_at := approvals[0].asked_at):
        summary.approve_seconds = (approvals[-1].at - asked_at).total_seconds()
    if firsts and not all(first.is_real for first in firsts):
        summary.is_real = False  # The Cancel of a test on the air need not say that it is one.
    named = {place for target in case.targeting.targets for place in target.places}
    if not (ground := atlas.ground(named) if case.footprint.is_empty else case.footprint).is_empty:
        summary.lat, summary.lon, summary.across_km = middle_and_width(ground)
    _add_first_sign(summary, message)
    reaches = _reaches(summary, case, named, atlas)
    with transaction.atomic():
        summary.save()
        Reach.objects.bulk_create(reaches, batch_size=500)
        summary.writers.set(alert.writers.all())
        summary.approvers.set([approval.user_id for approval in approvals])
        for first in firsts if _owns_to_a_false_alarm(message, hub) else ():
            Outcome.objects.get_or_create(summary=first, defaults={"verdict": Outcome.Verdict.MISTAKE})
    return summary


def _kind(message: cap.Alert, *, corrects: bool) -> Summary.Kind:
    if message.msg_type is cap.MsgType.CANCEL:
        return Summary.Kind.CANCEL
    is_all_clear = all(cap.ResponseType.ALL_CLEAR in info.response_types for info in message.infos)
    return Summary.Kind.UPDATE if corrects or is_all_clear else Summary.Kind.WARNING


def _hazard(message: cap.Alert, hub: Hub) -> str:
    if not (block := prefilling.leading_block(message)):
        return ""
    known = hub.profile.hazard_of(block)
    return known.code if known else fold(block.event)


def _owns_to_a_false_alarm(message: cap.Alert, hub: Hub) -> bool:
    """Whether it kept the headline or the advice of the console's False alarm."""
    said = ((info, hub.profile.words_for(info.language, hub.language)) for info in message.infos)
    return message.msg_type is cap.MsgType.CANCEL and any(
        words.false_alarm.replace("{event}", info.event) == info.headline
        or words.false_alarm_advice == info.instruction
        for info, words in said
    )


def _add_first_sign(summary: Summary, message: cap.Alert) -> None:
    dossier = Dossier.objects.filter(incident=summary.incident_id).first() or Dossier()
    where = summary if dossier.lat is None else dossier
    summary.sign_lat, summary.sign_lon = where.lat, where.lon
    magnitude = dossier.magnitude or prefilling.from_cap(message).get("magnitude")
    summary.sign_magnitude = magnitude if math.isfinite(magnitude or 0) else None


def _reaches(summary: Summary, case: Case, named: set[int], atlas: Atlas) -> list[Reach]:
    """One for each area that the alert touches, with the people on the warned part of it."""
    places = Coverage(case.targeting.bulletins, case.gazetteer).all_places() & atlas.names.keys()
    rows = {place: Reach(summary=summary, area_id=place) for place in places}
    if not (summary.is_public and places):
        return list(rows.values())
    whole, outlines = case.gazetteer.with_descendants(named), case.gazetteer.outlines(places)
    for place in sorted(places, key=lambda place: -len(atlas.line(place))):
        row, outline = rows[place], outlines.get(place)
        parts = [rows[child] for child in atlas.children[place] if child in rows]
        if place in whole or (outline and case.footprint.covers(outline)):
            row.population = atlas.population(place)
        elif counted := [part for part in parts if part.population is not None]:
            row.population = sum(part.population or 0 for part in counted)
            row.population_is_estimate = any(part.population_is_estimate for part in counted)
        elif outline and (people := atlas.population(place)) is not None:
            row.population = round(people * outline.intersection(case.footprint).area / outline.area)
            row.population_is_estimate = True
    summary.population = footprints.population(case)
    summary.population_is_estimate = any(row.population_is_estimate for row in rows.values())
    return list(rows.values())
