"""A map of areas, each shaded by a share, as SVG that prints."""

from collections.abc import Mapping, Sequence

import shapely
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from tocsin.geo import shapes
from tocsin.reports.atlas import Atlas
from tocsin.web.console import charts
from tocsin.web.console.panels.sketches import SIZE, Sketch

_STEPS = 5
_MOST_AREAS = 1500

# A name, a latitude, a longitude and a radius in kilometres.
Ring = tuple[str, float, float, float]


def drawn(
    title: object, shares: Mapping[int, float | None], atlas: Atlas, rings: Sequence[Ring] = ()
) -> SafeString | str:
    """Nothing if the areas have no outlines or are too many to tell apart. The table has the figures."""
    outlines = atlas.gazetteer.outlines(shares) if len(shares) <= _MOST_AREAS else {}
    circles = [(name, shapes.circle(lat, lon, km)) for name, lat, lon, km in rings]
    if not (shown := [*outlines.values(), *(circle for _, circle in circles)]):
        return ""
    sketch = Sketch(*shown)
    around = atlas.gazetteer.outlines(atlas.gazetteer.with_ancestors(outlines) - outlines.keys())
    frame = shapely.box(*shapely.total_bounds(shown)).buffer(sketch.km_across / 50)
    behind = [shapely.clip_by_rect(outline, *frame.bounds) for outline in around.values()]
    areas = [
        {
            "path": sketch.path(outline),
            "step": None if (share := shares[place]) is None else min(int(share * _STEPS), _STEPS - 1),
            "tip": atlas.names[place] + ("" if share is None else f": {charts.percent(share)}"),
        }
        for place, outline in sorted(outlines.items(), key=lambda pair: -pair[1].area)
    ]
    context = {
        "title": title,
        "size": SIZE,
        "behind": [sketch.path(outline) for outline in behind if not outline.is_empty],
        "areas": areas,
        "rings": [(name, sketch.path(circle)) for name, circle in circles],
        "steps": [f"{100 * n // _STEPS}–{100 * (n + 1) // _STEPS}%" for n in range(_STEPS)],
        "is_shaded": any(area["step"] is not None for area in areas),
    }
    return render_to_string("console/reports/_map.html", context)
