"""Which channel carries a message, and which others could."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from tocsin.alerts import authority
from tocsin.channels import base
from tocsin.channels.base import Medium, PhoneSettings
from tocsin.directory import channels
from tocsin.directory.models import URL_MEDIA, Agency, Channel

NOT_PERMITTED = "The agency may not use this channel."
_NO_PREFIX = "No channel's prefixes match the number."
# Any gateway can take these. A browser's subscription or a guarded address is tied to its own channel.
INTERCHANGEABLE = (Medium.SMS, Medium.VOICE, Medium.EMAIL)


class Route(NamedTuple):
    channel: int
    name: str
    medium: str
    sms_parts: int | None
    permitted: bool
    prefixes: tuple[str, ...] = ()
    declined: str = ""  # Why a letter by this route is not to be sent.


class Routes:
    def __init__(self, agency: Agency | None) -> None:
        rows = Channel.objects.filter(enabled=True).order_by("pk")
        # One that cannot be loaded raises an alarm. It must not keep a warning from the others.
        self.channels = {row.pk: channel for row in rows if (channel := channels.usable(row))}
        routes = [_route(row, self.channels[row.pk], agency) for row in rows if row.pk in self.channels]
        self.to_systems = [route for route in routes if route.medium == Medium.CAP]
        self._by_medium: dict[str, list[Route]] = defaultdict(list)
        # Those the agency may use come first. One it may not use still carries corrections and notices.
        for route in sorted(routes, key=lambda route: not route.permitted):
            if route.medium != Medium.CAP:
                for medium in URL_MEDIA if route.medium == Medium.URL else (route.medium,):
                    self._by_medium[medium].append(route._replace(medium=medium))
        for alike in self._by_medium.values():
            _share_limit(alike)
        self.to_people = {medium: alike[0] for medium, alike in self._by_medium.items()}
        self._longest_prefix = max((len(prefix) for r in routes for prefix in r.prefixes), default=0)
        self._ranked = cache(self._rank)

    def for_address(self, medium: str, address: str) -> list[Route]:
        """Those that can reach it, the best first: by the longest prefix, then in order of adding."""
        return self._ranked(medium, address[: self._longest_prefix])

    def best(self, medium: str, address: str, *, is_correction: bool = False) -> Route:
        if not self._longest_prefix:
            return self.to_people[medium]
        if not (found := self.for_address(medium, address)):
            return self.to_people[medium]._replace(declined=_NO_PREFIX)
        return found[0] if found[0].permitted or is_correction else found[0]._replace(declined=NOT_PERMITTED)

    def best_for_each(self, media: list[str], addresses: list[str]) -> Iterator[Route]:
        return (
            map(self.best, media, addresses)
            if self._longest_prefix
            else map(self.to_people.__getitem__, media)
        )

    def _rank(self, medium: str, start: str) -> list[Route]:
        def match(route: Route) -> int:
            return max((len(prefix) for prefix in route.prefixes if start.startswith(prefix)), default=0)

        able = (route for route in self._by_medium.get(medium, ()) if not route.prefixes or match(route))
        return sorted(able, key=lambda route: (not route.permitted, -match(route)))


def route_of(row: Channel, agency: Agency | None = None) -> Route:
    return _route(row, channels.load(row), agency)


def _route(row: Channel, channel: base.Channel[Any], agency: Agency | None) -> Route:
    permitted = agency is None or authority.permits(agency.channels, row.name)
    is_dialled = channel.medium in (Medium.SMS, Medium.VOICE)
    settings = channel.settings
    prefixes = settings.prefix_list if is_dialled and isinstance(settings, PhoneSettings) else ()
    return Route(row.pk, row.name, channel.medium.value, channel.limits.sms_parts, permitted, prefixes)


def _share_limit(alike: list[Route]) -> None:
    """A text is written once, and must fit whichever gateway takes it in the end."""
    limits = (r.sms_parts for r in alike if r.sms_parts and r.permitted == alike[0].permitted)
    least = min(limits, default=None)
    alike[:] = [route._replace(sms_parts=least) for route in alike]
