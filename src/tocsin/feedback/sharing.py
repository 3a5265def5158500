"""Sharing a report's figures out among the areas."""

from collections import Counter
from collections.abc import Mapping, Sequence

import shapely

from tocsin.directory.area_index import AreaIndex
from tocsin.directory.gazetteer import Gazetteer
from tocsin.feedback.models import Share
from tocsin.feedback.schema import Airing, Feedback, Tower

Place = int | None


def shares(said: Feedback, own_area: Place, index: AreaIndex) -> list[Share]:
    """A stated area takes all the SMS figures. Otherwise they go where the towers stand."""
    places = [own_area] * len(said.towers) if own_area else _places(said.towers)
    figures: dict[str, Mapping[Place, int]] = {
        "towers": Counter(places),
        "audience": _audiences(said.airings, own_area, index),
    }
    weights = _weights(said.towers, places) or {own_area: 1}
    if said.sms:
        for name in ("subscribers", "delivered", "failed"):
            figures[name] = _in_proportion(getattr(said.sms, name), weights)
    return [
        Share(
            area_id=place,
            estimated=bool(said.sms) and len(weights) > 1 and place in weights,
            **{name: counts.get(place, 0) for name, counts in figures.items()},
        )
        for place in {place for counts in figures.values() for place in counts}
    ]


def _places(towers: Sequence[Tower]) -> list[Place]:
    """The smallest area that each stands in."""
    places: list[Place] = [None] * len(towers)
    if towers:
        points = shapely.multipoints([(tower.lon, tower.lat) for tower in towers])
        gazetteer, tree = Gazetteer(), shapely.STRtree(shapely.get_parts(points))
        outlines = gazetteer.outlines(gazetteer.near(points))
        for place, outline in sorted(outlines.items(), key=lambda pair: (-pair[1].area, pair[0])):
            for position in tree.query(outline, "intersects"):
                places[position] = place
    return places


def _weights(towers: Sequence[Tower], places: Sequence[Place]) -> Counter[Place]:
    """By subscribers if every tower gives its own, and else by the number of towers."""
    weights = Counter[Place]()
    if all(tower.subscribers is not None for tower in towers):
        for tower, place in zip(towers, places, strict=True):
            weights[place] += tower.subscribers or 0
    return +weights or Counter(places)


def _in_proportion(total: int, weights: Mapping[Place, int]) -> dict[Place, int]:
    """Whole numbers that add up to the total: the largest remainders are rounded up."""
    whole = sum(weights.values())
    parts = {place: divmod(total * weight, whole) for place, weight in weights.items()}
    short = total - sum(share for share, _ in parts.values())
    raised = set(sorted(parts, key=lambda place: -parts[place][1])[:short])
    return {place: share + (place in raised) for place, (share, _) in parts.items()}


def _audiences(airings: Sequence[Airing], own_area: Place, index: AreaIndex) -> Counter[Place]:
    """A station's repeats reach much the same people, so only its largest audience counts."""
    by_station: dict[str, Counter[Place]] = {}
    for airing in airings:
        largest = by_station.setdefault(airing.station, Counter())
        place = index.find(airing.area) if airing.area else own_area
        largest[place] = max(largest[place], airing.audience or 0)
    return sum(by_station.values(), Counter())
