"""Everything that a profile has to say about an alert."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from tocsin import cap
from tocsin.profiles import blanks, coach, hazards, outlets
from tocsin.profiles.elements import Subject

if TYPE_CHECKING:
    from tocsin.profiles import Profile

_log = logging.getLogger(__name__)


def check(profile: "Profile", alert: cap.Alert) -> list[cap.Finding]:
    """Never raises: a check that breaks becomes a warning, since it must not cost anyone theirs."""
    subject = Subject.whole(profile, alert)
    asked = outlets.asked_for(subject)
    rules = [rule for rule in profile.rules if not rule.stops or asked.intersection(rule.stops)]
    checks: list[tuple[str, Callable[[], Iterable[cap.Finding]]]] = [
        *((rule.code, partial(rule.findings, subject)) for rule in rules),
        *((field.name, partial(field.findings, subject)) for field in profile.fields),
        ("hazards", partial(hazards.check, profile, alert)),
        ("blanks", partial(blanks.check, profile, alert)),
        ("coach", partial(coach.advise, profile, alert)),
    ]
    return list(dict.fromkeys(finding for name, run in checks for finding in _guarded(name, run)))


def refusals(profile: "Profile", findings: Iterable[cap.Finding]) -> list[cap.Finding]:
    """Those for which even an alert from elsewhere is turned away."""
    refusing = {rule.code for rule in profile.rules if rule.refuses}
    return [one for one in findings if one.level is cap.Level.ERROR and one.code in refusing]


def _guarded(name: str, run: Callable[[], Iterable[cap.Finding]]) -> list[cap.Finding]:
    try:
        return list(run())
    except Exception:
        _log.exception("The profile's check %s failed", name)
        why = f'The check "{name}" could not be made. Tell the hub\'s administrator.'
        return [cap.Finding(cap.Level.WARNING, "profile-fault", "/alert", why)]
