"""How a sender's CAP departs from the standard, as data."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from tocsin.cap.schema import GROUPS, INFO
from tocsin.cap.values import LANGUAGE_TAG, choices, spellings
from tocsin.errors import did_you_mean

Slip = Literal["closed-early", "stray-markup", "wrapped-links"]

_LEAVES = {f.name: f for group in GROUPS.values() for f in group.fields if not f.group}


@dataclass(frozen=True, kw_only=True)
class Dialect:
    """A sender's habits whose meaning is certain. Raises ValueError if one leads to something not in CAP.

    values:    by element, the sender's words and what each means. "" means that the element says nothing.
    kept:      by element of <info>, the parameter that keeps the sender's word once it has been translated.
    languages: the sender's codes and their BCP 47 tags. Letter case counts: SI need not mean si.
    elements:  "parent/name" as the sender writes it, and CAP's name for it in the same parent.
    layouts:   more `elements`, for documents whose root has a child of the given name.
    slips:     the faults of typing that are to be mended.
    """

    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    kept: Mapping[str, str] = field(default_factory=dict)
    languages: Mapping[str, str] = field(default_factory=dict)
    elements: Mapping[str, str] = field(default_factory=dict)
    layouts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    slips: Sequence[Slip] = ()

    def __post_init__(self) -> None:
        if faults := [*self._value_faults(), *self._name_faults(), *self._other_faults()]:
            raise ValueError(" ".join(faults))

    def _value_faults(self) -> Iterator[str]:
        for name, meanings in self.values.items():
            if not (leaf := _LEAVES.get(name)):
                yield f"values: CAP has no <{name}> that holds text.{did_you_mean(name, _LEAVES)}"
            elif leaf.words:
                for meant in filter(lambda meant: meant and meant not in spellings(leaf), meanings.values()):
                    yield f'values.{name}: "{meant}" is no {name} of CAP. Write {choices(leaf)}.'

    def _name_faults(self) -> Iterator[str]:
        for names in (self.elements, *self.layouts.values()):
            for path, name in names.items():
                parent, _, written = path.partition("/")
                if parent not in GROUPS or not written:
                    yield f'"{path}" is no element. Write parent/name, with one of: {", ".join(GROUPS)}.'
                elif name not in (known := GROUPS[parent].by_name):
                    yield f"{path}: CAP's <{parent}> has no <{name}>.{did_you_mean(name, known)}"

    def _other_faults(self) -> Iterator[str]:
        for name in self.kept:
            if name not in INFO.by_name:
                yield f"kept: CAP's <info> has no <{name}>.{did_you_mean(name, INFO.by_name)}"
        for code, tag in self.languages.items():
            if not LANGUAGE_TAG.fullmatch(tag):
                yield f'languages.{code}: "{tag}" is no language tag.'
        for slip in self.slips:
            if slip not in get_args(Slip):
                yield f'slips: There is no "{slip}". Use one of: {", ".join(get_args(Slip))}.'
