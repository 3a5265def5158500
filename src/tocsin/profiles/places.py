"""A profile's `places.csv`: named areas that a hub gets with it."""

import csv
from pathlib import Path

from tocsin.errors import Problem
from tocsin.profiles import files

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


def read(file: Path) -> list[Place]:
    try:
        rows = list(csv.DictReader(file.read_text("utf-8-sig").splitlines(), restkey="more", restval=""))
    except (OSError, UnicodeDecodeError, csv.Error) as error:
        raise Problem(f"{file} cannot be read as CSV in UTF-8: {error}.") from error
    return [_place(row, Path(f"{file}, line {line}")) for line, row in enumerate(rows, 2)]


def _place(row: dict[str, str], where: Path) -> Place:
    plain = {key: text for key, text in row.items() if not key.startswith(_TRANSLATED)}
    names = {key.removeprefix(_TRANSLATED): text for key, text in row.items() if text and key not in plain}
    return files.build(Place, {**plain, "names": names}, where)
