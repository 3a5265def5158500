"""How the text of each kind of element becomes a value. A reader returns None for what it leaves out."""

import re
from collections.abc import Callable
from decimal import Decimal
from enum import StrEnum
from functools import cache

from tocsin.cap import uris
from tocsin.cap.context import Context
from tocsin.cap.findings import Level
from tocsin.cap.model import Category, Certainty
from tocsin.cap.references import read_references
from tocsin.cap.report import quoted
from tocsin.cap.schema import WORD_SINCE, XML_SPACE, Field, Kind
from tocsin.cap.shapes import read_circle, read_polygon
from tocsin.cap.times import read_time

LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(?>-[A-Za-z0-9]{1,8})*+")
_BEGINS_AS_TAG = re.compile(r"[A-Za-z]{1,3}(?!\w)|[A-Za-z]{1,3}_")
_LONGEST_NAME = 60
_INTEGER = re.compile(r"[-+]?[0-9]{1,24}")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)")
_WITH_FEET = re.compile(rf"({_DECIMAL.pattern})\s*+(?:ft\.?|feet)?", re.IGNORECASE)
_LIST_ENTRY = re.compile(r'"([^"]*+)"|(\S++)')
_WORD_NOISE = re.compile(r"[\s_-]+")

# The long names that the standard itself gives for its codes.
_SYNONYMS: dict[str, StrEnum] = {
    "verylikely": Certainty.LIKELY,
    "geophysical": Category.GEO,
    "meteorological": Category.MET,
    "environmental": Category.ENV,
    "transportation": Category.TRANSPORT,
    "infrastructure": Category.INFRA,
}


def read_word(raw: str, field: Field, context: Context) -> StrEnum | None:
    words = spellings(field)
    word = words.get(raw)
    if word is None:
        return _misspelt_word(raw, field, context)
    if (since := WORD_SINCE.get(word, "1.0")) > context.version:
        message = f"{word} is not in CAP {context.version}; it was kept. Use the namespace of CAP {since}."
        context.repair("schema-value", message)
    return word


@cache
def spellings(field: Field) -> dict[str, StrEnum]:
    return {word.value: word for word in field.words or ()}


def choices(field: Field) -> str:
    *others, last = spellings(field)
    return f"{', '.join(others)} or {last}"


def folded(word: str) -> str:
    return _WORD_NOISE.sub("", word).casefold()


def _misspelt_word(raw: str, field: Field, context: Context) -> StrEnum | None:
    bare = folded(raw)
    meant = (w for w in spellings(field).values() if w.casefold() == bare or w is _SYNONYMS.get(bare))
    if word := next(meant, None):
        message = f"{quoted(raw)} was read as {word}. Write exactly that."
        if raw == "Very Likely" and context.version == "1.0":
            context.repair("old-value", message, Level.ADVICE)
        else:
            context.repair("schema-value", message)
    elif field.repeats:
        context.repair("schema-value", f"{quoted(raw)} was left out. Write {choices(field)}.")
    else:
        context.refuse("schema-value", f"{quoted(raw)} is no {field.name} of CAP. Write {choices(field)}.")
    return word


def read_language(raw: str, field: Field, context: Context) -> str:
    text = raw.strip(XML_SPACE)
    if named := _named_language(text):
        message = f"{quoted(text)} was read as {quoted(named)}. Write the tag, and not the name."
        if LANGUAGE_TAG.fullmatch(text):
            context.repair("language-name", message, Level.WARNING)
        else:
            context.repair("schema-language", message)
        return named
    if LANGUAGE_TAG.fullmatch(text):
        return text
    tag = _WORD_NOISE.sub("-", text).strip("-")
    if LANGUAGE_TAG.fullmatch(tag) and len(tag.partition("-")[0]) <= 3:
        context.repair("schema-language", f"{quoted(text)} was read as {quoted(tag)}. Write exactly that.")
        return tag
    # Leaving it out would claim that the text is English.
    message = f'{quoted(text)} was read as "und", an unknown language. Write a tag such as si or en-GB.'
    context.repair("schema-language", message)
    return "und"


def _named_language(text: str) -> str | None:
    """The schema takes "Tamil" for a tag, but no reader's language would match it."""
    if len(text) > _LONGEST_NAME or _BEGINS_AS_TAG.match(text):
        return None
    from tocsin.cap import language_names  # Seldom needed, and slow to load.

    return language_names.tag_of(text)


def read_uri(raw: str, field: Field, context: Context) -> str | None:
    text = raw.strip()
    if uris.is_uri(text):
        if not uris.is_uri(raw.strip(XML_SPACE)):
            context.repair(
                "schema-uri", "A no-break or other odd space was trimmed from the link. Remove it."
            )
        return text
    if uris.is_uri(mended := uris.escaped(text)):
        message = f"The link {quoted(text)} was escaped. Write % as %25, [ as %5B, ] as %5D and # as %23."
        context.repair("schema-uri", message)
        return mended
    message = f"{quoted(text)} is no link and was left out. Write one like https://example.org/warning."
    context.repair("schema-uri", message)
    return None


def read_size(raw: str, field: Field, context: Context) -> int | None:
    if _INTEGER.fullmatch(raw.strip(XML_SPACE)):
        return int(raw)
    context.repair("schema-number", f"{quoted(raw)} was left out. Write the size in bytes, in digits alone.")
    return None


def read_feet(raw: str, field: Field, context: Context) -> Decimal | None:
    if _DECIMAL.fullmatch(raw.strip(XML_SPACE)):
        return Decimal(raw)
    found = _WITH_FEET.fullmatch(raw.strip())
    outcome = "was read as a number of feet" if found else "was left out"
    message = f"{quoted(raw)} {outcome}. Write feet above sea level as a bare decimal number."
    if context.version == "1.2":
        context.repair("schema-number", message)
    else:
        context.repair("altitude-form", message, Level.WARNING)
    return Decimal(found[1]) if found else None


def read_list(raw: str, field: Field, context: Context) -> tuple[str, ...]:
    return tuple(entry for in_quotes, bare in _LIST_ENTRY.findall(raw) if (entry := in_quotes or bare))


# Text and prose need no reader.
READERS: dict[Kind, Callable[[str, Field, Context], object]] = {
    "word": read_word,
    "time": read_time,
    "language": read_language,
    "uri": read_uri,
    "size": read_size,
    "feet": read_feet,
    "list": read_list,
    "references": read_references,
    "polygon": read_polygon,
    "circle": read_circle,
}
