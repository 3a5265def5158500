"""What the reader does with whatever the schema has no place for. A valid alert seldom comes here."""

import re
from functools import cache

from lxml import etree

from tocsin.cap.context import Context
from tocsin.cap.findings import Level
from tocsin.cap.report import Element, Report, local_name, namespace_of, quoted
from tocsin.cap.schema import (
    ALERT,
    GROUPS,
    NAMED_VALUE,
    NAMESPACES,
    SIGNATURE_NAMESPACE,
    XML_SPACE,
    Field,
    Group,
)
from tocsin.errors import did_you_mean

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_VALIDATOR_ATTRIBUTES = {f"{_XSI}schemaLocation", f"{_XSI}noNamespaceSchemaLocation", f"{_XSI}type"}
_LINE_BREAKS = {"br", "p", "div", "li", "ul", "ol", "tr", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_NAME_NOISE = re.compile(r"[-_.]|(?:es|e|s)$")
_LONGEST_NAME = 30


def identify(element: Element, group: Group, context: Context) -> Field | None:
    """The field that an unexpected element can only mean; else None, and the element is left out."""
    name, namespace = local_name(element), namespace_of(element)
    if group is ALERT and namespace == SIGNATURE_NAMESPACE:
        _pass_signature(element, context)
        return None
    if group is ALERT and name == "password" and context.version == "1.0":
        _drop_password(element, context)
        return None
    expected = namespace_of(element.getroottree().getroot())
    ours = namespace in ("", expected, *NAMESPACES.values())
    field = _by_stem(group).get(_stem(name)) if ours else None
    if field is None:
        # Finding the nearest name is slow, and wasted on a finding that will only be counted.
        advice = "" if context.report.is_full("schema-unknown") else _advice(name, group, ours)
        message = f"<{name}> does not belong here and was left out. {advice}"
        context.report.repair("schema-unknown", element, message)
    elif name != field.name:
        context.report.repair("schema-name", element, f"<{name}> was read as <{field.name}>. Spell it so.")
    elif namespace != expected:
        message = f"<{name}> was read although it is outside the alert's namespace. Give it the same prefix."
        context.report.repair("schema-namespace", element, message)
    else:
        message = f"<{name}> is not in CAP {context.version}; it was kept. Use the namespace of CAP 1.2."
        context.report.repair("schema-unknown", element, message)
    return field


def drop_attributes(element: Element, report: Report) -> None:
    for name in element.attrib:
        if name not in _VALIDATOR_ATTRIBUTES:
            message = f"The attribute {quoted(name.rpartition('}')[2])} was ignored. Remove it: CAP has none."
            report.repair("schema-attribute", element, message)


def drop_text(text: str, parent: Element, report: Report) -> None:
    stray = quoted(text.strip(XML_SPACE))
    message = f"The text {stray} between elements was left out. Move it into one or remove it."
    report.repair("schema-text", parent, message)


def flatten(element: Element, report: Report) -> str:
    """The words of an element that holds markup, with a line break where a browser would show one."""
    message = f"Markup such as <{local_name(element[0])}> was removed and its words kept. Write plain text."
    report.repair("schema-markup", element, message)
    parts: list[str] = []
    for event, node in etree.iterwalk(element, events=("start", "end")):
        name = local_name(node).lower()
        if name in _LINE_BREAKS and parts and not parts[-1].endswith("\n"):
            parts.append("\n")
        if event == "end" and name == "td":
            parts.append(" ")
        if event == "end" and name == "a" and node.get("href") not in (None, node.text):
            parts.append(f" ({node.get('href')})")
        if text := node.text if event == "start" else node.tail if node is not element else None:
            parts.append(text)
    return "".join(parts)


def _stem(name: str) -> str:
    """The same for names that differ only in letter case, separators or a plural ending."""
    return _NAME_NOISE.sub("", name.lower())


@cache
def _by_stem(group: Group) -> dict[str, Field]:
    fields = {_stem(field.name): field for field in group.fields}
    if group is NAMED_VALUE:
        fields |= {_stem(name): group.by_name["valueName"] for name in ("key", "name")}
    return fields


def _advice(name: str, group: Group, ours: bool) -> str:
    if not ours:
        return "It is in another namespace; carry extra data in a <parameter>."
    for parent, other in GROUPS.items():
        if name in other.by_name:
            return f"Move it into <{parent}>."
    nearest = did_you_mean(name, group.by_name) if len(name) <= _LONGEST_NAME else ""
    return nearest.strip() or "Carry extra data in a <parameter>."


def _pass_signature(element: Element, context: Context) -> None:
    context.signed = True
    following = element.getnext()
    if context.version != "1.2":
        message = f"The schema of CAP {context.version} has no place for a signature. Sign CAP 1.2 instead."
        context.report.note(Level.ERROR, "schema-signature", element, message)
    elif following is not None and namespace_of(following) != SIGNATURE_NAMESPACE:
        context.report.repair("schema-order", element, "The signature comes too early. Put it last.")


def _drop_password(element: Element, context: Context) -> None:
    previous = element.getprevious()
    if previous is None or local_name(previous) != "msgType":
        context.report.repair("schema-order", element, "<password> is misplaced. Put it after <msgType>.")
    message = "<password> was left out: later versions have none. Sign the alert instead."
    context.report.repair("old-value", element, message, Level.ADVICE)
