"""The one route that a partner's token opens."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.security import HttpBearer

from tocsin.directory import tokens
from tocsin.directory.models import Token
from tocsin.errors import Problem
from tocsin.feedback import taking
from tocsin.feedback.schema import Feedback
from tocsin.web.api import schemas


class PartnerToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        return tokens.authenticate(token, of_partner=True)


class PartnerRequest(HttpRequest):
    auth: Token


class Taken(Schema):
    identifier: str
    towers: int
    towers_outside: int = Field(description="Those that stand in no area that the hub knows.")


router = Router(auth=PartnerToken())


@router.post(
    "feedback",
    response={frozenset({200, 201}): Taken, frozenset({400, 401, 404, 413, 422, 429, 503}): schemas.Refusal},
    operation_id="submit_feedback",
)
def submit_feedback(request: PartnerRequest, said: Feedback) -> Status[Any]:
    """A telecom operator's figures or a broadcaster's log: 201 if it is new, 200 if it replaces one."""
    token = request.auth
    assert token.channel
    try:
        report, is_new = taking.take(token.channel, said, actor=token.actor)
    except Problem as problem:
        return Status(404 if isinstance(problem, taking.UnknownAlert) else 422, {"detail": str(problem)})
    outside = sum(share.towers for share in report.shares.filter(area=None))
    taken = {"identifier": said.identifier, "towers": len(said.towers), "towers_outside": outside}
    return Status(201 if is_new else 200, taken)
