"""Which of a feature's properties give an area's code, names, parent and population."""

import re
from collections.abc import Mapping, Sequence

from tocsin.directory import languages
from tocsin.directory.models import fold
from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells
from tocsin.readers.boundaries import Feature
from tocsin.readers.layouts import squeezed

_FIELD = re.compile(r"\{([^{}]+?)(?::0(\d\d?)d?)?\}")
# JSON can spell control characters and half a surrogate pair, which XML and databases refuse.
_NOT_TEXT = re.compile(r"[\x00-\x1f\ud800-\udfff]")


class Pattern:
    """A property's name, or text with names in braces. {COUNTY:03} pads with zeros to three places."""

    def __init__(self, text: str, known: Sequence[str]) -> None:
        self.text = text
        self._template = text if _FIELD.search(text) and text not in known else f"{{{text}}}"
        names = fields(self._template)
        self._properties = {name: _property(name, known) for name in names}

    def fill(self, feature: Feature) -> str:
        """Empty when any of the properties is, since part of a code would be another code."""
        values = {name: as_text(feature.properties.get(key)) for name, key in self._properties.items()}
        if not all(values.values()):
            return ""
        return _FIELD.sub(lambda field: values[field[1]].zfill(int(field[2] or 0)), self._template)


class Recipe:
    def __init__(
        self,
        known: Sequence[str],
        *,
        scheme: str,
        code: str,
        name: str,
        parent: str | None,
        population: str | None,
        names: Mapping[str, str],
        aliases: Mapping[str, str],
    ) -> None:
        self.scheme = read_scheme(scheme)
        self.code = Pattern(code, known)
        self.name = Pattern(name, known)
        self.parent = Pattern(parent, known) if parent else None
        self.population = Pattern(population, known) if population else None
        self.names = {languages.normalise(tag): Pattern(text, known) for tag, text in names.items()}
        self.aliases = {read_scheme(other): Pattern(text, known) for other, text in aliases.items()}
        if len({fold(each) for each in (self.scheme, *self.aliases)}) <= len(aliases):
            raise Problem("Each --also needs a scheme of its own, other than that of --scheme.")


def fields(pattern: str) -> list[str]:
    return [field[1] for field in _FIELD.finditer(pattern)] or [pattern]


def read_scheme(text: str) -> str:
    if not text.strip() or cells.LIST_SEPARATOR in text:
        raise Problem(f'"{text}" cannot name a scheme. Use the valueName of the geocodes, such as SAME.')
    return text.strip()


def _property(name: str, known: Sequence[str]) -> str:
    matches = [name] if name in known else [key for key in known if fold(key) == fold(name)]
    matches = matches or [key for key in known if squeezed(key) == squeezed(name)]
    if len(matches) == 1:
        return matches[0]
    real = f"They have {some_of(known, at_most=60)}." if known else "They have none."
    raise Problem(f'The features have no property "{name}".{did_you_mean(name, known)} {real}')


def as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if value is None or isinstance(value, list | dict) or value != value:  # NaN is how pandas writes "none".
        return ""
    return " ".join(_NOT_TEXT.sub(" ", str(value)).split())
