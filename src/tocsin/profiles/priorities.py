"""The scale by which responders are told how grave a warning is: the profile's level, else CAP's severity."""

from tocsin import cap
from tocsin.profiles import Profile
from tocsin.profiles.fields import Field

SEVERITIES = [level.value for level in sorted(cap.Severity, key=lambda level: -level.rank) if level.rank]


def scale(profile: Profile) -> list[str]:
    """The gravest first."""
    if field := _field(profile):
        graded = sorted(field.choices, key=lambda choice: -(choice.severity.rank if choice.severity else 0))
        return [choice.value for choice in graded]
    return SEVERITIES


def of(profile: Profile, info: cap.Info) -> str:
    """Empty if the block gives none. A fallback might understate the danger."""
    if field := _field(profile):
        return choice.value if (choice := field.chosen(profile, info)) else ""
    return info.severity.value if info.severity.rank else ""


def said(profile: Profile, priority: str, language: str) -> str:
    if (field := _field(profile)) and (choice := field.choice(priority)):
        return choice.said_in(language) or choice.name
    words = profile.words_for(language).level(priority)
    return words[:1].upper() + words[1:]


def _field(profile: Profile) -> Field | None:
    """A level that sets no severity, such as a class of broadcast, is not a priority."""
    field = profile.field(profile.level)
    return field if field and field.sets_levels else None
