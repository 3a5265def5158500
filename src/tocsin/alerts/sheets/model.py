"""The shape of a sheet. It can hold any CAP alert without loss, and any mistake that an officer can type."""

from pydantic import BaseModel

from tocsin import cap

Pair = tuple[str, str]


class Place(BaseModel):
    """A known place, for display. An area includes it by holding its geocodes."""

    id: int
    name: str
    within: str = ""
    geocodes: list[Pair] = []
    caution: str = ""  # Why it is not included unasked.


class Area(BaseModel):
    name: str = ""  # For the languages that `names` lacks.
    names: dict[str, str] = {}
    polygons: list[str] = []
    circles: list[str] = []
    geocodes: list[Pair] = []
    altitude: str = ""
    ceiling: str = ""
    places: list[Place] = []


class Resource(BaseModel):
    description: str = ""
    mime_type: str = ""
    size: str = ""
    uri: str = ""
    deref_uri: str = ""
    digest: str = ""


class Lists(BaseModel):
    """A block has its statement's entries, followed by those of its own language."""

    event_codes: list[Pair] = []
    parameters: list[Pair] = []
    resources: list[Resource] = []


class Text(Lists):
    language: str
    label: str = ""
    position: int | None = None  # Of its block in the stored alert.
    event: str = ""
    headline: str = ""
    description: str = ""
    instruction: str = ""
    audience: str = ""
    sender_name: str = ""
    web: str = ""
    contact: str = ""


class Statement(Lists):
    """One thing that is said, in every language. A time without a zone is in the hub's."""

    type: str = ""
    categories: list[cap.Category] = [cap.Category.OTHER]
    response_types: list[cap.ResponseType] = []
    urgency: cap.Urgency = cap.Urgency.UNKNOWN
    severity: cap.Severity = cap.Severity.UNKNOWN
    certainty: cap.Certainty = cap.Certainty.UNKNOWN
    effective: str = ""
    onset: str = ""
    expires: str = ""
    areas: list[Area] = []
    texts: list[Text] = []


class Sheet(BaseModel):
    sender: str
    status: cap.Status
    msg_type: cap.MsgType
    scope: cap.Scope
    source: str
    restriction: str
    note: str
    addresses: list[str]
    codes: list[str]
    references: list[str]
    incidents: list[str]
    statements: list[Statement]


WORDS = ("event", "headline", "description", "instruction", "audience", "sender_name", "web", "contact")
LEVELS = ("urgency", "severity", "certainty")
TIMES = ("effective", "onset", "expires")
