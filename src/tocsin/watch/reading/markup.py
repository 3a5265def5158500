"""Taking XML feeds apart, even when one entry is not well formed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from datetime import datetime
from email.utils import parsedate_to_datetime
from itertools import islice

from lxml import etree, html

from tocsin import cap
from tocsin.cap import document
from tocsin.cap.decoding import to_utf8
from tocsin.cap.report import Element, Report, local_name
from tocsin.errors import Problem
from tocsin.watch.reading.report import MOST_ENTRIES, cause_of

_ROOTS = {"feed", "rss", "RDF", "EDXLDistribution", "alerts", "alert"}
_ENTRIES = ("entry", "item", "contentObject", "alert")
_OPENING = re.compile(rb"<((?:[\w.-]{1,40}:)?(?:entry|item|contentObject|alert))[\s>]")
_NAMESPACE = re.compile(rb"""\s(xmlns(?::[\w.-]+)?)\s*=\s*("[^"<]*"|'[^'<]*')""")
_LONGEST_OPENING = 20_000  # Its namespaces are parsed again with each entry of a broken feed.
_OF_A_DOCUMENT = {"xml-dtd", "schema-root", "too-large"}


class Broken(Problem):
    """An entry that is not XML."""

    def __init__(self, raw: bytes, cause: str) -> None:
        super().__init__(cause)
        self.raw = raw


def entries(body: bytes) -> list[Element | Broken]:
    try:
        root = _parse(body)
    except cap.CapError as error:
        if error.findings[0].code not in _OF_A_DOCUMENT and (
            saved := list(islice(_one_by_one(body, cause_of(error)), MOST_ENTRIES + 1))
        ):
            return saved
        if error.findings[0].code == "schema-root":
            raise Problem("This is a web page, not a feed.") from None
        raise Problem(
            f"The feed cannot be read. {cause_of(error).removesuffix(' Send a CAP alert in XML.')}"
        ) from None
    if local_name(root) not in _ROOTS:
        raise Problem(f"This is not RSS, Atom, EDXL-DE or CAP: its root is <{local_name(root)}>.")
    return list(_outermost(root))


def standalone(element: Element) -> bytes:
    """A copy leaves behind the feed's namespaces, which an alert's signer never saw."""
    return etree.tostring(deepcopy(element), encoding="UTF-8", xml_declaration=True, with_tail=False)


def text(parent: Element, *names: str) -> str:
    """That of the first of these children that has any, in whatever namespace."""
    found = (words(child) for name in names for child in parent.iterfind(f"{{*}}{name}"))
    return next(filter(None, found), "")


def words(element: Element) -> str:
    return str(element.xpath("string()")).strip()


def plain(markup: str) -> str:
    """The words of text that may be HTML."""
    if "<" not in markup and "&" not in markup:
        return markup
    with suppress(etree.LxmlError, ValueError):
        tree = html.fragment_fromstring(markup, create_parent="div")
        etree.strip_elements(tree, "script", "style", with_tail=False)
        for element in tree.iter("br", "p", "div", "li", "tr"):
            element.tail = "\n" + (element.tail or "")
        return str(tree.text_content())
    return markup


def moment(parent: Element, *names: str) -> datetime | None:
    """A time with no zone could be any of a day's, so it counts as none."""
    for name in names:
        for parse in (datetime.fromisoformat, parsedate_to_datetime):
            with suppress(ValueError, OverflowError):
                if (found := parse(text(parent, name).replace(" -0000", " +0000"))).tzinfo:
                    return found
    return None


def points(element: Element) -> tuple[cap.Point, ...]:
    numbers = [float(word) for word in words(element).replace(",", " ").split()]
    return tuple(map(cap.Point, numbers[::2], numbers[1::2]))


def position(entry: Element) -> tuple[float | None, float | None]:
    """From GeoRSS, or the W3C's vocabulary."""
    with suppress(ValueError):
        lat, lon = (
            text(entry, "point")
            or f"{text(entry, 'lat', 'Point/{*}lat')} {text(entry, 'long', 'Point/{*}long')}"
        ).split()
        if abs(float(lat)) <= 90 and abs(float(lon)) <= 180:
            return float(lat), float(lon)
    return None, None


def _parse(xml: bytes) -> Element:
    return document.parse_any(xml, Report(), verbatim=True)


def _outermost(root: Element) -> Iterator[Element]:
    walk = etree.iterwalk(root, events=("start",))
    for _, element in walk:
        if local_name(element) in _ENTRIES:
            walk.skip_subtree()
            yield element


def _one_by_one(body: bytes, fault: str) -> Iterator[Element | Broken]:
    """Cuts the text at each entry, and parses the pieces under the feed's namespaces."""
    with suppress(cap.CapError):
        body = to_utf8(body, Report())
    # Out of its envelope, an exercise could not be told from the real thing.
    status = re.search(rb"distributionStatus>\s*(\w+)", body)
    if not (first := _OPENING.search(body)) or (status and status[1] != b"Actual"):
        return
    declared = dict(_NAMESPACE.findall(body[: min(first.start(), _LONGEST_OPENING)]))
    opening = b"<feed %s>" % b" ".join(b"%s=%s" % pair for pair in declared.items())
    tag = first[1]
    for rest in re.split(rb"<%s(?=[\s>])" % re.escape(tag), body)[1:]:
        inside, closing, _ = rest.partition(b"</%s>" % tag)
        raw = b"<" + tag + inside + closing
        # A wrong byte in a summary should not cost its link. An alert's own words are never altered.
        mended = raw if b"alert>" in raw else raw.decode(errors="replace").encode()
        try:
            yield _parse(opening + mended + b"</feed>")[0]
        except cap.CapError as error:
            cause = re.sub(r" at line \d+, column \d+", "", cause_of(error))
            yield Broken(raw, cause if closing else f"The entry has no end. {fault}")
