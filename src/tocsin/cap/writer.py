"""Writes CAP that is valid by the schema, or nothing."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal

from tocsin.cap import uris
from tocsin.cap.model import Alert, Reference, Unreadable
from tocsin.cap.references import format_reference
from tocsin.cap.report import Report, quoted, refusal
from tocsin.cap.schema import ALERT, NAMESPACES, WORD_SINCE, Field, Group, Kind, Version
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.cap.times import format_time
from tocsin.cap.values import LANGUAGE_TAG, choices, spellings

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPACE = re.compile(r"\s")


class _Unwritable(Exception):
    """Takes a finding's code and message."""


def write(alert: Alert, version: Literal["1.2", "1.1"] = "1.2") -> bytes:
    """The alert as UTF-8 XML. Raises CapError for what that version's schema cannot hold."""
    if version not in ("1.2", "1.1"):
        raise refusal("version", f'CAP {version} cannot be written. Ask for "1.2" or "1.1".')
    report = Report()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<alert xmlns="{NAMESPACES[version]}">',
        *_lines(alert, ALERT, "/alert", version, report),
        "</alert>\n",
    ]
    report.raise_if_refused()
    return "\n".join(lines).encode()


def _lines(holder: object, group: Group, path: str, version: Version, report: Report) -> Iterator[str]:
    indent = "  " * path.count("/")
    for field in group.fields:
        name, values = field.name, _values(holder, field)
        if field.required and not values:
            report.refuse("schema-missing", path, f"<{name}> is missing. Add one.")
        for number, value in enumerate(values, 1):
            place = f"{path}/{name}[{number}]" if field.repeats else f"{path}/{name}"
            if field.group:
                yield f"{indent}<{name}>"
                yield from _lines(value, field.group, place, version, report)
                yield f"{indent}</{name}>"
                continue
            try:
                yield f"{indent}<{name}>{_escape(_text(value, field, version))}</{name}>"
            except _Unwritable as fault:
                report.refuse(fault.args[0], place, fault.args[1])


def _values(holder: object, field: Field) -> tuple[Any, ...]:
    value = getattr(holder, field.attribute)
    if value is None or (not field.required and value in ("", ())):
        return ()
    return tuple(value) if field.repeats else (value,)


def _text(value: Any, field: Field, version: Version) -> str:
    if field.words:
        return _word(value, field, version)
    return _FORMATS.get(field.kind, str)(value)


def _escape(text: str) -> str:
    if found := NOT_XML.search(text):
        raise _Unwritable("schema-text", f"XML cannot hold the character U+{ord(found[0]):04X}. Remove it.")
    # A parser would turn a bare carriage return into a line feed.
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _word(word: str, field: Field, version: Version) -> str:
    if word not in spellings(field):
        raise _Unwritable("schema-value", f"{quoted(str(word))} is no {field.name}. Write {choices(field)}.")
    if WORD_SINCE.get(word, "1.0") > version:
        raise _Unwritable("schema-value", f"CAP {version} has no {word}. Remove it, or write CAP 1.2.")
    return str(word)


def _time(moment: datetime) -> str:
    if moment.utcoffset() is None:
        raise _Unwritable("schema-time", f"The time {moment} has no time zone. Give it one.")
    return format_time(moment)


def _language(tag: str) -> str:
    if not LANGUAGE_TAG.fullmatch(tag):
        raise _Unwritable("schema-language", f"{quoted(tag)} is no language tag. Write one like si or en-GB.")
    return tag


def _uri(link: str) -> str:
    if not uris.is_uri(link.strip()):
        raise _Unwritable("schema-uri", f"{quoted(link)} is no link. Write one like https://example.org/.")
    return link.strip()


def _size(size: int) -> str:
    if size != int(size):
        raise _Unwritable("schema-number", f"{size} is no size. Write a whole number of bytes.")
    return str(int(size))


def _feet(feet: Decimal) -> str:
    number = Decimal(str(feet))
    if not number.is_finite():
        raise _Unwritable("schema-number", f"{feet} is no height. Write a number of feet.")
    return f"{number:f}"


def _list(entries: tuple[str, ...]) -> str:
    for entry in entries:
        if '"' in entry and _SPACE.search(entry):
            raise _Unwritable("list-entry", f"{quoted(entry)} has both a space and a quote mark. Remove one.")
    return " ".join(f'"{entry}"' if _SPACE.search(entry) else entry for entry in entries)


def _references(references: tuple[Reference | Unreadable, ...]) -> str:
    for reference in references:
        if isinstance(reference, Reference):
            _time(reference.sent)
    return " ".join(map(format_reference, references))


_FORMATS: dict[Kind, Callable[[Any], str]] = {
    "time": _time,
    "language": _language,
    "uri": _uri,
    "size": _size,
    "feet": _feet,
    "list": _list,
    "references": _references,
    "polygon": format_polygon,
    "circle": format_circle,
}
