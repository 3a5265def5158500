"""Taking a responder's report. Their words are kept, whatever else comes of them."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from tocsin.desk import likeness, texts
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Recipient
from tocsin.field import telling, whereabouts
from tocsin.field.models import Report
from tocsin.profiles import Profile
from tocsin.profiles.field_words import FieldWords
from tocsin.profiles.hazards import Hazard
from tocsin.villages.models import Village

Outcome = Report.Outcome
MOST_IN_AN_HOUR = 5


def hazards(profile: Profile) -> dict[str, Hazard]:
    """Those that can be seen: another authority's warning is none."""
    relayed = profile.drafts.relayed_type
    return {code: one for code, one in profile.hazards.items() if not one.message_type(relayed)}


def of_last_hour(person: Recipient) -> QuerySet[Report]:
    return person.field_reports.filter(at__gt=timezone.now() - timedelta(hours=1))


@transaction.atomic
def take(person: Recipient, means: Report.Means, *, hazard: str, text: str, is_urgent: bool) -> Report:
    # Two at once must not both slip under the limit.
    Recipient.objects.select_for_update().get(pk=person.pk)
    report = _unsaved(person, means, hazard, text, is_urgent)
    recent = of_last_hour(person).exclude(outcome=Outcome.REPLY)
    earlier = _followed(report, person)
    report.incident = earlier.incident if earlier else None
    if _is_over_limit(report, recent):
        report.outcome = Outcome.OVER_LIMIT
        telling.in_timeline(report)
        if not recent.filter(outcome=Outcome.OVER_LIMIT).exists():
            telling.of_many(report)
    elif earlier:
        report.outcome = Outcome.SEQUEL
        telling.in_timeline(report)
        telling.page(report)
    else:
        report.outcome = Outcome.SIGN
        report.save()
        telling.as_sign(report)
    report.save()
    return report


def confirmation(report: Report, say: FieldWords) -> str:
    return (say.held if report.outcome == Outcome.OVER_LIMIT else say.thanks).replace(
        "{number}", str(report.pk)
    )


def keep_reply(person: Recipient, text: str) -> None:
    """The village's page has it too, but keeps only so many."""
    report = _unsaved(person, Report.Means.SMS, "", text, False)
    report.outcome = Outcome.REPLY
    report.save()


def _unsaved(person: Recipient, means: str, hazard: str, text: str, is_urgent: bool) -> Report:
    village, gazetteer = Village.objects.filter(contacts__recipient=person).first(), Gazetteer()
    place = whereabouts.place_of(village, [person], gazetteer)
    return Report(
        recipient=person,
        village=village,
        agency=whereabouts.agency_for(place, hazard, gazetteer),
        sender=str(person),
        place=place.name,
        lat=place.lat,
        lon=place.lon,
        area_id=place.area,
        means=means,
        hazard=hazard,
        text=texts.passage(text),
        is_urgent=is_urgent,
    )


def _followed(report: Report, person: Recipient) -> Report | None:
    """Their last report of that hazard, or of any if this names none, while its incident is open."""
    theirs = person.field_reports.filter(at__gt=report.at - likeness.NEAR_IN_TIME, outcome=Outcome.SIGN)
    theirs = theirs.filter(incident__isnull=False, incident__closed_at=None)
    return (theirs.filter(hazard=report.hazard) if report.hazard else theirs).order_by("pk").last()


def _is_over_limit(report: Report, recent: QuerySet[Report]) -> bool:
    """The first word of a hazard, or of lives in danger, always passes."""
    is_new_hazard = report.hazard and not recent.filter(hazard=report.hazard).exists()
    is_newly_urgent = report.is_urgent and not recent.filter(is_urgent=True).exists()
    return recent.count() >= MOST_IN_AN_HOUR and not (is_new_hazard or is_newly_urgent)
