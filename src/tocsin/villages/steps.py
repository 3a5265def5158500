"""The steps of the chase. Each returns what it did, or raises `Impossible`."""

import math
from dataclasses import dataclass

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.channels.base import Medium
from tocsin.directory.models import Recipient
from tocsin.profiles.last_mile_words import LastMile
from tocsin.tailoring import languages
from tocsin.villages import pacing, parties, ways
from tocsin.villages.concern import Concern
from tocsin.villages.models import Answer, Message, Standing, Step
from tocsin.villages.parties import Party
from tocsin.villages.reminders import Outbox, Way

FIRST_ERRAND = 5  # The numbers below it are the answers of a village to its own warning.


class Impossible(Exception):
    """Its words say why."""


@dataclass
class Chase:
    concern: Concern
    outbox: Outbox
    answer: Answer
    party: Party
    mask: int

    def next_step(self) -> Step | None:
        """A policy may leave out reminders, but not the warning itself."""
        theirs = (address.value for person in self.party.primaries for address in person.addresses.all())
        if self.answer.step == Step.FIRST and not self.answer.messages.filter(address__in=theirs).exists():
            return Step.AGAIN
        return pacing.next_step(self.answer, self.concern.case.hub)

    def take(self, step: Step) -> str:
        return {
            Step.AGAIN: self._again,
            Step.CHANNEL: self._other_channel,
            Step.ALTERNATE: self._alternate,
            Step.NEIGHBOUR: self._neighbour,
            Step.CALL: self._call,
        }[step]()

    def _again(self) -> str:
        found = ways.usual(self._allowed(self.party.primaries), self.outbox.routes)
        return self._remind(found, _("No channel reaches a primary contact who may have this alert."))

    def _other_channel(self) -> str:
        used = self.answer.messages.values_list("address", "delivery__medium", "delivery__channel")
        found = ways.untried(self._allowed(self.party.primaries), self.outbox.routes, set(used))
        return self._remind(found, _("No other channel reaches them."))

    def _alternate(self) -> str:
        found = ways.usual(self._allowed(self.party.alternates), self.outbox.routes)
        return self._remind(found, _("No channel reaches an alternate contact who may have this alert."))

    def _remind(self, found: list[Way], why_not: str) -> str:
        if not found:
            raise Impossible(why_not)
        for way in found:
            words = self._words(way)
            request = words.unanswered if way[0] in self.party.alternates else words.reminder
            self.outbox.add(self.answer, self.mask, way, self._filled(way, request, words.reply, 1))
        return _described(found)

    def _neighbour(self) -> str:
        for neighbour in self._neighbours():
            people = neighbour.contacts if self._has_answered(neighbour) else neighbour.primaries
            if found := ways.usual(self._allowed(people), self.outbox.routes):
                number = _free_number([address for _, address, _ in found])
                for way in found:
                    words = self._words(way)
                    request = self._filled(way, words.carry, words.reply_when_told, number)
                    self.outbox.add(
                        self.answer, self.mask, way, request, carrier=neighbour.name, errand=number
                    )
                return f"{neighbour.name}: {_described(found)}"
        raise Impossible(_("It has no neighbour who can be asked."))

    def _call(self) -> str:
        self.answer.listed_at = self.answer.listed_at or timezone.now()
        return ""

    def _neighbours(self) -> list[Party]:
        """Those known to be listening first, and of those the nearest. None that is in trouble itself."""
        if self.party.village is None:
            return []
        listed = self.party.village.neighbours.all()
        theirs = self.concern.alert.answers.filter(village__in=listed)
        doubtful = [Standing.MISUNDERSTOOD, Standing.FAILED]
        in_trouble = theirs.filter(standing__in=doubtful) | theirs.filter(needs_help=True)
        silent = set(theirs.filter(acknowledged_at=None).values_list("key", flat=True))
        able = parties.of_villages(listed.exclude(pk__in=in_trouble.values("village")).order_by("pk"))
        return sorted(able, key=lambda one: (one.key in silent, not self._has_answered(one), self._far(one)))

    def _has_answered(self, party: Party) -> bool:
        return self.concern.alert.answers.filter(key=party.key, standing=Standing.ACKNOWLEDGED).exists()

    def _far(self, other: Party) -> float:
        (lat, lon), (other_lat, other_lon) = self.party.position, other.position
        if lat is None or lon is None or other_lat is None or other_lon is None:
            return math.inf
        return math.hypot(lat - other_lat, (lon - other_lon) * math.cos(math.radians(lat)))

    def _allowed(self, people: list[Recipient]) -> list[Recipient]:
        return list(filter(self.concern.may_tell, people))

    def _words(self, way: Way) -> LastMile:
        hub = self.concern.case.hub
        return languages.words(way[0].language or hub.language, hub).last_mile

    def _filled(self, way: Way, request: str, how_to_reply: str, number: int) -> str:
        reply = how_to_reply.replace("{number}", str(number)) if way[2].medium == Medium.SMS else ""
        return f"{request.replace('{village}', self.party.name)} {reply}".strip()


def _free_number(addresses: list[str]) -> int:
    """Someone who is asked to go to two villages confirms each by its own number."""
    asked = Message.objects.filter(address__in=addresses, answer__alert__expires_at__gt=timezone.now())
    return int(asked.aggregate(last=Max("errand"))["last"] or FIRST_ERRAND - 1) + 1


def _described(found: list[Way]) -> str:
    return ", ".join(dict.fromkeys(f"{person} ({route.name})" for person, _, route in found))
