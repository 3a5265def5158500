"""The parts of an alert, by the names that a profile's rules and conditions use."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

from pydantic import AfterValidator

from tocsin import cap
from tocsin.cap.references import format_reference
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.formats.language_tags import closeness
from tocsin.profiles.files import not_among

if TYPE_CHECKING:
    from tocsin.profiles import Profile

ANY = "*"

_OF_ALERT = (
    *("identifier", "sender", "sent", "status", "msgType", "source", "scope", "restriction"),
    *("addresses", "code", "note", "references", "incidents", "info"),
)
_OF_BLOCK = (
    *("language", "category", "event", "responseType", "urgency", "severity", "certainty", "audience"),
    *("effective", "onset", "expires", "senderName", "headline", "description", "instruction", "web"),
    *("contact", "area", "areaDesc", "polygon", "circle", "resourceDesc", "mimeType", "type", "hazard"),
)
_NAMED = ("parameter", "eventCode", "geocode")
_PLURALS = {"code": "codes", "category": "categories", "responseType": "response_types"}
_SHOWN_AT = {"type": "event", "hazard": "event", "areaDesc": "area", "geocode": "area", "polygon": "area"}
_SHOWN_AT |= {"circle": "area", "resourceDesc": "resource", "mimeType": "resource"}


def _element(name: str) -> str:
    kind, _, value_name = name.partition(":")
    if name in (*_OF_ALERT, *_OF_BLOCK) or (kind in _NAMED and value_name):
        return name
    raise ValueError(not_among(name, [*_OF_ALERT, *_OF_BLOCK, *(f"{n}:NAME" for n in _NAMED)], "element"))


Element = Annotated[str, AfterValidator(_element)]
Condition = dict[Element, tuple[str, ...]]  # Each element has one of its values. "*" is any, and [] none.


class Found(NamedTuple):
    """An element's values in the alert, or in one of its blocks."""

    path: str
    values: list[str]


@dataclass(frozen=True)
class Subject:
    """What a rule looks at: the alert, and those of its blocks that meet the rule's condition."""

    profile: "Profile"
    alert: cap.Alert
    blocks: dict[str, cap.Info]  # By path.

    @classmethod
    def whole(cls, profile: "Profile", alert: cap.Alert) -> "Subject":
        return cls(profile, alert, {f"/alert/info[{n}]": info for n, info in enumerate(alert.infos, 1)})

    def find(self, element: str) -> Iterator[Found]:
        if element in _OF_ALERT:
            yield Found(f"/alert/{element}", _in_alert(self.alert, element))
            return
        kind = element.partition(":")[0]
        for path, info in self.blocks.items():
            yield Found(f"{path}/{_SHOWN_AT.get(kind, kind)}", in_block(self.profile, info, element))

    def where(self, when: Condition, unless: Condition) -> "Subject | None":
        """None if the alert does not meet the condition, or it speaks of blocks and none does."""

        def fits(info: cap.Info | None) -> bool:
            return self._meets(info, when) and not (unless and self._meets(info, unless))

        blocks = {path: info for path, info in self.blocks.items() if fits(info)}
        return replace(self, blocks=blocks) if blocks or (not self.blocks and fits(None)) else None

    def is_only(self, condition: Condition) -> bool:
        """Some block meets it, and none has other values. One with no value may be a translation."""
        if not condition or not self.where(condition, {}):
            return False
        return not self.where(dict.fromkeys(condition, (ANY,)), condition)

    def _meets(self, info: cap.Info | None, condition: Condition) -> bool:
        def values(element: str) -> list[str]:
            if element in _OF_ALERT:
                return _in_alert(self.alert, element)
            return in_block(self.profile, info, element) if info else []

        return meets(condition, values)


def meets(condition: Condition, values: Callable[[str], list[str]]) -> bool:
    return all(
        any(is_among(element, value, wanted) for value in values(element)) if wanted else not values(element)
        for element, wanted in condition.items()
    )


def is_among(element: str, value: str, wanted: Iterable[str]) -> bool:
    """In any letter case. The language en takes in en-US."""
    if element == "language":
        return any(one == ANY or closeness(value, one) for one in wanted)
    return any(one == ANY or one.casefold() == value.casefold() for one in wanted)


def in_block(profile: "Profile", info: cap.Info, element: str) -> list[str]:
    kind, _, name = element.partition(":")
    match kind:
        case "parameter" | "eventCode" | "geocode":
            return _texts(
                pair.value for pair in _pairs(info, kind) if pair.name.casefold() == name.casefold()
            )
        case "type":
            return [typed[1].code] if (typed := profile.message_type_of(info)) else []
        case "hazard":
            return [hazard.code] if (hazard := profile.hazard_of(info)) else []
        case "area":
            return [area.description or "area" for area in info.areas]
        case "areaDesc":
            return _texts(area.description for area in info.areas)
        case "polygon":
            return [format_polygon(polygon) for area in info.areas for polygon in area.polygons]
        case "circle":
            return [format_circle(circle) for area in info.areas for circle in area.circles]
        case "resourceDesc":
            return _texts(resource.description for resource in info.resources)
        case "mimeType":
            return _texts(resource.mime_type for resource in info.resources)
    return _attribute(info, element) if element in _OF_BLOCK else []


def _in_alert(alert: cap.Alert, element: str) -> list[str]:
    if element == "references":
        return [format_reference(reference) for reference in alert.references]
    return [info.language for info in alert.infos] if element == "info" else _attribute(alert, element)


def _pairs(info: cap.Info, kind: str) -> Iterable[cap.NamedValue]:
    if kind == "geocode":
        return (code for area in info.areas for code in area.geocodes)
    return info.parameters if kind == "parameter" else info.event_codes


def _attribute(holder: cap.Alert | cap.Info, element: str) -> list[str]:
    value = getattr(holder, _PLURALS.get(element) or re.sub("([A-Z])", r"_\1", element).lower())
    return _texts(value if isinstance(value, tuple) else [value])


def _texts(values: Iterable[Any]) -> list[str]:
    written = (value.isoformat() if isinstance(value, datetime) else str(value or "") for value in values)
    return [text.strip() for text in written if text.strip()]
