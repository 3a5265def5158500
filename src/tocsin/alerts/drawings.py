"""Areas made from shapes that an author draws, types or uploads, with the places that they touch."""

from typing import NamedTuple

import shapely
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import footprints, places
from tocsin.alerts.authority import Remit
from tocsin.alerts.sheets import model, values
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Area, Hub
from tocsin.errors import Problem
from tocsin.geo import relations, shapes
from tocsin.readers import boundaries
from tocsin.readers.choices import NeedsChoice

# A geocode warns its place whole. Past this many times the shape's size, that is the author's to ask for.
_VASTLY_LARGER = 10
_MOST_PLACES = 500
_MOST_FEATURES = 200
_NAMES_IN_A_NAME = 3


class Drawn(NamedTuple):
    areas: list[model.Area]
    notes: list[str]


def typed(text: str, agency: Agency) -> Drawn:
    """A polygon or a circle, in CAP's form."""
    drawing, survey = values.shape(text), _Survey(agency)
    if isinstance(drawing, cap.Circle):
        ground = shapes.circle(*drawing.centre, drawing.radius_km)
        area = model.Area(circles=[format_circle(drawing)])
    else:
        ground = shapes.mend(shapes.polygon(drawing.points))
        area = model.Area(polygons=[format_polygon(drawing)])
    return Drawn([survey.located(area, ground)], survey.notes)


def uploaded(content: bytes, agency: Agency) -> Drawn:
    """An area for each feature of a boundary file."""
    try:
        layer = boundaries.read(content)
    except NeedsChoice as doubt:
        raise Problem(f"{doubt.cause} {_('Export the one layer as GeoJSON, in WGS 84 and UTF-8.')}") from None
    features, survey, areas = layer.features, _Survey(agency), []
    survey.notes += layer.remarks
    if len(features) > _MOST_FEATURES:
        raise Problem(_("The file has more than %d features. Merge them first.") % _MOST_FEATURES)
    for feature in features:
        try:
            parts = shapely.get_parts(shapes.mend(feature.shape()))
        except Problem as problem:
            raise Problem(_("Feature %(n)d: %(why)s") % {"n": feature.number, "why": problem}) from None
        if any(part.interiors for part in parts):
            survey.note(
                _("CAP has no holes, so the holes in this file were filled. People in them are warned.")
            )
        filled = [shapely.Polygon(part.exterior) for part in parts]
        name = next((v for k, v in feature.properties.items() if k.lower() == "name" and v), "")
        area = model.Area(name=str(name), polygons=[_outline(polygon) for polygon in filled])
        areas.append(survey.located(area, shapes.union(filled)))
    return Drawn(areas, survey.notes)


def _outline(polygon: shapely.Polygon) -> str:
    points = shapely.get_coordinates(polygon).tolist()
    return format_polygon(cap.Polygon(tuple(cap.Point(lat, lon) for lon, lat in points)))


class _Survey:
    def __init__(self, agency: Agency) -> None:
        self.notes: list[str] = []
        self._gazetteer = Gazetteer()
        self._remit = Remit(agency, self._gazetteer)
        self._geocodes_widen = not Hub.get().profile.shape_alone

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def located(self, area: model.Area, ground: BaseGeometry) -> model.Area:
        touched = self._touched(ground)
        if not area.name:
            area.name, area.names = self._named(set(touched), ground)
        if len(touched) > _MOST_PLACES:
            self.note(_("The shape touches too many places to list. Only those inside it are warned."))
            return area
        directory = places.Directory(touched)
        listed = (directory.place(pk, self._caution(pk, outline, ground)) for pk, outline in touched.items())
        area.places = sorted(listed, key=lambda place: place.name)
        area.geocodes = [code for place in area.places if not place.caution for code in place.geocodes]
        return area

    def _touched(self, ground: BaseGeometry) -> dict[int, BaseGeometry]:
        shapely.prepare(ground)
        near = footprints.smallest_places(self._gazetteer, self._gazetteer.near(ground))
        return {pk: o for pk, o in near.items() if relations.overlaps(ground, o, relations.DRAWN)}

    def _caution(self, place: int, outline: BaseGeometry, ground: BaseGeometry) -> str:
        is_vast = self._geocodes_widen and outline.area > _VASTLY_LARGER * ground.area
        return places.caution(self._remit, place) or (_("much larger than the shape") if is_vast else "")

    def _named(self, touched: set[int], ground: BaseGeometry) -> tuple[str, dict[str, str]]:
        """After the places that it touches or, when they are many, those that hold them."""
        if not touched:
            centre = ground.representative_point()
            return f"{centre.y:.2f}, {centre.x:.2f}", {}
        parents = dict(Area.objects.exclude(parent=None).values_list("pk", "parent_id"))
        while len(touched) > _NAMES_IN_A_NAME and touched & parents.keys():
            touched = {parents.get(place, place) for place in touched}
        directory = places.Directory(touched)
        areas = sorted(map(directory.area, touched), key=lambda area: area.name)
        more = ["..."] if len(areas) > _NAMES_IN_A_NAME else []
        if more:
            self.note(_("The shape is named after only some of its places. Rename it under Details."))

        def name(language: str) -> str:
            names = (places.name_in(language, a.names, a.name) for a in areas[:_NAMES_IN_A_NAME])
            return ", ".join([*dict.fromkeys(names), *more])

        return name(""), {language: name(language) for area in areas for language in area.names}
