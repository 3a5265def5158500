"""The one place where XML is parsed: no DTD, no entities, no network."""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import islice

from lxml import etree

from tocsin.cap.decoding import to_utf8
from tocsin.cap.report import Element, Report, local_name, namespace_of, quoted, refusal
from tocsin.cap.schema import NAMESPACES, Version
from tocsin.cap.slips import mended as without_slips

# Parsed, each takes up to 400 bytes, however few it is written in. A real alert of 20 MB would have as many.
MOST_NODES = 500_000
_NODE = re.compile(rb"""<[^/]|=\s*+["']""")
_VERSIONS = {namespace: version for version, namespace in NAMESPACES.items()}
_PROLOG = re.compile(rb"(?>\s++|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_LATE_DECLARATION = re.compile(rb"(\s++)(<\?xml\s[^>]*+>)")
_ROOT_TAG = re.compile(rb"<(?>([\w.-]++):)?+alert\b[^>]{0,4000}+", re.IGNORECASE)
_NAMESPACE_VALUE = re.compile(rb"""(\sxmlns[\w:.-]*+\s*+=\s*+)("[^"]*+"|'[^']*+')""")
_LIKE_CAP = re.compile(r"emergency|incident\.com|\bcap\b", re.IGNORECASE)
_HINTS = {
    "ERR_NAME_REQUIRED": "Inside text, write & as &amp; and < as &lt;.",
    "ERR_ENTITYREF_SEMICOL_MISSING": "Inside text, write & as &amp;.",
    "ERR_UNDECLARED_ENTITY": "XML lacks HTML's named characters: write the character itself.",
    "ERR_TAG_NAME_MISMATCH": "Close each element in turn, in the same spelling.",
    "ERR_TAG_NOT_FINISHED": "The file seems to be cut short: send all of it.",
    "ERR_DOCUMENT_END": "Send one alert, with nothing after </alert>.",
    "ERR_INVALID_CHAR": "Remove the control character.",
}


def parse(
    data: bytes | str, report: Report, *, verbatim: bool = False, slips: Collection[str] = ()
) -> Element:
    """The <alert> element. `verbatim` keeps comments and processing instructions, which signatures cover."""
    root = parse_any(data, report, verbatim=verbatim, slips=slips)
    _check_root(root, report)
    return root


def parse_any(
    data: bytes | str, report: Report, *, verbatim: bool = False, slips: Collection[str] = ()
) -> Element:
    """The root element, whatever its name."""
    xml = _declaration_first(to_utf8(data, report), report)
    prolog = _PROLOG.match(xml)
    start = prolog.end() if prolog else 0
    _check_start(xml[start : start + 40])
    _check_count(xml)
    try:
        return _parse(xml, verbatim)
    except etree.XMLSyntaxError:
        xml = _with_mended_namespace(xml, start, report)
    with suppress(etree.XMLSyntaxError):
        return _parse(xml, verbatim)
    try:
        return _parse(without_slips(xml, slips, report), verbatim)
    except etree.XMLSyntaxError as error:
        raise refusal("xml-syntax", _explain(error)) from error


def version_of(root: Element, report: Report) -> Version:
    namespace = namespace_of(root)
    if exact := _VERSIONS.get(namespace):
        return exact
    version: Version = next((known for known in NAMESPACES if known in namespace), "1.2")
    fault = f"The namespace {quoted(namespace)} is not CAP's" if namespace else "The namespace is missing"
    message = f'{fault}; the alert was read as CAP {version}. Write xmlns="{NAMESPACES[version]}".'
    report.repair("schema-namespace", "/alert", message)
    return version


def _parse(xml: bytes, verbatim: bool) -> Element:
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        collect_ids=False,
        huge_tree=True,  # An embedded recording may pass libxml2's 10 MB for one text; MAX_BYTES bounds it.
        remove_comments=not verbatim,
        remove_pis=not verbatim,
    )
    return etree.fromstring(xml, parser)


def _declaration_first(xml: bytes, report: Report) -> bytes:
    late = _LATE_DECLARATION.match(xml)
    if not late:
        return xml
    message = "Blank space before <?xml ...?> was skipped. Start the file with the declaration."
    report.repair("xml-declaration", "/", message)
    return late[2] + late[1] + xml[late.end() :]  # Swapped, so that line numbers stay true.


def _check_start(start: bytes) -> None:
    if not start:
        raise refusal("xml-syntax", "The document is empty. Send a CAP alert in XML.")
    if start.upper().startswith(b"<!DOCTYPE HTML"):
        raise refusal("schema-root", "This is a web page, not a CAP alert. Send the alert's XML.")
    if start.upper().startswith(b"<!DOCTYPE"):
        raise refusal("xml-dtd", "A DTD is not allowed. Remove <!DOCTYPE ...> and write its entities out.")
    if not start.startswith(b"<"):
        found = quoted(start.decode(errors="replace"))
        raise refusal("xml-syntax", f"This is not XML: it starts with {found}. Send a CAP alert in XML.")


def _check_count(xml: bytes) -> None:
    if len(xml) > 2 * MOST_NODES and any(islice(_NODE.finditer(xml), MOST_NODES, None)):
        why = (
            f"The XML has over {MOST_NODES:,} elements and attributes, which is the limit. Send it in parts."
        )
        raise refusal("too-large", why)


def _with_mended_namespace(xml: bytes, start: int, report: Report) -> bytes:
    """A namespace with spaces in it, or a prefix with none, stops the parser itself."""
    if tag := _ROOT_TAG.match(xml, start):
        mended = _NAMESPACE_VALUE.sub(lambda found: found[1] + b"".join(found[2].split()), tag[0])
        if tag[1] and b"xmlns:" + tag[1] not in mended:
            mended += b' xmlns:%s="%s"' % (tag[1], NAMESPACES["1.2"].encode())
        if mended != tag[0]:
            message = "The namespace has spaces in it or is not declared. Declare it in one unbroken piece."
            report.repair("schema-namespace", "/alert", message)
            xml = xml[:start] + mended + xml[tag.end() :]
    return xml


def _explain(error: etree.XMLSyntaxError) -> str:
    line, column = error.position
    if "Excessive depth" in error.msg:
        return f"The XML is nested too deeply at line {line}, column {column}. Close each element in turn."
    cause = " ".join(re.sub(r", line \d+, column \d+$", "", error.msg)[:200].split()).rstrip(".")
    hints = (hint for name, hint in _HINTS.items() if getattr(etree.ErrorTypes, name) == error.code)
    return f"The XML is broken at line {line}, column {column}: {cause}. {next(hints, 'Mend it there.')}"


def _check_root(root: Element, report: Report) -> None:
    name, namespace = local_name(root), namespace_of(root)
    if name.lower() != "alert":
        wraps = root.find(".//{*}alert") is not None
        advice = "Send each <alert> in it by itself." if wraps else "Send a document whose root is <alert>."
        raise refusal("schema-root", f"This is not a CAP alert: its root is <{name}>. {advice}")
    if namespace and not _LIKE_CAP.search(namespace):
        raise refusal(
            "schema-root",
            f"This is not a CAP alert: its namespace is {quoted(namespace)}. "
            f'If it is meant to be one, write xmlns="{NAMESPACES["1.2"]}".',
        )
    if name != "alert":
        report.repair("schema-name", "/alert", f"<{name}> was read as <alert>. Spell it so.")
