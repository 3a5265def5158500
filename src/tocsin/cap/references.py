"""The list of earlier messages that an alert acts on."""

import re

from tocsin.cap.context import Context
from tocsin.cap.findings import Level
from tocsin.cap.model import Reference, Unreadable
from tocsin.cap.schema import Field
from tocsin.cap.times import UnclearTime, exact_time, format_time, loose_time

_TIME = r"\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d[\d:.]*+(?>[Zz]|[-+][\d:]++)?+"
_LONGEST_SENDER = 200


def read_references(raw: str, field: Field, context: Context) -> tuple[Reference | Unreadable, ...]:
    as_written = [_exact(word) or Unreadable(word) for word in raw.split()]
    if all(isinstance(reference, Reference) for reference in as_written):
        return tuple(as_written)
    references = _loose(raw, context)
    if references != as_written:
        message = "The list was tidied. Write sender,identifier,sent triples, with spaces only between them."
        context.repair("references-form", message, Level.WARNING)
    return tuple(references)


def format_reference(reference: Reference | Unreadable) -> str:
    if isinstance(reference, Unreadable):
        return reference.text
    return f"{reference.sender},{reference.identifier},{format_time(reference.sent)}"


def _exact(word: str) -> Reference | None:
    parts = word.split(",")
    if len(parts) == 3 and parts[0] and parts[1] and (sent := exact_time(parts[2])):
        return Reference(parts[0], parts[1], sent)
    return None


def _loose(text: str, context: Context) -> list[Reference | Unreadable]:
    references: list[Reference | Unreadable] = []
    end = 0
    for triple in _triple_pattern(context).finditer(text):
        try:
            sent = loose_time(triple[3], context.timezone, None)
        except UnclearTime:
            continue
        references += map(Unreadable, text[end : triple.start()].split())
        references.append(Reference(triple[1], triple[2].strip(), sent))
        end = triple.end()
    return [*references, *map(Unreadable, text[end:].split())]


def _triple_pattern(context: Context) -> re.Pattern[str]:
    """A sender with a space or comma in it can be told from its neighbours only if it is the alert's own."""
    own = context.element.getroottree().findtext("{*}sender", "").strip()
    either = f"{re.escape(own)}|" if 0 < len(own) <= _LONGEST_SENDER else ""
    sender = rf"(?<![^\s,;])({either}[^\s,;]++)"
    return re.compile(rf"{sender}\s*+,\s*+([^,]++),\s*+({_TIME})(?:\s*+[,;]|(?!\S))")
