"""Reading the guides."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.templatetags.static import static
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from markdown_it import MarkdownIt

from tocsin.directory.models import Role

FOLDER = Path(__file__).with_name("guides")
NAMES = ("start", *reversed(Role.values), "questions", "security")

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_PICTURE = re.compile(r"^!\[(.+)]\((.+)\)$", re.MULTILINE)


class Picture(NamedTuple):
    description: str
    url: str


class Section(NamedTuple):
    anchor: str
    title: str
    html: SafeString
    picture: Picture | None


class Guide(NamedTuple):
    name: str
    title: str
    summary: str
    sections: list[Section]


@cache
def guides() -> dict[str, Guide]:
    return {name: _read(name) for name in NAMES}


def _read(name: str) -> Guide:
    head, *parts = (FOLDER / f"{name}.md").read_text(encoding="utf-8").split("\n## ")
    title, _, summary = head.removeprefix("# ").partition("\n")
    return Guide(name, title, summary.strip(), [_section(name, part) for part in parts])


def _section(guide: str, text: str) -> Section:
    title, _, body = text.partition("\n")
    found = _PICTURE.search(body)
    picture = Picture(found[1], static(f"tocsin/help/{found[2]}")) if found else None
    html = mark_safe(_MARKDOWN.render(_PICTURE.sub("", body)))
    return Section(f"{guide}-{slugify(title)}", title, html, picture)
