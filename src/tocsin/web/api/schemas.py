"""The bodies that the API answers with."""

from ninja import Field, Schema

from tocsin.alerts.models import State
from tocsin.cap import Level


class Finding(Schema):
    level: Level
    code: str
    path: str
    message: str


class Deliveries(Schema):
    queued: int
    sent: int = Field(description="The gateway took it.")
    delivered: int = Field(description="A receipt came.")
    acknowledged: int = Field(description="A person answered.")
    failed: int
    skipped: int


class Alert(Schema):
    id: str
    state: State
    findings: list[Finding]
    done: bool = Field(description="Nothing is left to plan or send.")
    deliveries: Deliveries


class Refusal(Schema):
    detail: str
    findings: list[Finding] = Field(default_factory=list)
