"""Reading an SMS that answers no warning. Keywords count in every language of the profile."""

from collections.abc import Iterable
from typing import NamedTuple

from tocsin.field import reporting
from tocsin.profiles import Profile
from tocsin.tailoring.kinds import names_of_hazard
from tocsin.villages import texting
from tocsin.villages.models import Event

_WANTS_A_PERSON = {Event.Kind.HELP, Event.Kind.CALL_ME}


class Meaning(NamedTuple):
    is_presence: bool  # It says no more than that they are there: HERE, OK, a bare digit.
    is_question: bool  # REPORT, and nothing else.
    is_declared: bool  # It begins with REPORT.
    is_urgent: bool
    hazards: list[str]  # As they come in the text.


def read(text: str, profile: Profile) -> Meaning:
    said, answer = texting.plain(text), texting.read(text, profile)
    keywords = [words.field.keywords for words in profile.words.values()]
    reports, heres = _plain(k.report for k in keywords), _plain(k.here for k in keywords)
    is_bare = answer.is_plain and not answer.hazard and _WANTS_A_PERSON.isdisjoint(answer.kinds)
    return Meaning(
        is_presence=not said or said in heres or is_bare,
        is_question=said in reports,
        is_declared=any(said.startswith(f"{keyword} ") for keyword in reports),
        is_urgent=Event.Kind.HELP in answer.kinds,
        hazards=_hazards(said, profile),
    )


def _plain(lists: Iterable[tuple[str, ...]]) -> set[str]:
    return {texting.plain(keyword) for keywords in lists for keyword in keywords}


def _hazards(said: str, profile: Profile) -> list[str]:
    """A name may have an ending, as in "flooding". Of two that begin together, the longer is meant."""
    found = sorted(
        (position, -len(name), code)
        for code, hazard in reporting.hazards(profile).items()
        for name in map(texting.plain, names_of_hazard(hazard))
        if (position := f" {said}".find(f" {name}")) >= 0
    )
    return list(dict.fromkeys(code for _, _, code in found))
