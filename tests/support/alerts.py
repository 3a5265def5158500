"""CAP as an agency's system would write it. Built as text, so that it owes nothing to our own writer."""

import uuid
from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape

HEADLINE = "Tsunami warning"
INSTRUCTION = "Go to high ground now."


def _element(name, value):
    if isinstance(value, timedelta):
        value = datetime.now(UTC) + value
    if isinstance(value, datetime):
        value = value.isoformat(timespec="seconds")
    return "" if value is None else f"<{name}>{escape(value)}</{name}>"


def _pairs(name, pairs):
    return "".join(f"<{name}>{_element('valueName', k)}{_element('value', v)}</{name}>" for k, v in pairs)


def area(description="The coast", *, polygon=None, circle=None, codes=(), scheme="TEST"):
    shapes = _element("polygon", polygon) + _element("circle", circle)
    geocodes = _pairs("geocode", [(scheme, code) for code in codes])
    return f"<area>{_element('areaDesc', description)}{shapes}{geocodes}</area>"


def info(*areas, parameters=(), **changes):
    values = {
        "language": "en",
        "category": "Geo",
        "event": "Tsunami",
        "responseType": None,
        "urgency": "Immediate",
        "severity": "Extreme",
        "certainty": "Likely",
        "effective": None,
        "onset": None,
        "expires": timedelta(hours=2),
        "headline": HEADLINE,
        "description": None,
        "instruction": INSTRUCTION,
    }
    elements = "".join(_element(name, value) for name, value in (values | changes).items())
    return f"<info>{elements}{_pairs('parameter', parameters)}{''.join(areas)}</info>"


class Cap(bytes):
    """An alert's XML. `reference` is how another alert names it."""

    reference: str


def alert(*infos, **changes):
    values = {
        "identifier": uuid.uuid4().hex,
        "sender": "met@example.org",
        "sent": datetime.now(UTC),
        "status": "Actual",
        "msgType": "Alert",
        "scope": "Public",
        "restriction": None,
        "addresses": None,
        "note": None,
        "references": None,
    } | changes
    elements = "".join(_element(name, value) for name, value in values.items())
    xml = Cap(
        f'<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">{elements}{"".join(infos)}</alert>'.encode()
    )
    xml.reference = (
        f"{values['sender']},{values['identifier']},{values['sent'].isoformat(timespec='seconds')}"
    )
    return xml


def warning(*codes, polygon=None, circle=None, **changes):
    """An alert with one block and one area. `changes` are the block's."""
    return alert(info(area(codes=codes, polygon=polygon, circle=circle), **changes))


def update(original, *infos, **changes):
    return alert(*infos, msgType="Update", references=original.reference, **changes)


def cancel(original, *infos, **changes):
    return alert(*infos, msgType="Cancel", references=original.reference, **changes)
