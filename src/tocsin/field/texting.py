"""Reading an SMS that answers no warning. Keywords count in every language of the profile."""

from collections.abc import Iterable
from typing import NamedTuple

from tocsin.field import reporting
from tocsin.profiles import Profile
from tocsin.villages import texting
from tocsin.villages.models import Event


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
    is_bare = answer.is_routine and not answer.hazard
    return Meaning(
        is_presence=not said or said in heres or is_bare,
        is_question=said in reports,
        is_declared=any(said.startswith(f"{keyword} ") for keyword in reports),
        is_urgent=Event.Kind.HELP in answer.kinds,
        hazards=texting.hazards_in(said, reporting.hazards(profile)),
    )


def _plain(lists: Iterable[tuple[str, ...]]) -> set[str]:
    return {texting.plain(keyword) for keywords in lists for keyword in keywords}
