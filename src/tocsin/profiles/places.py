"""A profile's `places.csv`: named areas that a hub gets with it."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tocsin import cap
from tocsin.errors import Problem
from tocsin.profiles import files
from tocsin.readers import tables
from tocsin.readers.choices import NeedsChoice

if TYPE_CHECKING:
    from tocsin.profiles import Profile

_TRANSLATED = "name:"


class Place(files.Table):
    scheme: files.Text
    code: files.Text
    parent: str = ""
    name: files.Text
    names: dict[files.Language, files.Text] = {}

    def is_called(self, words: str) -> bool:
        wanted = words.casefold().split()
        return any(name.casefold().split() == wanted for name in (self.name, *self.names.values()))


def unless_named(
    profile: "Profile", alert: cap.Alert, findings: Iterable[cap.Finding]
) -> tuple[cap.Finding, ...]:
    """CAP's findings, less the advice to add a shape to an area that names one of the profile's places."""
    try:
        known = profile.places
    except Problem:  # Reported at start. It must not keep an alert from being read.
        known = []
    areas = {
        f"/alert/info[{block}]/area[{number}]": area.description
        for block, info in enumerate(alert.infos if known else (), 1)
        for number, area in enumerate(info.areas, 1)
    }

    def is_needless(finding: cap.Finding) -> bool:
        name = areas.get(finding.path) if finding.code == "area-words-only" else None
        return name is not None and sum(place.is_called(name) for place in known) == 1

    return tuple(finding for finding in findings if not is_needless(finding))


def read(file: Path) -> list[Place]:
    try:
        content = file.read_bytes()
        headings = tables.glance(content, tables.Layout({"code": ()}, key="code")).headings
        columns = dict.fromkeys(map(_column, filter(None, headings)), ())
        rows = list(tables.read(content, tables.Layout(columns, key="code")).rows)
    except (OSError, Problem) as error:
        raise Problem(f"{file}: {error.cause if isinstance(error, NeedsChoice) else error}") from error
    if slipped := next((row for row in rows if row.fault), None):
        raise Problem(f"{file}, line {slipped.number}: {slipped.fault}")
    return [_place(row.values, Path(f"{file}, line {row.number}")) for row in rows]


def _column(heading: str) -> str:
    """A language's tag keeps its capitals."""
    name, colon, tag = heading.partition(":")
    return f"{name.strip().lower()}{colon}{tag.strip()}"


def _place(row: dict[str, str], where: Path) -> Place:
    plain = {key: text for key, text in row.items() if not key.startswith(_TRANSLATED)}
    names = {key.removeprefix(_TRANSLATED): text for key, text in row.items() if text and key not in plain}
    return files.build(Place, {**plain, "names": names}, where)
