"""Feeds of CAP: RSS, Atom, EDXL-DE, or alerts with no feed around them."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from urllib.parse import urljoin

from tocsin import cap
from tocsin.cap.report import Element, local_name
from tocsin.errors import Problem
from tocsin.profiles import Profile
from tocsin.watch.reading import alerts, markup
from tocsin.watch.reading.report import Report, cause_of, digest, each

_CAP_TYPES = ("cap+xml", "common-alerting-protocol")
_ESCAPED_ALERT = re.compile(r"(<\?xml[^>]*>\s*)?(<(\w+:)?alert[\s>].*)", re.DOTALL)


def read(body: bytes, url: str, profile: Profile) -> list[Report]:
    return each_entry(body, lambda entry: _read_entry(entry, url, profile))


def each_entry(body: bytes, read_entry: Callable[[Element], Iterable[Report]]) -> list[Report]:
    def read_sound(entry: Element | markup.Broken) -> list[Report]:
        if isinstance(entry, markup.Broken):
            raise entry
        return list(read_entry(entry))

    return each(
        markup.entries(body),
        read_sound,
        lambda entry: digest(entry.raw if isinstance(entry, markup.Broken) else markup.standalone(entry)),
    )


def _read_entry(entry: Element, url: str, profile: Profile) -> Iterator[Report]:
    embedded = list(_embedded(entry))
    for xml in embedded:
        try:
            report = alerts.read(xml, profile)
            alerts.check_envelope(_envelope_status(entry), report.status)
        except Problem as problem:
            if local_name(entry) not in ("entry", "item"):
                raise
            report = _summary(entry, url).but(fault=f"Its alert cannot be read. {cause_of(problem)}")
        yield report
    if not embedded:
        yield _summary(entry, url)


def _embedded(entry: Element) -> Iterator[bytes]:
    yield from map(markup.standalone, entry.iter("{*}alert"))
    if escaped := _ESCAPED_ALERT.match(markup.text(entry, "content", "encoded", "description")):
        yield escaped[2].encode()
    for attached in entry.iterfind("{*}nonXMLContent"):
        if _is_cap(markup.text(attached, "mimeType")) and (encoded := markup.text(attached, "contentData")):
            yield base64.b64decode(encoded)


def _envelope_status(entry: Element) -> str:
    root = entry.getroottree().getroot()
    # A search that finds nothing passes every entry, and is made for each.
    return (
        "" if local_name(root) in ("feed", "alerts") else markup.text(root, "distributionStatus").capitalize()
    )


def _summary(entry: Element, url: str) -> Report:
    """What the feed itself says, which serves until the linked alert is fetched."""
    links = [(kind, urljoin(url, target)) for kind, target in _links(entry) if target]
    typed = (link for kind, link in links if _is_cap(kind))
    untyped = (link for kind, link in links if not kind or ("xml" in kind and "html" not in kind))
    link = next(typed, "") or next(untyped, "")
    title = markup.plain(markup.text(entry, "title", "contentDescription"))
    text = markup.plain(markup.text(entry, "summary", "description", "content"))
    if not (title or text or link):
        raise Problem("It has no title, no link and no alert.")
    lat, lon = markup.position(entry)
    severity, status = (markup.text(entry, name).capitalize() for name in ("severity", "status"))
    categories = {category.get("label"): category.get("term") for category in entry.iterfind("{*}category")}
    place = markup.text(entry, "areaDesc", "area/{*}areaDesc")
    magnitude = re.search(r"\d{1,2}\.\d+", categories.get("Magnitude") or "") or re.search(
        r"(?<=^M )\d\.\d", title
    )
    return Report(
        key=markup.text(entry, "id", "guid") or link or title or digest(text),
        title=title or text or link,
        text=text,
        event=markup.text(entry, "event"),
        severity=cap.Severity(severity) if severity in set(cap.Severity) else cap.Severity.UNKNOWN,
        status=cap.Status(status) if status in set(cap.Status) else cap.Status.ACTUAL,
        is_over=markup.text(entry, "msgType") == cap.MsgType.CANCEL,
        magnitude=float(magnitude[0]) if magnitude else None,
        place=place,
        lat=lat,
        lon=lon,
        areas=_areas(entry, place),
        issued_at=markup.moment(entry, "updated", "sent", "pubDate", "published", "date"),
        expires_at=markup.moment(entry, "expires"),
        web=next((link for kind, link in links if "html" in kind), ""),
        link=link,
    )


def _links(entry: Element) -> Iterator[tuple[str, str]]:
    """Each with its media type."""
    for link in entry.iterchildren("{*}link", "{*}enclosure"):
        if link.get("rel") not in ("self", "replies", "edit", "license") or _is_cap(link.get("type", "")):
            yield link.get("type", ""), (link.get("href") or link.get("url") or markup.words(link)).strip()
    for attached in entry.iterfind("{*}nonXMLContent"):
        yield markup.text(attached, "mimeType"), markup.text(attached, "uri")


def _areas(entry: Element, place: str) -> tuple[cap.Area, ...]:
    polygons: list[cap.Polygon] = []
    for element in entry.iter("{*}polygon"):
        with suppress(ValueError):
            if (points := markup.points(element)) and all(abs(n) <= 360 for point in points for n in point):
                polygons.append(cap.Polygon(points))
    # The US weather service lists many codes in one value.
    geocodes = tuple(
        cap.NamedValue(markup.words(name), code)
        for geocode in entry.iter("{*}geocode")
        for name, value in zip(geocode.iterfind("{*}valueName"), geocode.iterfind("{*}value"), strict=False)
        for code in markup.words(value).split()
    )
    area = cap.Area(description=place, polygons=tuple(polygons), geocodes=geocodes)
    return (area,) if polygons or geocodes else ()


def _is_cap(media_type: str) -> bool:
    return any(known in media_type.lower() for known in _CAP_TYPES)
