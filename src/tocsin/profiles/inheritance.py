"""Laying a profile's file over those that it extends."""

from pathlib import Path
from typing import Any

from tocsin.errors import Problem
from tocsin.profiles import files

SHIPPED = Path(__file__).parent
DEFAULT = "cap"

_KEYED_BY = {"rules": "code", "fields": "name", "events": "name"}


def read(folder: Path, heirs: tuple[Path, ...] = ()) -> tuple[dict[str, Any], list[Path]]:
    """The merged tables, and the folders that they came from, the farthest first."""
    file = folder / "profile.toml"
    given = files.read(file)
    if "extends" not in given:
        return given, list(dict.fromkeys([SHIPPED / DEFAULT, folder]))
    name = str(given.pop("extends"))
    parent = next((p.resolve() for p in (SHIPPED / name, folder / name) if (p / file.name).is_file()), None)
    if parent is None:
        raise Problem(f'{file}: extends: There is no profile "{name}".')
    if parent in (lineage := (*heirs, folder.resolve())):
        raise Problem(f'{file}: extends: "{name}" leads back to this profile.')
    under, folders = read(parent, lineage)
    return laid_over(_without(under, given.pop("without", []), file), given), [*folders, folder]


def _without(under: dict[str, Any], names: Any, file: Path) -> dict[str, Any]:
    known = [_name(key, entry) for key in _KEYED_BY for entry in under.get(key, ())]
    for name in names if isinstance(names, list) else [names]:
        if name not in known:
            raise Problem(f"{file}: without: {files.not_among(str(name), known, 'rule, field or event')}")
        under |= {key: [e for e in under.get(key, ()) if _name(key, e) != name] for key in _KEYED_BY}
    return under


def laid_over(under: Any, over: Any, key: str = "") -> Any:
    if isinstance(under, dict) and isinstance(over, dict):
        return under | {name: laid_over(under.get(name), value, name) for name, value in over.items()}
    if key in _KEYED_BY and isinstance(under, list) and isinstance(over, list):
        # The profile's own come first, so that a fault's number is its number in the file.
        replaced = {_name(key, entry) for entry in over}
        return over + [entry for entry in under if _name(key, entry) not in replaced]
    return over


def _name(key: str, entry: Any) -> str:
    return str(entry.get(_KEYED_BY[key])) if isinstance(entry, dict) else ""
