"""What drills have shown of each area."""

from collections import defaultdict
from statistics import fmean

from tocsin.drills import trends
from tocsin.drills.models import Score
from tocsin.reports.atlas import Atlas
from tocsin.reports.selection import Selection


def by_area(selection: Selection, atlas: Atlas) -> dict[int, tuple[int, float]]:
    """How many drills its villages took part in, and their mean reliability. A quick mistake is worth 0."""
    found = trends.scores(selection.viewer, Score.Of.VILLAGE, selection.since, selection.until)
    rows = list(found.values_list("drill", "reliability", "area", "lon", "lat", "is_misunderstood"))
    located = atlas.locator()([row[3] for row in rows], [row[4] for row in rows]) if rows else []
    drills, figures = defaultdict[int, set[int]](set), defaultdict[int, list[float]](list)
    for (drill, reliability, area, *_, is_misunderstood), around in zip(rows, located, strict=True):
        for place in {*atlas.line(area), *atlas.line(around)}:
            drills[place].add(drill)
            figures[place].append(0 if is_misunderstood else reliability or 0)
    return {place: (len(drills[place]), fmean(figures[place])) for place in drills}
