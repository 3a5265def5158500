"""Where sensors post."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.security import HttpBearer

from tocsin.watch import sensors
from tocsin.watch.models import Source
from tocsin.web.api import schemas


class SensorToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Source | None:
        return sensors.authenticate(token)


class SensorRequest(HttpRequest):
    auth: Source


class Observation(Schema):
    incident: str | None = Field(description="The id of the incident that it opened or joined.")
    remark: str = Field(description="Why it is no reason to page anyone, if it is none.")


router = Router(auth=SensorToken())


@router.post(
    "observations",
    response={frozenset({200, 201}): Observation, frozenset({401, 409, 413, 422, 429, 503}): schemas.Refusal},
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/xml": {"schema": {"type": "string"}}}}
    },
    operation_id="submit_observation",
)
def submit_observation(request: SensorRequest) -> Status[Any]:
    """Takes a sensor's CAP, which opens or joins an incident and warns nobody: 201 if new, 200 if not."""
    body = request.read(sensors.MOST_BYTES + 1)
    if len(body) > sensors.MOST_BYTES:
        return Status(413, {"detail": f"An observation may have {sensors.MOST_BYTES:,} bytes at most."})
    try:
        item, is_new = sensors.receive(request.auth, body)
    except sensors.Changed as refusal:
        return Status(409, {"detail": str(refusal)})
    return Status(
        201 if is_new else 200, {"incident": item.incident and item.incident.code, "remark": item.verdict}
    )
