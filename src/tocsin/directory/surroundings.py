"""Roughly where the hub works, to notice coordinates that have changed places or lost a sign."""

import re
from collections.abc import Iterator
from importlib.resources import files
from itertools import product

from django.db.models import Max, Min

from tocsin.directory.models import Area, Hub
from tocsin.errors import Problem

_CELL_DEGREES = 5
_CELLS_AROUND_AREA = 1
_CELLS_AROUND_CITY = 4  # One city may stand for a country as wide as India.
_CELLS_OF_DOUBT = 2  # A neighbouring country is never called a mistake.
_SETTLED_SOUTH, _SETTLED_NORTH = -56, 72
_MARGIN_DEGREES = 1

_ZONE_CITY = re.compile(r"^(\w\w)\t([+-]\d\d)\d+([+-]\d\d\d)\d+\t", re.MULTILINE)

Cell = tuple[int, int]


class Surroundings:
    """The ground near the imported areas and the hub's country, on a coarse grid."""

    def __init__(self) -> None:
        corners = Area.objects.exclude(south=None).values_list("south", "west")
        self._box = Area.objects.aggregate(s=Min("south"), w=Min("west"), n=Max("north"), e=Max("east"))
        areas = {_cell(lat or 0, lon or 0) for lat, lon in corners}
        cities = set(_cities(Hub.get().country))
        self._near_areas = _grown(areas, _CELLS_AROUND_AREA)
        self._near = self._near_areas | _grown(cities, _CELLS_AROUND_CITY)
        self._plausible = _grown(self._near, _CELLS_OF_DOUBT)

    def check(self, lat: float, lon: float) -> None:
        if lat == lon == 0:
            raise Problem(
                "The position 0, 0 is in the open sea. Leave lat and lon empty when they are not known."
            )
        if self.looks_swapped(lat, lon):
            raise Problem(f"lat {lat:g} and lon {lon:g} look swapped: that is far from here.")
        if _cell(lat, lon) not in self._plausible:
            for north, east in ((lat, -lon), (-lat, lon), (-lat, -lon)):
                if _cell(north, east) in self._near_areas:
                    raise Problem(
                        f"lat {lat:g} and lon {lon:g} are far from here, but {north:g}, {east:g} is not. "
                        "South and west need a minus sign."
                    )

    def is_beyond(self, lat: float, lon: float) -> bool:
        """Whether a position is well outside the box around all the areas, if there are any."""
        box, margin = self._box, _MARGIN_DEGREES
        return box["s"] is not None and not (
            box["s"] - margin <= lat <= box["n"] + margin and box["w"] - margin <= lon <= box["e"] + margin
        )

    def looks_swapped(self, lat: float, lon: float) -> bool:
        """True for a position that is far away as written and close by the other way round."""
        if _cell(lat, lon) in self._plausible:
            return False
        # The country is known so roughly that it counts only against latitudes where hardly anyone lives.
        near = self._near_areas if _SETTLED_SOUTH < lat < _SETTLED_NORTH else self._near
        return _cell(lon, lat) in near


def _cities(country: str) -> Iterator[Cell]:
    """The time zone database places at least one city in every country."""
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text("utf-8")
    return (_cell(int(lat), int(lon)) for code, lat, lon in _ZONE_CITY.findall(table) if code == country)


def _cell(lat: float, lon: float) -> Cell:
    return int(lat // _CELL_DEGREES), int(lon // _CELL_DEGREES)


def _grown(cells: set[Cell], by: int) -> set[Cell]:
    steps = list(product(range(-by, by + 1), repeat=2))
    return {(row + down, column + across) for row, column in cells for down, across in steps}
