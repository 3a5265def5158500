"""Corrections of the same alert that do not name each other, as when each refers only to the first.

The later one replaces the earlier if it covers all of its ground. If it does not, both stand: weather
services end a warning in some counties and continue it in others by two such messages.
"""

from typing import NamedTuple

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, State
from tocsin.directory import access
from tocsin.geo import relations


class Siblings(NamedTuple):
    replaced: list[Alert]  # Earlier ones that this message ends, though it does not list them.
    replacing: list[Alert]  # Later ones that got here first.
    standing: list[Alert]  # Updates that stay in force beside it.


def of(case: Case, originals: list[Alert]) -> Siblings:
    found = Siblings([], [], [])
    for alert in corrections.successors(originals):
        if not alert.released_at or alert.identifier == case.message.identifier:
            continue
        other = Case(alert.message, alert.agency)
        if other.message.sent > case.message.sent and _replaces(other, case):
            found.replacing.append(alert)
        elif alert.state == State.RELEASED and not other.is_cancel:
            (found.replaced if _replaces(case, other) else found.standing).append(alert)
    return found


def closed_unnamed(case: Case, originals: list[Alert]) -> bool:
    """Whether it only closes, and names less ground than the warnings that it would end."""
    infos = case.message.infos
    only_closes = case.is_cancel or all(cap.ResponseType.ALL_CLEAR in info.response_types for info in infos)
    in_force = (Case(alert.message, None) for alert in originals if alert.state == State.RELEASED)
    return (
        only_closes and bool(case.targeting.targets) and not all(_covers(case, other) for other in in_force)
    )


def _replaces(later: Case, earlier: Case) -> bool:
    if earlier.is_cancel or later.message.sent < earlier.message.sent:
        return False
    if later.agency and earlier.agency and not access.answers_for(later.agency, earlier.agency):
        return False
    if later.is_cancel and not any(info.areas for info in later.message.infos):
        return True
    is_as_open = later.message.scope is cap.Scope.PUBLIC or later.readership == earlier.readership
    return is_as_open and bool(earlier.targeting.targets) and _covers(later, earlier)


def _covers(later: Case, earlier: Case) -> bool:
    if set(earlier.targeting.targets) <= set(later.targeting.targets):
        return True
    return earlier.footprint.area > 0 and relations.lies_in(earlier.footprint, later.footprint)
