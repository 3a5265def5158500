"""Points in a tsunami centre's CAP bulletin, in either layout of the CAP-TSU profile.

1.0 packs place, value and position into a parameter's value. 1.1 puts the place in the parameter's name,
and its position in an <area> of that name.
"""

import csv
import re
from collections import defaultdict
from dataclasses import replace

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.directory.models import fold
from tocsin.errors import Problem
from tocsin.forecasts.points import Reading
from tocsin.forecasts.reading.values import Values, blaming
from tocsin.readers.cells import quoted

_NAME = re.compile(
    r"(?:predicted|observed)(ArrivalTime|WaveHeight)(?:\s*:\s*(.+))?", re.IGNORECASE | re.DOTALL
)
_METRES_THEN_FEET = re.compile(r"([\d.]+\s*m)\s+[\d.]+\s*ft")

Positions = dict[str, set[cap.Point]]


def from_bulletin(content: bytes, values: Values) -> Reading:
    if values.measures.magnitude.name != "waveHeight":
        raise Problem(_("A CAP-TSU bulletin forecasts a tsunami. Choose that hazard."))
    message = cap.read(
        content, timezone=values.zone, date_order=values.date_order, dialect=values.dialect
    ).alert
    if message.msg_type is cap.MsgType.CANCEL:
        raise Problem(_("This bulletin cancels a warning. It forecasts nothing."))
    reading, positions = Reading(is_practice=message.status is not cap.Status.ACTUAL), _positions(message)
    values = replace(values, unit="")  # The profile always writes its units.
    parameters = [parameter for info in message.infos for parameter in info.parameters]
    for number, (name, value) in enumerate(parameters, 1):
        if found := _NAME.fullmatch(name.strip()):
            with blaming(label := _("Parameter %d") % number, reading):
                place, text, lat, lon = _by_name(found[2], value, positions) if found[2] else _packed(value)
                height = _METRES_THEN_FEET.fullmatch(text)
                cells = (
                    (text, "") if found[1].lower() == "arrivaltime" else ("", height[1] if height else text)
                )
                reading.points.append(values.point(f"{label} ({place})", lat, lon, *cells))
    if not reading.points and not reading.faults:
        raise Problem(_("This alert gives no arrival times or wave heights in the manner of CAP-TSU."))
    return reading


def _packed(value: str) -> tuple[str, str, str, str]:
    try:
        place, text, lat, lon, *_rest = next(csv.reader([" ".join(value.split())], delimiter=";"))
    except (ValueError, csv.Error):
        raise Problem(_('%s is not in the form "place";value;latitude;longitude.') % quoted(value)) from None
    return place, text.strip(), lat, lon


def _by_name(name: str, value: str, positions: Positions) -> tuple[str, str, str, str]:
    place = name.strip().strip('"')
    if len(found := positions.get(fold(place), set())) != 1:
        raise Problem(_("The bulletin's areas do not give one position for %s.") % quoted(place))
    ((lat, lon),) = found
    return place, value.strip(), str(lat), str(lon)


def _positions(message: cap.Alert) -> Positions:
    positions: Positions = defaultdict(set)
    for area in (area for info in message.infos for area in info.areas):
        positions[fold(area.description)] |= {c.centre for c in area.circles if isinstance(c, cap.Circle)}
    return positions
