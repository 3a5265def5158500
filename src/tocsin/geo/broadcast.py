"""What ground a cell broadcast reaches, by each way in which a carrier may choose its towers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.geo.plane import Plane

# Beyond this many towers, only the one of longest range in each square of a grid is drawn.
_MOST_DRAWN = 2500
_SQUARES_ACROSS = 50


@dataclass(frozen=True)
class Reach:
    sites: NDArray[np.float64]  # Longitude and latitude of each tower that broadcasts.
    over: BaseGeometry  # Outside the area, yet within range of a tower that broadcasts.
    under: BaseGeometry  # Inside it, yet out of range of them all.
    over_km2: float
    under_km2: float
    under_share: float  # Of the area.


class Methods(NamedTuple):
    inside: Reach  # The towers that stand in the area broadcast.
    touching: Reach  # So does every tower whose range touches it.


def reach(area: BaseGeometry, towers: NDArray[np.float64]) -> Methods:
    """Each row of `towers` is a longitude, a latitude and a range in kilometres, taken to be a circle."""
    plane = Plane(area)
    flat, sites, ranges = plane.flat(area), towers[:, :2] * plane.km_per_degree, towers[:, 2]
    shapely.prepare(flat)
    is_inside = np.asarray(shapely.intersects_xy(flat, sites[:, 0], sites[:, 1]))
    gaps = np.zeros(len(sites))
    gaps[~is_inside] = shapely.length(shapely.shortest_line(flat, shapely.points(sites[~is_inside])))
    is_touching = gaps <= ranges
    return Methods(*(_reach(flat, sites[on], ranges[on], plane) for on in (is_inside, is_touching)))


def _reach(
    area: BaseGeometry, sites: NDArray[np.float64], ranges: NDArray[np.float64], plane: Plane
) -> Reach:
    drawn = _thinned(sites, ranges)
    heard = shapely.union_all(shapely.buffer(shapely.points(sites[drawn]), ranges[drawn], quad_segs=8))
    over, under = heard.difference(area), area.difference(heard)
    return Reach(
        sites=sites / plane.km_per_degree,
        over=plane.degrees(over),
        under=plane.degrees(under),
        over_km2=over.area,
        under_km2=under.area,
        under_share=under.area / area.area if area.area else 0,
    )


def _thinned(sites: NDArray[np.float64], ranges: NDArray[np.float64]) -> NDArray[np.intp]:
    longest_first = np.argsort(-ranges)
    if len(sites) <= _MOST_DRAWN:
        return longest_first
    side = max(np.ptp(sites, axis=0).max() / _SQUARES_ACROSS, 0.001)
    _, firsts = np.unique(sites[longest_first] // side, axis=0, return_index=True)
    return longest_first[firsts]
