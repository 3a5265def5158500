"""From a sheet back to an alert. What the stored alert already holds is never judged again."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import places
from tocsin.alerts.sheets import values
from tocsin.alerts.sheets.model import LEVELS, TIMES, WORDS, Area, Pair, Resource, Sheet, Statement, Text
from tocsin.cap.references import format_reference
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.profiles import blanks
from tocsin.profiles.hazards import Attribute

T = TypeVar("T")
Path = tuple[str | int, ...]


class Fault(NamedTuple):
    path: Path  # Into the sheet.
    message: str


class Invalid(Problem):
    def __init__(self, faults: list[Fault]) -> None:
        self.faults = list(dict.fromkeys(faults))
        super().__init__(" ".join(fault.message for fault in self.faults))


def message_of(sheet: Sheet, stored: cap.Alert, hub: Hub, *, composed: bool) -> cap.Alert:
    """Raises Invalid, naming every field that cannot be read."""
    reader = _Reader(stored, hub, composed)
    message = reader.alert(sheet)
    for path, text in _strings(sheet.model_dump(), ()):
        reader.read(values.printable, text, path)
    if reader.faults:
        raise Invalid(reader.faults)
    return message


class _Reader:
    def __init__(self, stored: cap.Alert, hub: Hub, composed: bool) -> None:
        self.faults: list[Fault] = []
        self._stored, self._hub, self._composed = stored, hub, composed
        areas = [area for info in stored.infos for area in info.areas]
        resources = [resource for info in stored.infos for resource in info.resources]
        self._stored_pairs = {pair for info in stored.infos for pair in info.parameters + info.event_codes}
        self._stored_pairs.update(pair for area in areas for pair in area.geocodes)
        self._kept: dict[object, dict[str, Any]] = {
            values.polygon: {format_polygon(p): p for p in {p for area in areas for p in area.polygons}},
            values.circle: {format_circle(c): c for area in areas for c in area.circles},
            values.reference: {format_reference(r): r for r in stored.references},
            values.feet: {str(n): n for a in areas for n in (a.altitude_feet, a.ceiling_feet) if n},
            values.size: {str(r.size): r.size for r in resources if r.size},
        }

    def read(self, parse: Callable[[str], T], text: str, path: Path) -> Any:
        if text in (kept := self._kept.get(parse, {})):
            return kept[text]
        try:
            return parse(text)
        except Problem as problem:
            self.faults.append(Fault(path, str(problem)))
            return None

    def alert(self, sheet: Sheet) -> cap.Alert:
        blocks = [b for n, s in enumerate(sheet.statements) for b in self._blocks(s, ("statements", n))]
        blocks.sort(key=lambda block: block[0])
        return replace(
            self._stored,
            **sheet.model_dump(include={"sender", "status", "msg_type", "scope"}),
            **sheet.model_dump(include={"source", "restriction", "note"}),
            addresses=tuple(sheet.addresses),
            codes=tuple(sheet.codes),
            references=tuple(self.read(values.reference, r, ("references",)) for r in sheet.references),
            incidents=tuple(sheet.incidents),
            infos=tuple(info for _position, info in blocks),
        )

    def _blocks(self, statement: Statement, at: Path) -> Iterator[tuple[float, cap.Info]]:
        moment = partial(values.moment, zone=self._hub.zone)
        shared = cap.Info(
            event="",
            categories=tuple(statement.categories),
            response_types=tuple(statement.response_types),
            event_codes=self._pairs(statement.event_codes),
            resources=self._resources(statement.resources, at),
            **{name: getattr(statement, name) for name in LEVELS},
            **{name: self.read(moment, getattr(statement, name), (*at, name)) for name in TIMES},
        )
        parameters = self._pairs(self._measured(statement, shared, at))
        ground = [self._area(area, (*at, "areas", n)) for n, area in enumerate(statement.areas)]
        # With no words at all yet, one block still has to hold the areas and levels.
        written = [(n, t) for n, t in enumerate(statement.texts) if self._is_written(t)]
        if not statement.texts:
            self.faults.append(Fault(at, _("A statement needs at least one language.")))
        for n, text in written or list(enumerate(statement.texts))[:1]:
            info = replace(
                shared,
                language=text.language,
                event_codes=shared.event_codes + self._pairs(text.event_codes),
                parameters=parameters + self._pairs(text.parameters),
                resources=shared.resources + self._resources(text.resources, (*at, "texts", n)),
                areas=tuple(
                    replace(area, description=places.name_in(text.language, typed.names, typed.name))
                    for area, typed in zip(ground, statement.areas, strict=True)
                ),
                **{name: getattr(text, name) for name in WORDS},
            )
            yield math.inf if text.position is None else text.position, blanks.filled(self._hub.profile, info)

    def _is_written(self, text: Text) -> bool:
        came_so = not self._composed and text.position is not None
        if came_so and any(i.language == text.language and not i.event for i in self._stored.infos):
            return True
        has_words = any(getattr(text, name).strip() for name in WORDS if name != "sender_name")
        return has_words or bool(self._pairs(text.event_codes + text.parameters) or text.resources)

    def _measured(self, statement: Statement, shared: cap.Info, at: Path) -> Iterator[cap.NamedValue]:
        """The parameters, with those that the hazard defines checked and put in their usual form."""
        kind = self._hub.profile.message_type_of(shared)
        attributes = {attribute.name: attribute for attribute in kind[0].attributes} if kind else {}
        for n, (name, value) in enumerate(statement.parameters):
            if name in attributes and (name, value) not in self._stored_pairs:
                value = self.read(
                    partial(self._attribute, attributes[name]), value, (*at, "parameters", n, 1)
                )
            yield cap.NamedValue(name, value)

    def _attribute(self, attribute: Attribute, text: str) -> str:
        when = values.moment(text, self._hub.zone) if attribute.kind == "time" else None
        return attribute.check(when.isoformat() if when else text)

    def _area(self, area: Area, at: Path) -> cap.Area:
        def drawings(name: str, parse: Callable[[str], object]) -> tuple[Any, ...]:
            return tuple(self.read(parse, text, (*at, name, n)) for n, text in enumerate(getattr(area, name)))

        return cap.Area(
            description="",
            polygons=drawings("polygons", values.polygon),
            circles=drawings("circles", values.circle),
            geocodes=self._pairs(area.geocodes),
            altitude_feet=self.read(values.feet, area.altitude, (*at, "altitude")),
            ceiling_feet=self.read(values.feet, area.ceiling, (*at, "ceiling")),
        )

    def _pairs(self, pairs: Iterable[Pair]) -> tuple[cap.NamedValue, ...]:
        """Without the rows that were added and left empty."""
        return tuple(cap.NamedValue(*pair) for pair in pairs if any(pair) or pair in self._stored_pairs)

    def _resources(self, resources: list[Resource], at: Path) -> tuple[cap.Resource, ...]:
        return tuple(
            cap.Resource(
                **resource.model_dump(exclude={"size"}),
                size=self.read(values.size, resource.size, (*at, "resources", n, "size")),
            )
            for n, resource in enumerate(resources)
        )


def _strings(value: object, at: Path) -> Iterator[tuple[Path, str]]:
    if isinstance(value, str):
        yield at, value
    elif isinstance(value, dict | list | tuple):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _strings(inner, (*at, key))
