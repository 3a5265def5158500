"""A profile's `[outlets]`: systems beyond the hub that an alert may set off, and what stops each."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from tocsin import cap
from tocsin.profiles.elements import Condition, Subject
from tocsin.profiles.files import Table, Text

if TYPE_CHECKING:
    from tocsin.profiles import Profile


class Outlet(Table):
    label: Text
    when: Condition = {}
    unless: Condition = {}
    asked_by: tuple[Condition, ...]  # Any one will do.
    fields: tuple[str, ...] = ()  # An unfit value in one of these stops it.

    def is_asked_for(self, whole: Subject) -> bool:
        return any(whole.where(self.when | condition, self.unless) for condition in self.asked_by)


class Outcome(NamedTuple):
    name: str
    label: str
    is_asked_for: bool
    obstacles: list[cap.Finding]

    @property
    def triggers(self) -> bool:
        return self.is_asked_for and not self.obstacles


def asked_for(whole: Subject) -> set[str]:
    return {name for name, outlet in whole.profile.outlets.items() if outlet.is_asked_for(whole)}


def outcomes(profile: "Profile", alert: cap.Alert) -> dict[str, Outcome]:
    """Every obstacle is listed, even for an outlet that the alert does not ask for."""
    whole = Subject.whole(profile, alert)
    found = [(rule.stops, rule.findings(whole)) for rule in profile.rules if rule.stops]

    def obstacles(name: str, outlet: Outlet) -> Iterator[cap.Finding]:
        yield from (finding for stops, findings in found if name in stops for finding in findings)
        for field in filter(None, map(profile.field, outlet.fields)):
            yield from field.findings(whole)

    return {
        name: Outcome(name, outlet.label, outlet.is_asked_for(whole), _once(obstacles(name, outlet)))
        for name, outlet in profile.outlets.items()
    }


def _once(findings: Iterator[cap.Finding]) -> list[cap.Finding]:
    """Translations repeat a fault."""
    return list({finding.message: finding for finding in findings}.values())
