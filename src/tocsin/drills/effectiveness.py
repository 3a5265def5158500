"""How much of a CAP message there is, or got through: Table 3 of the HazInfo study."""

from collections.abc import Iterator, Set

from tocsin import cap
from tocsin.directory.models import fold
from tocsin.profiles import Profile, priorities
from tocsin.tailoring import leads

Elements = frozenset[str]

_QUALIFIERS = ("incidents", "identifier", "sender", "sent", "status", "msgType", "scope")
_LEVELS = ("urgency", "severity", "certainty")
_EVERY = ("description", *_LEVELS, "event", "area", "category", "resource", *_QUALIFIERS)
_TABLE = (
    (1.0, _EVERY),
    (0.95, (*_LEVELS, "description")),
    (0.85, (*_QUALIFIERS, "description")),
    (0.7, ("description",)),
    (0.5, _QUALIFIERS),
)
ON_A_PERSONAL_PAGE = frozenset(("description", *_LEVELS, "event", "area"))


def score(elements: Set[str]) -> float:
    return next((value for value, needed in _TABLE if elements >= set(needed)), 0.0)


def lacking(elements: Set[str]) -> list[str]:
    return [name for name in _EVERY if name not in elements]


def of_message(message: cap.Alert, profile: Profile) -> Elements:
    """An element of a block counts only if every block has it, since each reader gets just one."""
    blocks = [set(_in_block(info, profile)) for info in message.infos]
    qualifiers = set(_QUALIFIERS) - (set() if message.incidents else {"incidents"})
    return frozenset(qualifiers | (set.intersection(*blocks) if blocks else set()))


def of_text(text: str, message: cap.Alert, profile: Profile, *, is_templated: bool = False) -> Elements:
    """What a reader can find in these words, of the block that they tell best."""
    found = (frozenset(_in_text(fold(text), info, profile, is_templated)) for info in message.infos)
    return max(found, key=lambda elements: (score(elements), len(elements)), default=frozenset())


def _descriptions(info: cap.Info, profile: Profile) -> tuple[str, ...]:
    """The study's holds the advice too. Where an SMS has room only for the headline, that is the message."""
    return info.description, info.instruction, info.headline if profile.sms else ""


def _in_block(info: cap.Info, profile: Profile) -> Iterator[str]:
    parts = {
        "description": "".join(_descriptions(info, profile)).strip(),
        "event": info.event.strip(),
        "category": info.categories,
        "resource": info.resources,
        "area": info.areas,
    }
    yield from (name for name, part in parts.items() if part)
    yield from (name for name in _LEVELS if getattr(info, name).rank)


def _in_text(text: str, info: cap.Info, profile: Profile, is_templated: bool) -> Iterator[str]:
    def says(*phrases: str) -> bool:
        return any(wanted in text for phrase in phrases if (wanted := fold(phrase).rstrip(".")))

    def has_word(word: str) -> bool:
        bare = text.translate(str.maketrans(".,:;()", "      "))
        return bool(word) and f" {fold(word)} " in f" {bare} "

    names_it = says(info.event, leads.hazard_said(profile.hazard_of(info), info, info.language))
    if names_it:
        yield "event"
    # A template has words of its own, which stand for the description unless they were cut.
    if says(*_descriptions(info, profile)) or (is_templated and names_it and "..." not in text):
        yield "description"
    if says(*(area.description for area in info.areas)):
        yield "area"
    words = profile.words_for(info.language)
    for name in _LEVELS:
        if (level := getattr(info, name)).rank and (has_word(level) or has_word(words.level(level))):
            yield name
    # A profile's own priority stands for all three levels.
    priority = priorities.of(profile, info)
    is_own = priority and priorities.scale(profile) != priorities.SEVERITIES
    if is_own and says(priorities.said(profile, priority, info.language)):
        yield from _LEVELS
