"""The Global Disaster Alert and Coordination System's RSS."""

import re

from tocsin import cap
from tocsin.cap.report import Element
from tocsin.errors import Problem
from tocsin.watch.reading import feeds, markup
from tocsin.watch.reading.report import COLOURS, Report

_EVENTS = {
    "EQ": "Earthquake",
    "TC": "Tropical cyclone",
    "FL": "Flood",
    "VO": "Volcano",
    "DR": "Drought",
    "WF": "Wildfire",
    "TS": "Tsunami",
}


def read(body: bytes) -> list[Report]:
    reports = feeds.each_entry(body, _read_item)
    if reports and all(report.fault for report in reports):
        raise Problem(f"No entry is a GDACS event. {reports[0].fault}")
    return reports


def _read_item(item: Element) -> list[Report]:
    code, number = markup.text(item, "eventtype"), markup.text(item, "eventid")
    if not (code and number):
        raise Problem("It has no gdacs:eventtype or no gdacs:eventid.")
    colour, (lat, lon) = markup.text(item, "alertlevel"), markup.position(item)
    # A flood's "magnitude" is on a scale of its own, and has no unit.
    size = item.find("{*}severity[@unit='M']")
    depth = re.search(r"Depth:\s*(\d+(?:\.\d+)?)", markup.text(item, "severity"))
    report = Report(
        key=code + number,
        title=markup.text(item, "title") or f"{colour} {_EVENTS.get(code, code)}",
        text=markup.plain(markup.text(item, "description")),
        event=_EVENTS.get(code, code),
        severity=COLOURS.get(colour.lower(), cap.Severity.UNKNOWN),
        level=colour,
        is_over=markup.text(item, "iscurrent").lower() == "false",
        magnitude=float(value) if size is not None and (value := size.get("value")) else None,
        depth_km=float(depth[1]) if depth else None,
        place=markup.text(item, "country"),
        lat=lat,
        lon=lon,
        happened_at=markup.moment(item, "fromdate"),
        issued_at=markup.moment(item, "pubDate", "todate"),
        web=markup.text(item, "link"),
    )
    return [report]
