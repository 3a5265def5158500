"""A profile's hazard files, and which of them an alert speaks of."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from tocsin import cap
from tocsin.errors import Problem
from tocsin.profiles import files
from tocsin.profiles.events import Event
from tocsin.profiles.files import not_among
from tocsin.profiles.hazards import EVENT_CODE, Hazard, MessageType


class Catalogue:
    def __init__(
        self,
        folders: Sequence[Path],
        kept: bool | Sequence[str],
        events: Sequence[Event],
        type_codes: Mapping[str, dict[str, str]],
    ) -> None:
        """A later folder's hazard replaces its namesake, and takes over any event that both use.

        The first folder is the default profile's, of which only what is `kept` stays. Events come next.
        """
        self.faults: list[str] = []
        defaults, *own = (self._read_all(folder / "hazards") for folder in folders)
        defaults = [(file, _with_codes(hazard, type_codes)) for file, hazard in defaults]
        by_code = {hazard.code: hazard for _file, hazard in defaults}
        file = folders[-1] / "profile.toml"
        named = [*(() if isinstance(kept, bool) else kept), *filter(None, (e.measured_as for e in events))]
        self.faults += [f"{file}: {not_among(n, list(by_code), 'hazard')}" for n in named if n not in by_code]
        defaults = [one for one in defaults if (kept if isinstance(kept, bool) else one[1].code in kept)]
        layers = [defaults, [(file, event.as_hazard(by_code)) for event in events], *own]
        self.hazards = dict(sorted({h.code: h for layer in layers for _file, h in layer}.items()))
        self._by_code: dict[cap.NamedValue, tuple[Hazard, MessageType]] = {}
        self._by_event: dict[str, tuple[Hazard, MessageType]] = {}
        self._by_name: dict[str, Hazard] = {}
        for layer in layers:
            self._index([(file, hazard) for file, hazard in layer if self.hazards[hazard.code] is hazard])

    def message_type_of(self, info: cap.Info) -> tuple[Hazard, MessageType] | None:
        # Several types may share another system's code, so the hub's own speaks first.
        codes = sorted(info.event_codes, key=lambda code: code.name != EVENT_CODE)
        coded = (self._by_code[code] for code in codes if code in self._by_code)
        return next(coded, None) or self._by_event.get(_folded(info.event))

    def hazard_of(self, info: cap.Info) -> Hazard | None:
        found = self.message_type_of(info)
        return found[0] if found else self._by_name.get(_folded(info.event))

    def _read_all(self, folder: Path) -> list[tuple[Path, Hazard]]:
        sound = []
        for file in _hazard_files(folder):
            try:
                sound.append((file, _read(file)))
            except Problem as problem:
                self.faults.append(str(problem))
        return sound

    def _index(self, neighbours: list[tuple[Path, Hazard]]) -> None:
        self.faults += _shared_words(neighbours)
        for _file, hazard in neighbours:
            self._by_name |= {_folded(name): hazard for name in (hazard.name, *hazard.names.values())}
            for message_type in hazard.message_types:
                found = hazard, message_type
                self._by_code |= dict.fromkeys(message_type.event_codes, found)
                self._by_event |= {_folded(text.event): found for text in message_type.texts.values()}


def _with_codes(hazard: Hazard, type_codes: Mapping[str, dict[str, str]]) -> Hazard:
    """A default hazard, with the codes that this jurisdiction gives its types."""
    types = [
        one.model_copy(update={"codes": one.codes | type_codes.get(one.code, {})})
        for one in hazard.message_types
    ]
    return hazard.model_copy(update={"message_types": tuple(types)})


def _hazard_files(folder: Path) -> list[Path]:
    # Editors and macOS leave hidden files with the same ending.
    return sorted(file for file in folder.glob("*.toml") if not file.name.startswith("."))


def _read(file: Path) -> Hazard:
    hazard = files.build(Hazard, {"code": file.stem} | files.read(file), file)
    if hazard.code != file.stem:
        raise Problem(f"{file}: code: A hazard's code is the name of its file. Remove this key.")
    return hazard


def _shared_words(neighbours: list[tuple[Path, Hazard]]) -> Iterator[str]:
    """Which of two types an alert meant would be a guess."""
    owners: dict[tuple[str, str], str] = {}
    for file, hazard in neighbours:
        claims = [("name", name, hazard.code) for name in (hazard.name, *hazard.names.values())]
        claims += [("event", t.event, one.code) for one in hazard.message_types for t in one.texts.values()]
        for key, words, code in claims:
            if (owner := owners.setdefault((key, _folded(words)), code)) != code:
                yield f'{file}: {key}: {code} and {owner} are both called "{words}". Rename one.'


def _folded(words: str) -> str:
    """Sinhala's joiners are invisible, and systems differ in whether they keep them."""
    plain = unicodedata.normalize("NFKC", words).casefold().replace("\N{ZERO WIDTH JOINER}", "")
    return " ".join(plain.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").split())
