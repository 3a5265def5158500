"""Reading a profile's TOML files, and saying where one is wrong."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

import langcodes
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    StringConstraints,
    ValidationError,
    model_validator,
)

from tocsin.errors import Problem, did_you_mean
from tocsin.formats import toml


def _language(tag: str) -> str:
    if "_" in tag or not langcodes.tag_is_valid(tag):
        raise ValueError(f'"{tag}" is no language tag. Write one such as si or pt-BR.')
    return tag


Language = Annotated[str, AfterValidator(_language)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Table(BaseModel):
    """One table of a file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _has_only_known_keys(cls, given: Any) -> Any:
        # Pydantic refuses them too, but without saying which keys would do.
        if isinstance(given, dict) and (unknown := [key for key in given if key not in cls.model_fields]):
            raise ValueError(" ".join(not_among(key, list(cls.model_fields), "key") for key in unknown))
        return given


T = TypeVar("T", bound=Table)


def not_among(wrong: str, known: list[str], noun: str) -> str:
    advice = did_you_mean(wrong, known) or (f" Use one of: {', '.join(known)}." if known else "")
    return f'There is no {noun} "{wrong}".{advice}'


def content(file: Path, at_most: int = -1) -> bytes:
    try:
        with file.open("rb") as opened:
            return opened.read(at_most)
    except OSError as error:
        raise Problem(f"{file} cannot be read: {error.strerror}.") from error


def read(file: Path) -> dict[str, Any]:
    toml.check_size(written := content(file, toml.MOST_BYTES + 1), str(file))
    try:
        return toml.parse(written.decode("utf-8-sig"), str(file))
    except UnicodeDecodeError as error:
        raise Problem(f"{file} is not valid TOML: {error}.") from error


def build(table: type[T], given: dict[str, Any], file: Path) -> T:
    try:
        return table.model_validate(given)
    except ValidationError as error:
        raise Problem("\n".join(f"{file}: {fault}" for fault in faults(error))) from error


def faults(error: ValidationError) -> list[str]:
    return [": ".join(filter(None, (_key(one["loc"]), _cause(one)))) for one in error.errors()]


def _key(steps: tuple[int | str, ...]) -> str:
    """Such as message_types[2].urgency[1], counting from 1."""
    named = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps if step != "[key]")
    return "".join(named).lstrip(".")


def _cause(error: Mapping[str, Any]) -> str:
    match error["type"]:
        case "value_error":
            return str(error["ctx"]["error"])
        case "enum" | "literal_error":
            return not_among(str(error["input"]), re.findall("'(.*?)'", error["ctx"]["expected"]), "value")
        case "missing":
            return "This key is missing."
        case "string_too_short":
            return "It cannot be empty."
    return f"{error['msg']}."
