"""Outsiders' words, made fit for a database, a page and CAP."""

import re
from urllib.parse import urlsplit

LONGEST_LINE = 200
LONGEST_TEXT = 20_000
_LONGEST_LINK = 2000
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def passage(text: str, longest: int = LONGEST_TEXT) -> str:
    clean = _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n")).strip()
    return clean if len(clean) <= longest else f"{clean[: longest - 1]}…"


def line(text: str) -> str:
    return passage(" ".join(passage(text).split()), LONGEST_LINE)


def first_line(text: str) -> str:
    return text.partition("\n")[0].strip()


def link(url: str) -> str:
    """Only what is safe to click: a web address, or a path of the console."""
    try:
        is_safe = urlsplit(url).scheme in ("http", "https") or url.startswith("/console/")
    except ValueError:
        return ""
    return url if is_safe and url == passage(url, _LONGEST_LINK) else ""
