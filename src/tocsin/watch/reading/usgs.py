"""The US Geological Survey's earthquakes, in GeoJSON."""

import json
from datetime import UTC, datetime, timedelta
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from tocsin import cap
from tocsin.errors import Problem
from tocsin.readers import decoding
from tocsin.watch.reading.report import COLOURS, Report, digest, each

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_OCEANIC = "A large event in an oceanic region. The USGS does not say that there is a tsunami."


class _Loose(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, allow_inf_nan=False)


class _Properties(_Loose):
    time: float  # Milliseconds.
    mag: float | None = None
    place: str | None = None
    type: str | None = None
    status: str | None = None
    alert: str | None = None
    tsunami: int | None = None
    ids: str | None = None
    url: str | None = None


class _Geometry(_Loose):
    coordinates: list[float | None] = Field(min_length=2)


class _Feature(_Loose):
    id: str
    properties: _Properties
    geometry: _Geometry | None = None


def read(body: bytes) -> list[Report]:
    try:
        document = json.loads(_text(body))
    except (ValueError, RecursionError) as error:
        raise Problem(f"This is not JSON: {error}. Use the address of a GeoJSON summary.") from None
    features = document.get("features") if isinstance(document, dict) else None
    if not isinstance(features, list):
        raise Problem('This is not a GeoJSON summary of earthquakes: it has no list of "features".')
    return each(features, _read_feature, lambda feature: digest(repr(feature)))


def _text(body: bytes) -> str:
    try:
        return decoding.decode(body)
    except Problem:  # A wrong byte in one place's name must not hide every earthquake.
        return body.decode(errors="replace")


def _read_feature(raw: Any) -> list[Report]:
    feature = _Feature.model_validate(raw)
    quake = feature.properties
    lon, lat, depth_km = [*feature.geometry.coordinates, None][:3] if feature.geometry else [None] * 3
    event, colour = (quake.type or "earthquake").capitalize(), (quake.alert or "").lower()
    is_deleted = quake.status == "deleted"
    size = "" if quake.mag is None else f"M {quake.mag:.1f} "
    title = ", ".join(filter(None, (size + (event.lower() if size else event), quake.place)))
    time = _EPOCH + timedelta(milliseconds=quake.time)
    if _EPOCH <= time < _EPOCH + timedelta(days=60):  # It would pass for history, and page nobody.
        raise Problem(f"Its time, {quake.time:.0f}, seems to be in seconds. It must be in milliseconds.")
    report = Report(
        key=feature.id,
        # The preferred id changes when another network's solution takes over.
        names=tuple(sorted({feature.id, *(quake.ids or "").split(",")} - {""})),
        title=f"Withdrawn: {title}" if is_deleted else title,
        text=_OCEANIC if quake.tsunami else "",
        event=event,
        severity=COLOURS.get(colour, cap.Severity.UNKNOWN),
        level=colour.capitalize(),
        is_over=is_deleted,
        magnitude=quake.mag,
        awaits_magnitude=quake.mag is None,
        depth_km=depth_km,
        place=quake.place or "",
        lat=lat,
        lon=lon,
        happened_at=time,
        issued_at=time,
        web=quake.url or "",
    )
    return [report]
