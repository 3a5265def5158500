"""A picture of the ground that an alert covers, among the places around it."""

import io
import math

import shapely
from django.utils.translation import gettext as _
from PIL import Image, ImageDraw, ImageFont
from shapely.geometry.base import BaseGeometry

from tocsin.alerts import footprints
from tocsin.directory.gazetteer import Gazetteer
from tocsin.errors import Problem
from tocsin.geo import relations
from tocsin.geo.relations import KM_PER_DEGREE

_WIDTH, _HEIGHT = 1600, 1200  # Halved at the end, which smooths the lines.
_MARGIN = 1.7
_LEAST_DEGREES = 0.05
_MOST_PLACES, _MOST_LABELS = 800, 40
_SEA, _LAND, _BORDER, _INK, _WARNED = "#dce7ef", "#fbfaf6", "#8793a0", "#16202a", "#d9730d"


def draw(footprint: BaseGeometry) -> bytes:
    """As a PNG."""
    if footprint.is_empty:
        raise Problem(_("Choose or draw an area first."))
    canvas, gazetteer = _Canvas(footprint), Gazetteer()
    outlines = gazetteer.outlines(gazetteer.near(canvas.view))
    places = sorted(outlines, key=lambda place: -outlines[place].area)[:_MOST_PLACES]
    for place in places:
        canvas.fill(outlines[place], _LAND)
    # Larger places are surveyed apart, so their borders would double those of the smaller.
    smallest = footprints.smallest_places(gazetteer, set(places))
    for place in smallest:
        canvas.trace(outlines[place], _BORDER, 2)
    canvas.shade(footprint)
    warned = (p for p in places if relations.overlaps(footprint, outlines[p], relations.DRAWN))
    for place in [p for p in warned if p in smallest][:_MOST_LABELS]:
        canvas.label(outlines[place].representative_point(), gazetteer.name(place))
    canvas.scale_bar()
    file = io.BytesIO()
    canvas.image.reduce(2).save(file, "PNG")
    return file.getvalue()


class _Canvas:
    def __init__(self, subject: BaseGeometry) -> None:
        west, south, east, north = subject.bounds
        lon, lat = (west + east) / 2, (south + north) / 2
        squeeze = max(math.cos(math.radians(lat)), 0.1)
        self._high = _MARGIN * max(north - south, (east - west) * squeeze * _HEIGHT / _WIDTH, _LEAST_DEGREES)
        self._wide = self._high * _WIDTH / _HEIGHT / squeeze
        self._west, self._north = lon - self._wide / 2, lat + self._high / 2
        self.view = shapely.box(self._west, self._north - self._high, self._west + self._wide, self._north)
        self.image = Image.new("RGB", (_WIDTH, _HEIGHT), _SEA)
        self._pen = ImageDraw.Draw(self.image)
        self._font = ImageFont.load_default(28)
        self._labelled: list[BaseGeometry] = []

    def fill(self, shape: BaseGeometry, colour: str) -> None:
        for polygon in self._polygons(shape):
            self._pen.polygon(self._pixels(polygon.exterior), fill=colour)

    def trace(self, shape: BaseGeometry, colour: str, width: int) -> None:
        for ring in shapely.get_rings(self._polygons(shape)):
            self._pen.line(self._pixels(ring), fill=colour, width=width, joint="curve")

    def shade(self, shape: BaseGeometry) -> None:
        pixel = self._high / _HEIGHT
        # A circle of no radius would not show.
        shape = shape.buffer(12 * pixel) if shape.area == 0 else shape
        mask = Image.new("L", self.image.size)
        pen = ImageDraw.Draw(mask)
        for polygon in sorted(self._polygons(shape), key=lambda p: -shapely.Polygon(p.exterior).area):
            pen.polygon(self._pixels(polygon.exterior), fill=110)
            for hole in polygon.interiors:
                pen.polygon(self._pixels(hole), fill=0)
        self.image.paste(_WARNED, mask=mask)
        self.trace(shape, _WARNED, 5)

    def label(self, at: BaseGeometry, name: str) -> None:
        position = self._pixels(at)[0]
        box = shapely.box(*self._pen.textbbox(position, name, self._font, anchor="mm", stroke_width=8))
        # Pillow's own font has only the Latin script.
        if name.isascii() and not any(box.intersects(other) for other in self._labelled):
            self._labelled.append(box)
            self._pen.text(position, name, _INK, self._font, anchor="mm", stroke_width=3, stroke_fill=_LAND)

    def scale_bar(self) -> None:
        km_per_pixel = self._high * KM_PER_DEGREE / _HEIGHT
        km = 10 ** math.floor(math.log10(km_per_pixel * _WIDTH / 3))
        self._pen.line([(40, _HEIGHT - 40), (40 + km / km_per_pixel, _HEIGHT - 40)], fill=_INK, width=6)
        self._pen.text((40, _HEIGHT - 52), f"{km} km", _INK, self._font, anchor="ls")

    def _polygons(self, shape: BaseGeometry) -> list[shapely.Polygon]:
        parts = shapely.get_parts(shape.simplify(self._high / _HEIGHT))
        return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]

    def _pixels(self, shape: BaseGeometry) -> list[tuple[float, float]]:
        return [
            ((lon - self._west) / self._wide * _WIDTH, (self._north - lat) / self._high * _HEIGHT)
            for lon, lat in shapely.get_coordinates(shape).tolist()
        ]
