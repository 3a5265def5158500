"""The Common Alerting Protocol: read, check, repair, write and sign alerts."""

from tocsin.cap.findings import CapError, Finding, Level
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
from tocsin.cap.signatures import create_signing_key
