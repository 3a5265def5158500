"""What a responder's message begins with, so that even half of it starts the right plan."""

from dataclasses import replace

from tocsin import cap
from tocsin.formats.fitting import one_line
from tocsin.formats.language_tags import closeness
from tocsin.profiles import Profile, priorities
from tocsin.profiles.hazards import Hazard
from tocsin.tailoring.content import Item


def hazard_said(hazard: Hazard | None, info: cap.Info, language: str) -> str:
    """The profile's name for it in that language, else the block's own."""
    is_named = hazard and any(closeness(language, tag) for tag in ("en", *hazard.names))
    return hazard.name_in(language) if hazard and is_named else one_line(info.event)


def of(item: Item, profile: Profile, *, before: str) -> str:
    """The priority and the hazard, less a hazard that the words which follow begin with."""
    if item.info is None or item.stands_down:
        return ""
    hazard = hazard_said(profile.hazard_of(item.info), item.info, item.language)
    is_next = before.casefold().startswith(hazard.casefold())
    return "".join(f"{part}. " for part in (_priority(item, profile), "" if is_next else hazard) if part)


def without_priority(item: Item, profile: Profile) -> Item:
    said = _priority(item, profile)
    return replace(item, facts=tuple(fact for fact in item.facts if fact != said))


def _priority(item: Item, profile: Profile) -> str:
    if item.info is None:
        return ""
    priority = priorities.of(profile, item.info) or (item.info.severity.rank and item.info.severity.value)
    return priorities.said(profile, priority, item.language) if priority else ""
