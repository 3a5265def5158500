"""Which channel carries each medium."""

from typing import NamedTuple

from tocsin.alerts import authority
from tocsin.channels.base import Medium
from tocsin.directory import channels
from tocsin.directory.models import URL_MEDIA, Agency, Channel


class Route(NamedTuple):
    channel: int
    name: str
    medium: str
    sms_parts: int | None
    permitted: bool


class Routes:
    def __init__(self, agency: Agency | None) -> None:
        routes = [route_of(row, agency) for row in Channel.objects.filter(enabled=True).order_by("pk")]
        self.to_systems = [route for route in routes if route.medium == Medium.CAP]
        # The first the agency may use wins. One it may not use still carries corrections and notices.
        self.to_people: dict[str, Route] = {}
        for route in sorted(routes, key=lambda route: not route.permitted):
            if route.medium == Medium.URL:
                for medium in URL_MEDIA:
                    self.to_people.setdefault(medium, route._replace(medium=medium))
            elif route.medium != Medium.CAP:
                self.to_people.setdefault(route.medium, route)


def route_of(row: Channel, agency: Agency | None = None) -> Route:
    channel = channels.load(row)
    permitted = agency is None or authority.permits(agency.channels, row.name)
    return Route(row.pk, row.name, channel.medium.value, channel.limits.sms_parts, permitted)
