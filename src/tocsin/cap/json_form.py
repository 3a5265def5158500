"""An alert as JSON under CAP's element names, and back. Neither way judges it."""

import json
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from tocsin.cap.model import Alert, Circle, Point, Polygon, Reference, Unreadable
from tocsin.cap.report import quoted, refusal
from tocsin.cap.schema import ALERT, Field, Group, Kind
from tocsin.cap.times import format_time
from tocsin.errors import did_you_mean

_T = TypeVar("_T")
_Convert = Callable[[Any], Any]


def to_json(alert: Alert) -> str:
    """Equal text for the same alert: keys in CAP's order, and absent elements left out."""
    return json.dumps(_dump_group(alert, ALERT), ensure_ascii=False, separators=(",", ":"))


def from_json(text: str | bytes) -> Alert:
    """The inverse of `to_json`. Raises CapError for JSON of any other shape."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise refusal("json", f"The JSON is broken: {error}. Mend it there.") from error
    alert: Alert = _load_group(data, ALERT, "/alert")
    return alert


def _dump_group(holder: object, group: Group) -> dict[str, Any]:
    data = {}
    for field in group.fields:
        value = getattr(holder, field.attribute)
        # An absent language reads back as en-US, so an empty one is written out.
        if field.required or field.kind == "language" or value not in (None, "", ()):
            dump = partial(_dump_group, group=field.group) if field.group else _DUMP.get(field.kind, _same)
            data[field.name] = [dump(item) for item in value] if field.repeats else dump(value)
    return data


def _load_group(data: Any, group: Group, path: str) -> Any:
    if not isinstance(data, dict):
        raise refusal("json", "This is not a JSON object. Write one whose keys are CAP's elements.", path)
    values = {}
    for name, value in data.items():
        if not (field := group.by_name.get(name)):
            advice = did_you_mean(name, group.by_name) or " Remove it."
            raise refusal("json", f"The key {quoted(name)} is unknown.{advice}", path)
        values[field.attribute] = _load_field(value, field, path)
    for field in group.required:
        if field.attribute not in values:
            raise refusal("json", f'The key "{field.name}" is missing. Add it.', path)
    return group.build(**values)


def _load_field(value: Any, field: Field, parent: str) -> Any:
    try:
        if field.group:
            items = enumerate(_expect(list, value), 1)
            return tuple([_load_group(item, field.group, f"{parent}/{field.name}[{n}]") for n, item in items])
        load = field.words or _LOAD.get(field.kind, _text)
        return tuple(map(load, _expect(list, value))) if field.repeats else load(value)
    except (TypeError, ValueError, KeyError, ArithmeticError) as error:
        message = f"{quoted(str(value))} is no {field.name}. Write it as `tocsin cap convert --to json` does."
        raise refusal("json", message, f"{parent}/{field.name}") from error


def _same(value: _T) -> _T:
    return value


def _expect(kind: type[_T], value: Any) -> _T:
    if not isinstance(value, kind):
        raise TypeError(value)
    return value


def _text(value: Any) -> str:
    return _expect(str, value)


def _dump_time(moment: datetime) -> str:
    return format_time(moment, "auto")


def _dump_polygon(polygon: Polygon) -> Any:
    return [(float(lat), float(lon)) for lat, lon in polygon.points]


def _load_polygon(points: Any) -> Polygon:
    return Polygon(tuple([Point(float(lat), float(lon)) for lat, lon in _expect(list, points)]))


def _dump_circle(circle: Circle) -> Any:
    lat, lon = circle.centre
    return {"lat": float(lat), "lon": float(lon), "radius": float(circle.radius_km)}


def _load_circle(data: Any) -> Circle:
    return Circle(Point(float(data["lat"]), float(data["lon"])), float(data["radius"]))


def _dump_reference(reference: Reference) -> Any:
    return {**reference._asdict(), "sent": _dump_time(reference.sent)}


def _load_reference(data: Any) -> Reference:
    return Reference(_text(data["sender"]), _text(data["identifier"]), datetime.fromisoformat(data["sent"]))


def _or_its_text(dump: _Convert) -> _Convert:
    return lambda value: value.text if isinstance(value, Unreadable) else dump(value)


def _or_unreadable(load: _Convert) -> _Convert:
    return lambda value: Unreadable(value) if isinstance(value, str) else load(value)


def _each(convert: _Convert) -> _Convert:
    return lambda values: tuple(map(convert, _expect(list, values)))


_DUMP: dict[Kind, _Convert] = {
    "time": _dump_time,
    "feet": str,
    "references": lambda references: list(map(_or_its_text(_dump_reference), references)),
    "polygon": _or_its_text(_dump_polygon),
    "circle": _or_its_text(_dump_circle),
}
_LOAD: dict[Kind, _Convert] = {
    "time": datetime.fromisoformat,
    "size": partial(_expect, int),
    "feet": lambda feet: Decimal(str(feet)),
    "list": _each(_text),
    "references": _each(_or_unreadable(_load_reference)),
    "polygon": _or_unreadable(_load_polygon),
    "circle": _or_unreadable(_load_circle),
}
