"""A forecast for a coast, as the blocks of one alert, and the people who read it."""

import csv
import io
import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from shapely import box

from tests.support.alerts import area, info
from tocsin.directory.area_import import import_areas
from tocsin.directory.recipient_import import import_recipients

ALL_CLEAR = {"event": "Tsunami All Clear", "responseType": "AllClear", "urgency": "Past", "severity": "Minor"}


def soon(minutes, zone=UTC):
    return (datetime.now(UTC) + timedelta(minutes=minutes)).astimezone(zone)


def clock(minutes):
    """That time on a Sri Lankan clock."""
    return f"{soon(minutes, ZoneInfo('Asia/Colombo')):%H:%M}"


def forecast(code, height, minutes, *, zone=UTC, **changes):
    arrival = soon(minutes, zone)
    measured = [("waveHeight", height), ("arrivalTime", arrival.isoformat(timespec="seconds"))]
    block = {"event": "Tsunami Warning", "onset": arrival, "parameters": measured} | changes
    return info(area(code.title(), codes=[code]), **block)


def ten_districts():
    """D0 to D9, called District 0 and in Spanish Distrito 0, side by side at 2-3 N from 70 E."""
    features = [
        {
            "type": "Feature",
            "properties": {"code": f"D{n}", "name": f"District {n}", "es": f"Distrito {n}"},
            "geometry": box(70 + n, 2, 71 + n, 3).__geo_interface__,
        }
        for n in range(10)
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    import_areas(content, scheme="TEST", code="code", name="name", names={"es": "es"}, actor="test")
    return area("The long coast", codes=[f"D{n}" for n in range(10)])


def enrol(**columns):
    text = io.StringIO()
    csv.writer(text).writerows([columns, columns.values()])
    return import_recipients(text.getvalue().encode(), actor="test")
