"""Whoever must answer an alert: each village, and each responder who is in none."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Prefetch, QuerySet

from tocsin.directory.models import Area, Recipient
from tocsin.villages.models import Answer, Contact, Village

_AT_ONCE = 2000


@dataclass(eq=False)
class Party:
    key: str
    name: str
    village: Village | None = None
    primaries: list[Recipient] = field(default_factory=list)
    alternates: list[Recipient] = field(default_factory=list)

    @property
    def contacts(self) -> list[Recipient]:
        return [*self.primaries, *self.alternates]

    @property
    def places(self) -> list[Area]:
        """Its own and its primary contacts'. An alternate may follow a whole district."""
        own = [self.village.area] if self.village and self.village.area else []
        return [*own, *(area for person in self.primaries for area in person.areas.all())]

    @property
    def homes(self) -> list[tuple[float, float]]:
        located: list[Village | Recipient] = [*filter(None, [self.village]), *self.primaries]
        return [(one.lat, one.lon) for one in located if one.lat is not None and one.lon is not None]

    @property
    def position(self) -> tuple[float, float] | tuple[None, None]:
        """For a map: a home, else the middle of a place."""
        return next(iter([*self.homes, *filter(None, map(_middle, self.places))]), (None, None))


def every() -> list[Party]:
    return [*of_villages(Village.objects.order_by("pk")), *_alone(unplaced().order_by("pk"))]


def unplaced() -> QuerySet[Recipient]:
    return Recipient.objects.filter(category__responder=True, contact=None)


def of_answers(answers: Iterable[Answer]) -> dict[str, Party]:
    """By key, as the directory has them now. One that has left it has nobody to reach."""
    answers = list(answers)
    villages = Village.objects.filter(pk__in=[answer.village_id for answer in answers])
    people = Recipient.objects.filter(pk__in=[answer.responder_id for answer in answers])
    found = {party.key: party for party in (*of_villages(villages), *_alone(people))}
    return {answer.key: found.get(answer.key) or Party(answer.key, answer.name) for answer in answers}


def of_responder(pk: int) -> Party:
    """Their village, or they alone."""
    villages = of_villages(Village.objects.filter(contacts__recipient=pk))
    return (villages or _alone(Recipient.objects.filter(pk=pk)))[0]


def of_villages(villages: QuerySet[Village]) -> list[Party]:
    # Joined, not prefetched: SQLite refuses Django's prefetch of a thousand foreign keys.
    people = Contact.objects.select_related("recipient__category").prefetch_related(*_details("recipient__"))
    rows = (
        villages.select_related("area").defer("area__outline").prefetch_related(Prefetch("contacts", people))
    )
    return [
        Party(
            f"village:{village.pk}",
            village.name,
            village,
            [contact.recipient for contact in village.contacts.all() if not contact.is_alternate],
            [contact.recipient for contact in village.contacts.all() if contact.is_alternate],
        )
        for village in rows.iterator(_AT_ONCE)
    ]


def _alone(people: QuerySet[Recipient]) -> list[Party]:
    rows = people.select_related("category").prefetch_related(*_details(""))
    return [Party(f"responder:{one.pk}", str(one), primaries=[one]) for one in rows.iterator(_AT_ONCE)]


def _details(path: str) -> list[Any]:
    return [f"{path}addresses", f"{path}groups", Prefetch(f"{path}areas", Area.objects.defer("outline"))]


def _middle(area: Area) -> tuple[float, float] | None:
    if area.south is None or area.north is None or area.west is None or area.east is None:
        return None
    return (area.south + area.north) / 2, (area.west + area.east) / 2
