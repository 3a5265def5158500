"""Incidents, for agencies' own systems."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

from django.db.models import F
from ninja import Field, Router, Schema

from tocsin.alerts import incident_names
from tocsin.web.api.schemas import Refusal

if TYPE_CHECKING:
    from tocsin.web.api import AgencyRequest

router = Router()

_MOST_LISTED = 500


class Incident(Schema):
    id: str = Field(description="What its alerts carry in CAP's `incidents`.")
    title: str
    state: Literal["open", "closed"]
    opened: datetime
    closed: datetime | None


class Incidents(Schema):
    items: list[Incident]


@router.get(
    "incidents", response={200: Incidents, frozenset({401, 429, 503}): Refusal}, operation_id="list_incidents"
)
def list_incidents(request: "AgencyRequest") -> dict[str, Any]:
    """Up to 500 of this agency and those below it: the open ones, newest first, and then the closed."""
    found = incident_names.owned(request.auth.agency).order_by(F("closed_at").desc(nulls_first=True), "-pk")
    items = [
        {"id": i.code, "title": i.title, "state": i.state, "opened": i.opened_at, "closed": i.closed_at}
        for i in found[:_MOST_LISTED]
    ]
    return {"items": items}
