"""The addresses and routes by which a step of the chase can reach people."""

from collections.abc import Collection, Iterable

from tocsin.channels.base import Medium
from tocsin.directory.models import URL_MEDIA, Recipient
from tocsin.tailoring.routes import INTERCHANGEABLE, Routes
from tocsin.villages.reminders import Way

Used = Collection[tuple[str, str, int]]  # Address, medium and channel.
_PHONES = (Medium.SMS.value, Medium.VOICE.value)


def usual(people: Iterable[Recipient], routes: Routes) -> list[Way]:
    """Each person's chosen media, else all that they have."""
    found: list[Way] = []
    for person in people:
        ways = _best(_all(person, _own(person), routes))
        found += [way for way in ways if way[2].medium in person.channels] or ways
    return _best(found)


def untried(people: Iterable[Recipient], routes: Routes, used: Used) -> list[Way]:
    """Another medium, such as a call to a number that had texts; else another gateway."""
    ways: list[Way] = []
    for person in people:
        own = _own(person)
        crossed = [(address, other) for address, medium in own if medium in _PHONES for other in _PHONES]
        ways += _all(person, [*own, *crossed], routes)
    tried = {(address, medium) for address, medium, _ in used}
    by_medium = [way for way in ways if (way[1], way[2].medium) not in tried]
    by_gateway = [
        (person, address, route)
        for person, address, route in ways
        if route.medium in INTERCHANGEABLE and (address, route.medium, route.channel) not in used
    ]
    return _best(by_medium or by_gateway)


def _own(person: Recipient) -> list[tuple[str, str]]:
    """A recipient's own system is not reminded."""
    return [(one.value, one.medium) for one in person.addresses.all() if one.medium not in URL_MEDIA]


def _all(person: Recipient, addresses: list[tuple[str, str]], routes: Routes) -> list[Way]:
    return [
        (person, address, route)
        for address, medium in addresses
        for route in routes.for_address(medium, address)
        if route.permitted
    ]


def _best(ways: Iterable[Way]) -> list[Way]:
    """The first for each address and medium."""
    first: dict[tuple[str, str], Way] = {}
    for way in ways:
        first.setdefault((way[1], way[2].medium), way)
    return list(first.values())
