"""A hazard's attributes: their worst case over several blocks, and how a reader sees them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache, partial

from tocsin import cap
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.formats.fitting import one_line
from tocsin.profiles.hazards import Attribute, Hazard
from tocsin.tailoring import languages

_BARE_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_OR = " / "


def worst_case(infos: Sequence[cap.Info], hazard: Hazard | None) -> tuple[cap.NamedValue, ...]:
    """Values that differ and cannot be compared are all given, since any of them may be the worst."""
    given: dict[str, dict[str, None]] = defaultdict(dict)
    for info in infos:
        for name, value in info.parameters:
            if value.strip():
                given[name][value.strip()] = None
    return tuple(
        cap.NamedValue(name, _worst(hazard.attribute(name) if hazard else None, list(values)))
        for name, values in given.items()
    )


def values(info: cap.Info, hazard: Hazard | None, language: str, hub: Hub) -> dict[str, str]:
    """The block's parameters. An attribute's number has no unit, and its time is local."""
    found = {name: value for name, value in reversed(info.parameters) if value.strip()}
    for attribute in hazard.attributes if hazard else ():
        if attribute.name in found:
            value = _read(attribute, found[attribute.name])
            if isinstance(value, datetime):
                value = languages.local_time(value, language, hub)
            found[attribute.name] = value
    return found


def labelled(info: cap.Info, hazard: Hazard | None, language: str, hub: Hub) -> list[str]:
    """Each attribute that the block has, such as "Wave height: 2.5 m"."""
    if hazard is None:
        return []
    found, labels = values(info, hazard, language, hub), languages.labels(language, hub)
    return [
        f"{_label(labels, hazard, attribute)}: {_with_unit(value, attribute.unit)}"
        for attribute in hazard.attributes
        if (value := found.get(attribute.name))
    ]


def beginning(info: cap.Info, language: str, hub: Hub) -> str:
    if info.onset is None:
        return ""
    label = languages.labels(language, hub).get("onset", "From")
    return f"{label}: {languages.local_time(info.onset, language, hub)}"


def _label(labels: dict[str, str], hazard: Hazard, attribute: Attribute) -> str:
    return labels.get(f"{hazard.code}.{attribute.name}") or labels.get(attribute.name, attribute.label)


def _with_unit(value: str, unit: str) -> str:
    """Each of several has its own, or "2 / 250 cm" would turn metres into centimetres."""
    return _OR.join(f"{one} {unit}" if unit and one[-1:].isdigit() else one for one in value.split(_OR))


def _worst(attribute: Attribute | None, texts: list[str]) -> str:
    if attribute and attribute.worse:
        with suppress(Problem):
            # As its sender wrote it: a magnitude of 9.0 is not to become 9.
            return (max if attribute.worse == "higher" else min)(texts, key=partial(_value, attribute))
    return _OR.join(texts)


@lru_cache(maxsize=4096)
def _value(attribute: Attribute, text: str) -> float | datetime:
    return attribute.value(text)


@lru_cache(maxsize=4096)
def _read(attribute: Attribute, text: str) -> str | datetime:
    """What cannot be read is passed on as it came."""
    with suppress(Problem):
        if attribute.kind == "time" and isinstance(moment := _value(attribute, text), datetime):
            return moment
    text = one_line(text)
    return text if _BARE_NUMBER.fullmatch(text) else attribute.worst([text]) or text
