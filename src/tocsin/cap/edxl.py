"""EDXL-DE 1.0, the envelope in which systems address an alert to each other."""

import base64
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from datetime import datetime

from lxml import etree

from tocsin.cap import document
from tocsin.cap.decoding import to_utf8
from tocsin.cap.model import MsgType, Scope, Status
from tocsin.cap.report import Element, Report, local_name, quoted, refusal
from tocsin.cap.times import format_time

NAMESPACE = "urn:oasis:names:tc:emergency:EDXL:DE:1.0"
_ROOT = "EDXLDistribution"
# From the most real down. EDXL-DE has no Draft.
_STATUSES = (Status.ACTUAL, Status.EXERCISE, Status.SYSTEM, Status.TEST)
_OPEN = "UNCLASSIFIED AND NOT SENSITIVE"


@dataclass(frozen=True, slots=True, kw_only=True)
class Envelope:
    """`alert_xml` is a document of its own. `addresses` are pairs of scheme and value."""

    alert_xml: bytes
    distribution_id: str
    sender_id: str
    status: Status
    addresses: tuple[tuple[str, str], ...]

    def understates(self, status: Status) -> bool:
        """Whether the envelope calls itself less real than an alert of this status."""
        return status in _STATUSES[:2] and _STATUSES.index(self.status) > _STATUSES.index(status)


def wrap(
    alert_xml: bytes,
    *,
    distribution_id: str,
    sender_id: str,
    sent: datetime,
    addresses: Sequence[tuple[str, str]] = (),
) -> bytes:
    """The alert in an envelope, with its signature intact. `addresses` are pairs of scheme and value."""
    if sent.utcoffset() is None:
        raise refusal("edxl-value", f"The time {sent} has no time zone. Give it one.")
    alert = document.parse(alert_xml, Report(), verbatim=True)
    status, kind, scope = (_text(alert, name).capitalize() for name in ("status", "msgType", "scope"))
    # Elements in no namespace would fall into the envelope's, if that were the default.
    prefix = "de" if next(alert.iter("{}*"), None) is not None else None
    root = etree.Element(f"{{{NAMESPACE}}}{_ROOT}", nsmap={prefix: NAMESPACE})
    _add(root, "distributionID", distribution_id)
    _add(root, "senderID", sender_id)
    _add(root, "dateTimeSent", format_time(sent))
    _add(root, "distributionStatus", status if status in _STATUSES else Status.TEST)
    _add(root, "distributionType", kind if kind in set(MsgType) - {MsgType.ALERT} else "Report")
    _add(root, "combinedConfidentiality", _OPEN if scope == Scope.PUBLIC else scope.upper())
    _address(root, addresses)
    holder = _add(_add(_add(root, "contentObject"), "xmlContent"), "embeddedXMLContent")
    etree.indent(root)
    holder.append(alert)  # After indenting, since a signature covers the blank space in the alert.
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"


def envelope_of(data: bytes) -> Envelope | None:
    """None for what is no envelope, however broken. One without exactly one alert raises CapError."""
    if _ROOT.encode() not in to_utf8(data, Report()):
        return None
    root = document.parse_any(data, Report(), verbatim=True)
    if local_name(root) != _ROOT:
        return None
    alerts = list(_alerts(root))
    if not alerts:
        raise refusal("edxl-empty", "The envelope holds no CAP alert. Put one in <embeddedXMLContent>.")
    if len(alerts) > 1:
        why = f"The envelope holds {len(alerts)} alerts, and none was taken. Send each in its own envelope."
        raise refusal("edxl-several", why)
    return Envelope(
        alert_xml=alerts[0],
        distribution_id=_text(root, "distributionID"),
        sender_id=_text(root, "senderID"),
        status=_status(root),
        addresses=tuple(
            (_text(address, "explicitAddressScheme"), _words(value))
            for address in root.iterfind("{*}explicitAddress")
            for value in address.iterfind("{*}explicitAddressValue")
        ),
    )


def _address(root: Element, addresses: Sequence[tuple[str, str]]) -> None:
    holders: dict[str, Element] = {}
    for scheme, value in dict.fromkeys(addresses):
        if scheme not in holders:
            holders[scheme] = _add(root, "explicitAddress")
            _add(holders[scheme], "explicitAddressScheme", scheme)
        _add(holders[scheme], "explicitAddressValue", value)


def _add(parent: Element, name: str, text: str | None = None) -> Element:
    child = etree.SubElement(parent, f"{{{NAMESPACE}}}{name}")
    try:
        child.text = text
    except ValueError as error:
        raise refusal("edxl-value", f"<{name}> cannot hold a control character. Remove it.") from error
    return child


def _alerts(root: Element) -> Iterator[bytes]:
    for embedded in root.iterfind("{*}contentObject/{*}xmlContent/{*}embeddedXMLContent/*"):
        if local_name(embedded).lower() == "alert":
            # A copy leaves behind the envelope's namespaces, which the alert's signer never saw.
            yield etree.tostring(deepcopy(embedded), encoding="UTF-8", xml_declaration=True, with_tail=False)
    for attached in root.iterfind("{*}contentObject/{*}nonXMLContent"):
        if "cap+xml" in _text(attached, "mimeType").lower() and (encoded := _text(attached, "contentData")):
            try:
                yield base64.b64decode("".join(encoded.split()), validate=True)
            except ValueError as error:
                raise refusal("edxl-value", "<contentData> is not base64. Encode the alert so.") from error


def _status(root: Element) -> Status:
    word = _text(root, "distributionStatus")
    if word.capitalize() not in _STATUSES:
        why = f"The envelope's <distributionStatus> is {quoted(word)}. Write one of {', '.join(_STATUSES)}."
        raise refusal("edxl-status", why)
    return Status(word.capitalize())


def _text(parent: Element, name: str) -> str:
    child = parent.find(f"{{*}}{name}")
    return "" if child is None else _words(child)


def _words(element: Element) -> str:
    return str(element.xpath("string()")).strip()
