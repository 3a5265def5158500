"""CAP's elements in the standard's order: the one table that reading, writing and JSON all walk."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal

from tocsin.cap import model

Version = Literal["1.0", "1.1", "1.2"]
Kind = Literal[
    "text", "prose", "word", "time", "language", "uri", "size", "feet",
    "list", "references", "polygon", "circle", "group",
]  # fmt: skip

NAMESPACES: dict[Version, str] = {
    "1.0": "http://www.incident.com/cap/1.0",
    "1.1": "urn:oasis:names:tc:emergency:cap:1.1",
    "1.2": "urn:oasis:names:tc:emergency:cap:1.2",
}
SIGNATURE_NAMESPACE = "http://www.w3.org/2000/09/xmldsig#"
XML_SPACE = " \t\r\n"

# The coded values that CAP 1.0 lacks, with the version that brought each.
WORD_SINCE: dict[str, Version] = {
    model.Status.DRAFT: "1.1",
    model.Category.CBRNE: "1.1",
    model.Certainty.OBSERVED: "1.1",
    model.ResponseType.AVOID: "1.2",
    model.ResponseType.ALL_CLEAR: "1.2",
}


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    name: str
    attribute: str
    kind: Kind = "text"
    required: bool = False
    repeats: bool = False
    words: type[StrEnum] | None = None
    group: "Group | None" = None
    since: Version = "1.0"
    required_since: Version = "1.0"
    # What stands in for a required element whose absence changes neither the warning nor who gets it.
    stand_in: str | None = None


class Group:
    """An element that holds other elements."""

    def __init__(self, build: Callable[..., Any], *fields: Field) -> None:
        self.build = build
        self.fields = fields
        self.by_name = {field.name: field for field in fields}
        self.required = tuple(field for field in fields if field.required)


def _word(name: str, attribute: str, words: type[StrEnum], **options: Any) -> Field:
    return Field(name, attribute, "word", words=words, **{"required": True, **options})


def _many(name: str, attribute: str, group: Group) -> Field:
    return Field(name, attribute, "group", repeats=True, group=group)


NAMED_VALUE = Group(
    model.NamedValue,
    Field("valueName", "name", required=True, stand_in=""),
    Field("value", "value", required=True, stand_in=""),
)

AREA = Group(
    model.Area,
    Field("areaDesc", "description", "prose", required=True, stand_in=""),
    Field("polygon", "polygons", "polygon", repeats=True),
    Field("circle", "circles", "circle", repeats=True),
    _many("geocode", "geocodes", NAMED_VALUE),
    Field("altitude", "altitude_feet", "feet"),
    Field("ceiling", "ceiling_feet", "feet"),
)

RESOURCE = Group(
    model.Resource,
    Field("resourceDesc", "description", "prose", required=True, stand_in=""),
    Field("mimeType", "mime_type", required=True, required_since="1.2", stand_in="application/octet-stream"),
    Field("size", "size", "size"),
    Field("uri", "uri", "uri"),
    Field("derefUri", "deref_uri", since="1.1"),
    Field("digest", "digest"),
)

INFO = Group(
    model.Info,
    Field("language", "language", "language"),
    _word("category", "categories", model.Category, repeats=True, required_since="1.1"),
    Field("event", "event", required=True),
    _word("responseType", "response_types", model.ResponseType, required=False, repeats=True, since="1.1"),
    _word("urgency", "urgency", model.Urgency),
    _word("severity", "severity", model.Severity),
    _word("certainty", "certainty", model.Certainty),
    Field("audience", "audience", "prose"),
    _many("eventCode", "event_codes", NAMED_VALUE),
    Field("effective", "effective", "time"),
    Field("onset", "onset", "time"),
    Field("expires", "expires", "time"),
    Field("senderName", "sender_name", "prose"),
    Field("headline", "headline", "prose"),
    Field("description", "description", "prose"),
    Field("instruction", "instruction", "prose"),
    Field("web", "web", "uri"),
    Field("contact", "contact", "prose"),
    _many("parameter", "parameters", NAMED_VALUE),
    _many("resource", "resources", RESOURCE),
    _many("area", "areas", AREA),
)

ALERT = Group(
    model.Alert,
    Field("identifier", "identifier", required=True),
    Field("sender", "sender", required=True),
    Field("sent", "sent", "time", required=True),
    _word("status", "status", model.Status),
    _word("msgType", "msg_type", model.MsgType),
    Field("source", "source", "prose"),
    _word("scope", "scope", model.Scope, required_since="1.1"),
    Field("restriction", "restriction"),
    Field("addresses", "addresses", "list"),
    Field("code", "codes", repeats=True),
    Field("note", "note", "prose"),
    Field("references", "references", "references"),
    Field("incidents", "incidents", "list"),
    _many("info", "infos", INFO),
)

GROUPS = {"alert": ALERT, "info": INFO, "resource": RESOURCE, "area": AREA}
REPEATING = frozenset(field.name for group in GROUPS.values() for field in group.fields if field.repeats)
