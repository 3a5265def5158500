"""Reads the placemarks of a KML file, as a stream. Its links are never followed."""

import re
from collections.abc import Mapping
from html import unescape
from itertools import chain
from typing import Any

import numpy as np
from lxml import etree

from tocsin.errors import Problem
from tocsin.readers import decoding
from tocsin.readers.boundaries import features
from tocsin.readers.boundaries.features import Feature, Layer, Ring
from tocsin.readers.choices import Choices, progress_of

_DECLARED = re.compile(rb"""\s*+<\?xml\s[^>]{0,200}?encoding\s*+=\s*+["']([\w.:-]{1,40})["']""")
_DECLARATION = re.compile(r"\A\s*+(<\?xml\s[^>]*+>)?")
_KINDS = ("Polygon", "Point", "LineString")
_TEXTS = ("name", "description", "value", "SimpleData", "coordinates")
_CELL = r"<t[dh][^<>]*+>([^<]*+)</t[dh]>\s*+"
_TABLE_ROW = re.compile(rf"<tr[^<>]*+>\s*+{_CELL}{_CELL}</tr>", re.IGNORECASE)
_AROUND_COMMA = re.compile(r"(?<!\s)\s++,\s*+|,\s++")
_PIECE = 2**16


def read(content: bytes, given: Choices) -> Layer:
    features.refuse_more(points=content.count(b",") // 3)
    declared = (found := _DECLARED.match(content)) and found[1].decode().lower()
    # A declaration of UTF-16 that could be read a byte at a time is wrong.
    encoding = given.get("encoding") or (declared if declared and not declared.startswith("utf") else None)
    text = decoding.checked(content, encoding, advice=decoding.NAME_THE_ENCODING)
    stream, placemarks, line = text.open(), _Placemarks(), 0
    target: Any = placemarks  # It has only those of a target's methods that it needs.
    parser = etree.XMLParser(target=target, resolve_entities=False, no_network=True, huge_tree=True)
    piece = _DECLARATION.sub(lambda start: "\n" * start[0].count("\n"), stream.read(_PIECE).lstrip("\ufeff"))
    try:
        while piece:
            parser.feed(piece)
            progress_of(given)("Reading lines", line := line + piece.count("\n"), text.lines)
            piece = stream.read(_PIECE)
        parser.close()
    except etree.XMLSyntaxError as error:
        raise Problem(f"The KML is not well-formed: {error.msg}.") from None
    return placemarks.finished()


class _Placemarks:
    """What the parser calls. Elements go by their local names, since KML has had four namespaces."""

    def __init__(self) -> None:
        self._layer, self._feature = Layer(), Feature(0, {})
        self._open: list[str] = []
        self._text: list[str] = []
        self._key, self._number, self._pins, self._has_links = "", 0, 0, False

    def doctype(self, *_declared: object) -> None:
        raise Problem("The KML has a DOCTYPE, which is not allowed. Take it out.")

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name = tag.rpartition("}")[2]
        if not self._open and name not in ("kml", "Document", "Folder", "Placemark"):
            raise Problem(f"This is XML, but not KML: it begins with <{name[:40]}>.")
        if len(self._open) == features.MOST_NESTING:
            raise Problem(f"Elements are nested more than {features.MOST_NESTING} deep.")
        self._open.append(name)
        self._has_links |= name == "NetworkLink"
        if name == "Placemark":
            self._number += 1
            self._feature = Feature(self._number, {"id": attributes["id"]} if "id" in attributes else {})
        elif name in _TEXTS or name == "Data":
            self._text, self._key = [], attributes.get("name", self._key)
        elif name in _KINDS and "Placemark" in self._open and self._feature.kind != "Polygon":
            self._feature.kind = name
        if name == "Polygon" and "Placemark" in self._open:
            self._feature.polygons.append([])

    def data(self, text: str) -> None:
        if self._open and self._open[-1] in _TEXTS:
            self._text.append(text)

    def end(self, _tag: str) -> None:
        name, properties = self._open.pop(), self._feature.properties
        if name == "Placemark":
            if self._feature.kind in ("Point", "LineString"):
                self._pins += 1
            else:
                self._layer.add(self._feature)
        elif name not in _TEXTS or "Placemark" not in self._open:
            return
        elif name == "coordinates":
            self._add_ring("".join(self._text))
        elif name in ("value", "SimpleData"):
            properties[self._key] = "".join(self._text)
        elif self._open[-1] == "Placemark":
            text = "".join(self._text)
            # ArcGIS writes a feature's attributes nowhere but in a table in its description.
            for key, value in _TABLE_ROW.findall(text) if name == "description" else ():
                properties.setdefault(unescape(key).strip(), unescape(value).replace("<Null>", ""))
            properties.setdefault(name, text)

    def close(self) -> None:
        return None

    def finished(self) -> Layer:
        if self._has_links:
            self._layer.remarks.append("The file links to others, which were not fetched.")
        if self._pins:
            self._layer.remarks.append(f"Pins and paths enclose no ground and were left out: {self._pins:,}.")
        return self._layer

    def _add_ring(self, text: str) -> None:
        if "Polygon" not in self._open or not self._feature.polygons:
            return
        rings = self._feature.polygons[-1]
        try:
            rings.insert(len(rings) if "innerBoundaryIs" in self._open else 0, _ring(text))
        except ValueError:
            self._feature.fault = (
                "Its coordinates are not in the form longitude,latitude with spaces between."
            )


def _ring(text: str) -> Ring:
    features.refuse_more(points=text.count(",") // 2)
    points = (found[0].split(",", 3) for found in re.finditer(r"\S+", _AROUND_COMMA.sub(",", text)))
    return np.fromiter(chain.from_iterable(map(_position, points)), dtype=np.float64).reshape(-1, 2)


def _position(numbers: list[str]) -> tuple[float, float]:
    if len(numbers) not in (2, 3):  # Four are a pair with decimal commas.
        raise ValueError("not a position")
    return float(numbers[0]), float(numbers[1])
