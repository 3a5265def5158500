"""Puts a parsed document from a sender's dialect into CAP's own names and words, before it is read."""

from collections.abc import Iterator, Mapping

from lxml import etree

from tocsin.cap.dialect import Dialect
from tocsin.cap.findings import Level
from tocsin.cap.report import Element, Report, local_name, quoted
from tocsin.cap.schema import ALERT, GROUPS, INFO, Field, Group
from tocsin.cap.values import folded, spellings


def apply(root: Element, dialect: Dialect, report: Report) -> None:
    names = dict(dialect.elements)
    for marker, more in dialect.layouts.items():
        if any(local_name(child) == marker for child in root):
            names |= more
    if "closed-early" in dialect.slips:
        _adopt_orphans(root, report)
    for element, field in list(_leaves(root, ALERT, names, report)):
        text = (element.text or "").strip()
        if field.kind == "language" and text in dialect.languages:
            _language(element, text, dialect.languages[text], report)
        elif field.kind == "uri" and "wrapped-links" in dialect.slips:
            _unwrap(element, text, report)
        elif field.name in dialect.values and text not in spellings(field) and not len(element):
            _word(element, text, field, dialect, report)


def _leaves(
    parent: Element, group: Group, names: Mapping[str, str], report: Report
) -> Iterator[tuple[Element, Field]]:
    """The elements that hold text. Each is renamed once, so that two names may change places."""
    prefix = f"{local_name(parent)}/"
    for child in parent:
        written = local_name(child)
        name = names.get(prefix + written, written)
        if name != written:
            report.repair("schema-name", child, f"<{written}> was read as <{name}>. Call it that.")
            child.tag = _beside(child, name)
        if name in GROUPS and name in group.by_name:
            yield from _leaves(child, GROUPS[name], names, report)
        elif field := group.by_name.get(name):
            yield child, field


def _adopt_orphans(root: Element, report: Report) -> None:
    """With several blocks, which of them an element after the last belongs to would be a guess."""
    blocks = [child for child in root if local_name(child) == "info"]
    if len(blocks) == 1:
        for orphan in [one for one in blocks[0].itersiblings() if local_name(one) in INFO.by_name]:
            message = f"<{local_name(orphan)}> was moved into the only <info>. Close that after it."
            report.repair("schema-order", orphan, message)
            blocks[0].append(orphan)


def _language(element: Element, code: str, tag: str, report: Report) -> None:
    if code != tag:
        message = f"{quoted(code)} was read as {quoted(tag)}, by the sender's table of languages."
        report.repair("language-code", element, message, Level.ADVICE)
        element.text = tag


def _unwrap(element: Element, text: str, report: Report) -> None:
    first, *more = (line.strip() for line in text.splitlines() or [""])
    # A line that is a link by itself is a second link, and one with a space in it is prose.
    if more and not any("://" in line or " " in line for line in more):
        element.text = "".join([first, *more])
        report.repair("uri-wrapped", element, "The link was joined up. Write it on one line.", Level.WARNING)


def _word(element: Element, text: str, field: Field, dialect: Dialect, report: Report) -> None:
    meanings = dialect.values[field.name]
    listed = next((word for word in meanings if folded(word) == folded(text)), None)
    if listed is None:
        return
    if not (meant := meanings[listed]):
        message = f"{quoted(text)} stands for nothing and was left out. Remove <{field.name}>."
        report.repair("placeholder", element, message, Level.ADVICE)
        if (parent := element.getparent()) is not None:
            parent.remove(element)
        return
    message = f"{quoted(text)} was read as {meant}. Write exactly that."
    code, level = ("schema-value", Level.ERROR) if field.words else ("synonym", Level.ADVICE)
    report.repair(code, element, message, level)
    element.text = meant
    if name := dialect.kept.get(field.name):
        _keep(element, name, listed)


def _keep(element: Element, name: str, word: str) -> None:
    """Adds a parameter to the element's block, unless the sender has given one of that name."""
    block = element.getparent()
    if block is None or any(given.text == name for given in block.iterfind("{*}parameter/{*}valueName")):
        return
    parameter = block.makeelement(_beside(block, "parameter"))
    etree.SubElement(parameter, _beside(block, "valueName")).text = name
    etree.SubElement(parameter, _beside(block, "value")).text = word
    later = (at for at, child in enumerate(block) if local_name(child) in ("resource", "area"))
    block.insert(next(later, len(block)), parameter)


def _beside(element: Element, name: str) -> str:
    """The tag of that name in the element's namespace."""
    return str(element.tag).removesuffix(local_name(element)) + name
