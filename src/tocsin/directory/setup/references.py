"""Checks what entries say of each other, and of what the hub already holds."""

from collections.abc import Iterator

from tocsin.directory import hierarchy
from tocsin.directory.faults import Fault
from tocsin.directory.models import ANY, Agency, Channel, fold
from tocsin.directory.setup.reading import Setup
from tocsin.errors import did_you_mean


def faults(setup: Setup) -> Iterator[str]:
    agencies = [*setup.names["agencies"], *Agency.objects.values_list("code", flat=True)]
    channels = [*setup.names["channels"], *Channel.objects.values_list("name", flat=True)]
    for place, agency in setup.agencies.items():
        if agency.parent:
            yield from _unknown(place, "parent", "agency", agency.parent, agencies)
        for name in agency.channels:
            yield from _unknown(place, "channels", "channel", name, [ANY, *channels])
        for number, level in enumerate(agency.approvals, start=1):
            if level.agency:
                yield from _unknown(place, f"approvals, item {number}", "agency", level.agency, agencies)
    for place, channel in setup.channels.items():
        if posts_as := (channel.model_extra or {}).get("agency"):
            yield from _unknown(place, "agency", "agency", str(posts_as), agencies)
    yield from _circles(setup)


def _unknown(place: str, key: str, what: str, name: str, known: list[str]) -> Iterator[str]:
    if fold(name) not in map(fold, known):
        yield _fault(place, key, f'There is no {what} "{name}".{did_you_mean(name, known)}')


def _fault(place: str, key: str, cause: str) -> Fault:
    return Fault(key, cause, line=f"{place}, {key}: {cause}")


def _circles(setup: Setup) -> Iterator[str]:
    stored = Agency.objects.values_list("code", "parent__code")
    wanted = [(agency.code, agency.parent) for agency in setup.agencies.values()]
    parents = {fold(code): fold(parent) if parent else None for code, parent in [*stored, *wanted]}
    places = {agency.identity: place for place, agency in setup.agencies.items()}
    for circle in hierarchy.circles(parents):
        place = next((places[code] for code in circle if code in places), "agencies")
        yield _fault(
            place, "parent", f"An agency cannot be above itself: {' > '.join([*circle, circle[0]])}."
        )
