"""The keys of an osmo-cbc channel."""

from pydantic import Field, field_validator
from shapely.geometry.base import BaseGeometry

from tocsin.channels.base import AreaSettings
from tocsin.channels.fields import SecretUrl
from tocsin.errors import Problem
from tocsin.geo import shapes

_HOW_TO_WRITE = 'must be polygons ("lat,lon lat,lon ...") or circles ("lat,lon km"), with ; between them'


class OsmoCbcSettings(AreaSettings):
    url: SecretUrl
    covers: str
    margin_km: float = Field(default=1, ge=0, le=35)
    repetition: int = Field(default=32, ge=1, le=4095)

    @field_validator("covers")
    @classmethod
    def _is_ground(cls, covers: str) -> str:
        coverage(covers)
        return covers


def coverage(written: str) -> BaseGeometry:
    try:
        ground = shapes.union(_shape(one.split()) for one in written.split(";") if one.strip())
    except Problem as problem:
        raise ValueError(f"{_HOW_TO_WRITE}. {problem}".removesuffix(".")) from None
    except ValueError:
        raise ValueError(_HOW_TO_WRITE) from None
    if not ground.area:
        raise ValueError(_HOW_TO_WRITE)
    return ground


def _shape(words: list[str]) -> BaseGeometry:
    if len(words) == 2:
        return shapes.circle(*_point(words[0]), float(words[1]))
    return shapes.mend(shapes.polygon([_point(word) for word in words]))


def _point(word: str) -> tuple[float, float]:
    lat, lon = word.split(",")
    return float(lat), float(lon)
