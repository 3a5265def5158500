"""The Common Alerting Protocol: read, check, repair, write and sign alerts.

The names in `__all__` are the public API. The modules they come from are not.
"""

from tocsin.cap.decoding import MAX_BYTES
from tocsin.cap.dialect import Dialect
from tocsin.cap.findings import CapError, Finding, Level
from tocsin.cap.json_form import from_json, to_json
from tocsin.cap.model import (
    Alert,
    Area,
    Category,
    Certainty,
    Circle,
    Info,
    MsgType,
    NamedValue,
    Point,
    Polygon,
    Reference,
    Resource,
    ResponseType,
    Scope,
    Severity,
    Status,
    Unreadable,
    Urgency,
)
from tocsin.cap.reader import Reading, check, read
from tocsin.cap.signatures import Verification, create_signing_key, sign, verify
from tocsin.cap.writer import write

__all__ = [
    "MAX_BYTES",
    "Alert",
    "Area",
    "CapError",
    "Category",
    "Certainty",
    "Circle",
    "Dialect",
    "Finding",
    "Info",
    "Level",
    "MsgType",
    "NamedValue",
    "Point",
    "Polygon",
    "Reading",
    "Reference",
    "Resource",
    "ResponseType",
    "Scope",
    "Severity",
    "Status",
    "Unreadable",
    "Urgency",
    "Verification",
    "check",
    "create_signing_key",
    "from_json",
    "read",
    "sign",
    "to_json",
    "verify",
    "write",
]
