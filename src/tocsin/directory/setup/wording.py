"""Pydantic's errors in an operator's words. They name keys and never repeat a value, which may be secret."""

from collections.abc import Collection, Mapping

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from tocsin.directory.faults import Fault
from tocsin.errors import did_you_mean

_MUST_BE = {
    "string_type": "text in quotation marks",
    "list_type": 'a list, such as ["one", "two"]',
    "model_type": 'a table, such as { min_severity = "Severe" }',
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
}


def faults(
    place: str, error: ValidationError, keys: Collection[str], inner_keys: Mapping[str, Collection[str]]
) -> list[str]:
    """`inner_keys` are those of the tables that stand under a key."""
    return [
        _fault(place, details, inner_keys.get(str(details["loc"][0]), keys) if details["loc"] else keys)
        for details in error.errors(include_input=False)
    ]


def unknown(what: str, name: str, known: Collection[str]) -> str:
    hint = did_you_mean(name, known) or f" The {what}s are {', '.join(known)}."
    return f'There is no {what} "{name}".{hint}'


def _fault(place: str, details: ErrorDetails, keys: Collection[str]) -> str:
    path = [f"item {step + 1}" if isinstance(step, int) else step for step in details["loc"]]
    if details["type"] == "extra_forbidden":
        return f"{', '.join([place, *path[:-1]])}: {unknown('key', path[-1], keys)}"
    key = path[0] if path else ""
    if details["type"] == "missing":
        line = f'{", ".join([place, *path[:-1]])}: The key "{path[-1]}" is missing.'
        return Fault(key, "It cannot be empty.", line=line)
    return Fault(key, _cause(details), line=f"{', '.join([place, *path])}: {_cause(details)}")


def _cause(details: ErrorDetails) -> str:
    if details["type"] in _MUST_BE:
        return f"It must be {_MUST_BE[details['type']]}."
    cause = details["msg"].removeprefix("Value error, ").replace("Input should", "It must")
    cause = f"It {cause}" if cause.startswith("must ") else cause
    return cause if cause.endswith((".", "?")) else f"{cause}."
