"""Telling the desk and the responders of a drill beforehand."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub, Recipient
from tocsin.drills import drafting
from tocsin.drills.models import EXERCISES, Drill, Stage
from tocsin.field import letters
from tocsin.profiles import drill_words
from tocsin.tailoring import languages
from tocsin.tailoring.routes import Routes
from tocsin.villages import parties
from tocsin.villages.concern import Concern

_NOTICE = timedelta(hours=24)


def announce_due() -> None:
    now = timezone.now()
    untold = Drill.objects.filter(stage=Stage.PLANNED, is_announced=True, announced_at=None)
    for drill in untold.filter(starts_at__range=(now, now + _NOTICE)):
        people = responders(drill)
        with transaction.atomic():
            if untold.filter(pk=drill.pk).update(announced_at=now):
                _tell(drill, people, "Drill planned for", "planned")


def call_off(drill: Drill) -> None:
    _tell(drill, responders(drill), "No drill after all on", "called_off")


def tell_desk(drill: Drill, addresses: Iterable[str], subject: str, detail: str = "", link: str = "") -> None:
    notices.send(addresses, f"{drill.mark}. {subject}", f"{drill}. {link or drill.url} {detail}".strip())


def write_to(person: Recipient, routes: Routes, phrase: str, **blanks: str) -> bool:
    """By the first of their numbers or mailboxes that a channel serves. False if none does."""
    hub = Hub.get()
    language = letters.language_of(person, hub)
    mark = languages.exercise_mark(language, hub)
    text = getattr(drill_words.of(hub.profile, language), phrase)
    for name, value in blanks.items():
        text = text.replace(f"{{{name}}}", value)
    for address in person.addresses.filter(medium__in=letters.MEDIA).order_by("-medium", "pk"):
        if route := letters.route_to(routes, address.medium, address.value):
            letters.send(person, address.value, route, f"{mark}: {hub.name}", f"{mark}: {text}")
            return True
    return False


def _tell(drill: Drill, people: list[Recipient], subject: str, phrase: str) -> None:
    when, routes = f"{drill.due_at.astimezone(Hub.get().zone):%Y-%m-%d %H:%M}", Routes(None)
    tell_desk(drill, on_call.for_backing_up(drill.agency), f"{subject} {when}")
    for person in people:
        write_to(person, routes, phrase, time=when)


def responders(drill: Drill) -> list[Recipient]:
    """Those whom the exercise would reach. A test is no business of theirs."""
    if drill.kind not in EXERCISES:
        return []
    alert = Alert(agency=drill.agency)
    alert.message = drafting.message(drill, "drill")
    concern = Concern(alert)
    reached = (party for party in parties.every() if concern.is_meant_for(party, concern.mask(party)))
    return [person for party in reached for person in party.primaries if concern.may_tell(person)]
