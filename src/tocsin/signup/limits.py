"""Counting, in the database, how often something has been asked for."""

import ipaddress
from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from tocsin.directory import stops
from tocsin.signup.models import Tally

HOUR, DAY = timedelta(hours=1), timedelta(days=1)


class Limit(NamedTuple):
    counted: str
    most: dict[timedelta, int]  # In each length of time.

    @property
    def is_reached(self) -> bool:
        own, now = Tally.objects.filter(key=stops.digest(self.counted)), timezone.now()
        return any(own.filter(at__gt=now - span).count() >= most for span, most in self.most.items())

    def note(self) -> None:
        Tally.objects.create(key=stops.digest(self.counted), forgotten_at=timezone.now() + max(self.most))


def of_hub(per_hour: int) -> Limit:
    return Limit("hub", {HOUR: per_hour})


def of_visitor(ip_address: str, per_hour: int) -> Limit:
    return Limit(f"visitor {_network(ip_address)}", {HOUR: per_hour})


def of_codes_to(address: str) -> Limit:
    return Limit(f"codes {_inbox(address)}", {timedelta(minutes=1): 1, DAY: 3, 30 * DAY: 8})


def of_answers_to(address: str) -> Limit:
    """A reply's sender can be forged, and a machine may answer our answer."""
    return Limit(f"answers {address}", {DAY: 4})


def _network(text: str) -> str:
    """One IPv6 customer has a whole /64."""
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return text
    if isinstance(address, ipaddress.IPv6Address):
        return str(address.ipv4_mapped or int(address) >> 64)
    return str(address)


def _inbox(address: str) -> str:
    """Mail servers put many spellings into one inbox, and a browser's keys can be made up at will."""
    if "://" in address:
        return address.partition("#")[0]
    name, at, domain = address.rpartition("@")
    return name.partition("+")[0].replace(".", "") + at + domain
