"""The kinds of rule that any jurisdiction may need."""

import re
from collections.abc import Iterator

from pydantic import NonNegativeInt, PositiveInt

from tocsin import cap
from tocsin.cap.report import quoted
from tocsin.profiles.elements import ANY, Element, is_among
from tocsin.profiles.files import Language
from tocsin.profiles.rules.base import Fault, Kind, Subject


def allowed(subject: Subject, *, element: Element, values: tuple[str, ...]) -> Iterator[Fault]:
    for path, found in subject.find(element):
        yield from (Fault(path, quoted(one)) for one in found if not is_among(element, one, values))


def barred(subject: Subject, *, element: Element, values: tuple[str, ...] = (ANY,)) -> Iterator[Fault]:
    for path, found in subject.find(element):
        yield from (Fault(path, quoted(one)) for one in found if is_among(element, one, values))


def required(subject: Subject, *, element: Element, values: tuple[str, ...] = (ANY,)) -> Iterator[Fault]:
    for path, found in subject.find(element):
        if not any(is_among(element, one, values) for one in found):
            yield Fault(path)


def pattern(
    subject: Subject, *, element: Element, pattern: re.Pattern[str], at_least_one: bool = False
) -> Iterator[Fault]:
    for path, found in subject.find(element):
        if not at_least_one:
            yield from (Fault(path, quoted(one)) for one in found if not pattern.fullmatch(one))
        elif not any(map(pattern.fullmatch, found)):
            yield Fault(path)


def longest(subject: Subject, *, element: Element, characters: PositiveInt) -> Iterator[Fault]:
    for path, found in subject.find(element):
        yield from (Fault(path, str(len(one))) for one in found if len(one) > characters)


def most(subject: Subject, *, element: Element, count: NonNegativeInt) -> Iterator[Fault]:
    yield from (Fault(path, str(len(found))) for path, found in subject.find(element) if len(found) > count)


def same(subject: Subject, *, elements: tuple[Element, ...]) -> Iterator[Fault]:
    """Every block has the first block's values."""
    for element in elements:
        found = list(subject.find(element))
        yield from (Fault(path, element) for path, values in found if set(values) != set(found[0].values))


def languages(subject: Subject, *, languages: tuple[Language, ...] = ()) -> Iterator[Fault]:
    """There is a block in each: by default, in each of the profile's. An alert with no blocks passes."""
    present = [info.language for info in subject.blocks.values()]
    wanted = languages or subject.profile.languages
    if present and (missing := [tag for tag in wanted if not is_among("language", tag, present)]):
        yield Fault("/alert/info", ", ".join(missing))


def translations_match(subject: Subject) -> Iterator[Fault]:
    """Whatever is said in one language is said in each of the others, at the same levels and places."""
    said: dict[str, dict[object, set[frozenset[str]]]] = {}
    blocks = [(path, info, _gist(info), _places(subject, info)) for path, info in subject.blocks.items()]
    for _path, info, gist, places in blocks:
        said.setdefault(info.language.lower(), {}).setdefault(gist, set()).add(places)
    for path, _info, gist, places in blocks:
        # A name that the profile does not know may be a translation of any that it does.
        lacking = [
            language
            for language, gists in said.items()
            if gist not in gists or (places and gists[gist].isdisjoint((places, frozenset())))
        ]
        if lacking:
            yield Fault(path, ", ".join(lacking))


def _places(subject: Subject, info: cap.Info) -> frozenset[str]:
    """The codes of the profile's places that the block names. Empty unless it knows every name."""
    known = subject.profile.places
    codes = [next((p.code for p in known if p.is_called(area.description)), "") for area in info.areas]
    return frozenset(codes if all(codes) else ())


def _gist(info: cap.Info) -> object:
    ground = frozenset(one for area in info.areas for one in (*area.polygons, *area.circles, *area.geocodes))
    return info.urgency, info.severity, info.certainty, frozenset(info.categories), len(info.areas), ground


def event_category(subject: Subject) -> Iterator[Fault]:
    """A known event has its hazard's category."""
    for path, info in subject.blocks.items():
        if (hazard := subject.profile.hazard_of(info)) and hazard.category not in info.categories:
            yield Fault(f"{path}/category", hazard.category)


KINDS: list[Kind] = [
    *(allowed, barred, required, pattern, longest, most),
    *(same, languages, translations_match, event_category),
]
