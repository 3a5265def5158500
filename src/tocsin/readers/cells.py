"""What spreadsheets do to a value, and how to keep them from running one."""

import csv
import io
import re
from collections.abc import Iterable

from tocsin.errors import Problem

LIST_SEPARATOR = "|"

_ROUNDED = re.compile(r"[+-]?\d([.,]\d+)?[eE]\+\d+")
_ZERO_DECIMALS = re.compile(r"(\d{5,})[.,]00?")
_FORMULA = re.compile(r"'*\s*[=+\-@]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_FAILED = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!")
)
_LONGEST_QUOTE = 80


def refuse_rounded(text: str) -> None:
    if _ROUNDED.fullmatch(text):
        raise Problem(
            f'"{text}" was rounded by a spreadsheet, and its last digits are lost. '
            "Format the column as text and enter it again."
        )


def has_failed(text: str) -> bool:
    """What a formula leaves when it fails, or a column that was too narrow."""
    return text in _FAILED or (len(text) > 3 and not text.strip("#"))


def without_zero_decimals(text: str) -> str:
    """771234567.0 is a run of digits that passed through a column of numbers."""
    whole = _ZERO_DECIMALS.fullmatch(text)
    return whole[1] if whole else text


def escape(text: str) -> str:
    """An apostrophe makes a spreadsheet show what it would otherwise run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unescape(text: str) -> str:
    """Undoes `escape`, and the ="007" with which other programs protect leading zeros."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    if text.startswith('="') and (protected := _TEXT_FORMULA.fullmatch(text)):
        return protected[1]
    return text


def as_csv(rows: Iterable[Iterable[object]], *, quote_all: bool = False) -> str:
    """Free text needs `quote_all`: a carriage return by itself is otherwise left bare, and begins a row."""
    text = io.StringIO()
    csv.writer(
        text, lineterminator="\n", quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    ).writerows(rows)
    return text.getvalue()


def split(text: str) -> list[str]:
    return [item for part in text.split(LIST_SEPARATOR) if (item := part.strip())]


def quoted(text: str) -> str:
    """A value as an error message shows it: short, and on one line."""
    line = " ".join(text[: _LONGEST_QUOTE + 1].split())
    return f'"{line[:_LONGEST_QUOTE]}..."' if len(text) > _LONGEST_QUOTE else f'"{line}"'
