"""A profile's hazard files, and which of them an alert speaks of."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

from tocsin import cap
from tocsin.errors import Problem
from tocsin.profiles import files
from tocsin.profiles.hazards import Hazard, MessageType


class Catalogue:
    def __init__(self, folders: Sequence[Path]) -> None:
        """A file in a later folder replaces its namesake, and takes over any event that both use."""
        chosen = {file.stem: file for folder in folders for file in _hazard_files(folder)}
        self.hazards = {code: _read(chosen[code]) for code in sorted(chosen)}
        self._by_code: dict[cap.NamedValue, tuple[Hazard, MessageType]] = {}
        self._by_event: dict[str, tuple[Hazard, MessageType]] = {}
        self._by_name: dict[str, Hazard] = {}
        for folder in folders:
            self._index({file: self.hazards[code] for code, file in chosen.items() if file.parent == folder})

    def message_type_of(self, info: cap.Info) -> tuple[Hazard, MessageType] | None:
        coded = (self._by_code[code] for code in info.event_codes if code in self._by_code)
        return next(coded, None) or self._by_event.get(_folded(info.event))

    def hazard_of(self, info: cap.Info) -> Hazard | None:
        found = self.message_type_of(info)
        return found[0] if found else self._by_name.get(_folded(info.event))

    def _index(self, neighbours: dict[Path, Hazard]) -> None:
        _refuse_shared_words(neighbours)
        for hazard in neighbours.values():
            self._by_name |= {_folded(name): hazard for name in (hazard.name, *hazard.names.values())}
            for message_type in hazard.message_types:
                found = self._by_code[message_type.event_code] = hazard, message_type
                self._by_event |= {_folded(text.event): found for text in message_type.texts.values()}


def _hazard_files(folder: Path) -> list[Path]:
    # Editors and macOS leave hidden files with the same ending.
    return sorted(file for file in folder.glob("*.toml") if not file.name.startswith("."))


def _read(file: Path) -> Hazard:
    hazard = files.build(Hazard, {"code": file.stem} | files.read(file), file)
    if hazard.code != file.stem:
        raise Problem(f"{file}: code: A hazard's code is the name of its file. Remove this key.")
    return hazard


def _refuse_shared_words(neighbours: dict[Path, Hazard]) -> None:
    """Which of two types an alert meant would be a guess."""
    owners: dict[tuple[str, str], str] = {}
    for file, hazard in neighbours.items():
        claims = [("name", name, hazard.code) for name in (hazard.name, *hazard.names.values())]
        claims += [("event", t.event, one.code) for one in hazard.message_types for t in one.texts.values()]
        for key, words, code in claims:
            if (owner := owners.setdefault((key, _folded(words)), code)) != code:
                raise Problem(f'{file}: {key}: {code} and {owner} are both called "{words}". Rename one.')


def _folded(words: str) -> str:
    """Sinhala's joiners are invisible, and systems differ in whether they keep them."""
    plain = unicodedata.normalize("NFKC", words).casefold().replace("\N{ZERO WIDTH JOINER}", "")
    return " ".join(plain.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())
