"""Hazard types: the messages that each can be, their prepared wording, and what is measured."""

from pydantic import BaseModel, ConfigDict

from tocsin import cap


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Prepared(_Data):
    """What an alert of one type says in one language, until its author changes it."""

    event: str
    headline: str
    description: str = ""
    instruction: str


class MessageType(_Data):
    """The first of each list of levels is the default; the rest are also allowed."""

    code: str  # Such as "tsunami.warning".
    response_types: tuple[cap.ResponseType, ...]
    urgency: tuple[cap.Urgency, ...]
    severity: tuple[cap.Severity, ...]
    certainty: tuple[cap.Certainty, ...]
    hours: float  # How long it lasts, by default.
    texts: dict[str, Prepared]  # By language. English is always there.


class Hazard(_Data):
    code: str
    name: str  # In English.
    category: cap.Category
    message_types: tuple[MessageType, ...]
