"""What the reader does when an element is missing, empty or given twice."""

from typing import Any

from tocsin.cap.context import Context
from tocsin.cap.findings import Level
from tocsin.cap.model import Category, NamedValue
from tocsin.cap.report import Element, local_name, quoted
from tocsin.cap.schema import Field
from tocsin.cap.values import choices, spellings

# Each join copies all that went before, so endless repeats would take quadratic time.
_LONGEST_JOINED = 10_000


def missing(field: Field, parent: Element, context: Context) -> object:
    """What stands in for a required element, if anything may."""
    report = context.report
    stand_in = (Category.OTHER,) if field.words is Category and context.version == "1.0" else field.stand_in
    fault = f"<{local_name(parent)}> has no <{field.name}>"
    mend = f"Add one: {choices(field)}." if field.words else "Add one."
    in_schema = context.version >= field.required_since
    code = "schema-missing" if in_schema else "missing"
    if stand_in is None:
        report.refuse(code, parent, f"{fault}. {mend}")
    else:
        taken = quoted(stand_in if isinstance(stand_in, str) else stand_in[0])
        level = Level.ERROR if in_schema else Level.ADVICE
        report.repair(code, parent, f"{fault}; it was read as {taken}. {mend}", level)
    return stand_in


def empty(raw: str, field: Field, context: Context) -> object:
    """The value of an element with no text, or None to leave it out."""
    name = field.name
    if field.required and field.kind in ("text", "prose"):
        return ""
    if unknown := spellings(field).get("Unknown"):
        context.repair("schema-empty", f"The empty <{name}> was read as Unknown. Write {choices(field)}.")
        return unknown
    if field.required and not field.repeats:
        mend = f"Write {choices(field)}." if field.words else "Fill it in."
        context.refuse("schema-empty", f"<{name}> is empty. {mend}")
        return None
    message = f"The empty <{name}> was left out. Fill it in or remove it."
    if _may_be_empty(raw, field, context):
        context.repair("empty-element", message, Level.ADVICE)
    else:
        context.repair("schema-empty", message)
    return None


def _may_be_empty(raw: str, field: Field, context: Context) -> bool:
    if field.kind == "feet":
        return context.version != "1.2"
    if field.kind == "language":
        return not raw
    if field.kind == "group":
        return context.version == "1.0" and field.name in ("eventCode", "parameter", "geocode")
    return field.kind not in ("word", "time", "size")


def unsplit_pair(text: str, context: Context) -> NamedValue:
    """CAP 1.0 wrote a name and its value as one text, `name=value`."""
    name, equals, value = text.partition("=")
    pair = NamedValue(name.strip(), value.strip()) if equals else NamedValue("", text.strip())
    if context.version != "1.0":
        message = f"{quoted(text.strip())} was read as a name and a value. Use <valueName> and <value>."
        context.repair("schema-text", message)
    return pair


def twice(first: Any, second: Any, field: Field, element: Element, context: Context) -> object:
    """One value for an element that may appear only once."""
    report, mend = context.report, f"Give <{field.name}> once."
    if first in (None, "") or second in (None, "", first):
        report.repair("schema-repeated", element, f"A repeat that adds nothing was left out. {mend}")
        return second if first in (None, "") else first
    if field.kind in ("prose", "list", "references") and len(first) <= _LONGEST_JOINED:
        report.repair("schema-repeated", element, f"This was joined to the one before. {mend}")
        return f"{first}\n{second}" if field.kind == "prose" else first + second
    if field.kind == "uri":
        report.repair("schema-repeated", element, f"The second link, {quoted(second)}, was left out. {mend}")
    else:
        report.refuse("schema-repeated", element, f"This differs from the one before. {mend}")
    return first
