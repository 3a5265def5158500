"""The HTTP API, for agencies' own systems."""

import logging
import uuid
from collections.abc import Iterable
from typing import Any

from django.db import Error as DatabaseFault
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI, Status
from ninja.errors import AuthenticationError, ValidationError
from ninja.security import HttpBearer

from tocsin import cap
from tocsin.alerts import authority, intake
from tocsin.alerts.models import Alert
from tocsin.database import outages
from tocsin.delivery import progress
from tocsin.directory import tokens
from tocsin.directory.models import Token
from tocsin.exchange import reception
from tocsin.web.api import feedback, incidents, observations, schemas

logger = logging.getLogger(__name__)


class AgencyToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        return tokens.authenticate(token)


class AgencyRequest(HttpRequest):
    auth: Token


# The interactive page is off because it loads its scripts from another site.
api = NinjaAPI(title="Tocsin", version="1", auth=AgencyToken(), docs_url=None)
api.add_router("", incidents.router)
api.add_router("", observations.router)
api.add_router("", feedback.router)

_CAP_BODY = {"required": True, "content": {"application/xml": {"schema": {"type": "string"}}}}


@api.post(
    "alerts",
    response={
        frozenset({200, 201}): schemas.Alert,
        frozenset({401, 403, 409, 413, 422, 429, 503}): schemas.Refusal,
    },
    openapi_extra={"requestBody": _CAP_BODY},
    operation_id="submit_alert",
)
def submit_alert(request: AgencyRequest) -> Status[Any]:
    """Takes a CAP 1.0, 1.1 or 1.2 alert, bare or in EDXL-DE 1.0: 201 if it is new, 200 if it came before.

    It may be in XML Encryption, for the hub's certificate.
    """
    token = request.auth
    alert, is_new = reception.receive(request.read(), token.agency, actor=token.actor)
    return Status(201 if is_new else 200, progress.report(alert))


@api.get(
    "alerts/{id}",
    response={200: schemas.Alert, frozenset({401, 404, 429, 503}): schemas.Refusal},
    operation_id="get_alert",
)
def get_alert(request: AgencyRequest, id: str) -> Status[Any]:
    """An alert of this agency or of one below it, one addressed to it, or any that has been made public."""
    try:
        alert = Alert.objects.filter(pk=uuid.UUID(id)).first()
    except ValueError:
        alert = None
    if alert is None or not authority.may_see(request.auth.agency, alert):
        return Status(404, {"detail": "There is no such alert."})
    return Status(200, progress.report(alert))


@api.exception_handler(AuthenticationError)
def _unknown_caller(request: HttpRequest, _: AuthenticationError) -> HttpResponse:
    response = _refuse(request, 401, 'Send a valid token as "Authorization: Bearer TOKEN".')
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(ValidationError)
def _malformed(request: HttpRequest, refusal: ValidationError) -> HttpResponse:
    faults = (f"{_place(*error['loc'])}: {error['msg']}." for error in refusal.errors[:20])
    return _refuse(request, 422, " ".join(faults).replace("Value error, ", ""))


@api.exception_handler(authority.Forbidden)
def _forbidden(request: HttpRequest, refusal: authority.Forbidden) -> HttpResponse:
    return _refuse(request, 403, str(refusal), refusal.findings)


@api.exception_handler(intake.Conflict)
def _conflict(request: HttpRequest, refusal: intake.Conflict) -> HttpResponse:
    return _refuse(request, 409, str(refusal))


@api.exception_handler(cap.CapError)
def _unusable(request: HttpRequest, refusal: cap.CapError) -> HttpResponse:
    return _refuse(request, 422, "The alert cannot be used, and nothing was stored.", refusal.findings)


@api.exception_handler(DatabaseFault)
def _unavailable(request: HttpRequest, fault: DatabaseFault) -> HttpResponse:
    """It cannot say that nothing was stored, since the answer to a commit may be what was lost."""
    if not outages.is_passing(fault):
        raise fault
    logger.error("The API turned a request away: %s", outages.cause(fault))
    detail = "The hub's database is away or its disk is full. If this was an alert, post it again."
    response = _refuse(request, 503, detail)
    response["Retry-After"] = "1"
    return response


def _place(source: str, *path: object) -> str:
    """A place in a body begins with the name of the view's argument, which means nothing to a caller."""
    return ".".join(map(str, path[source == "body" :])) or source


def _refuse(
    request: HttpRequest, status: int, detail: str, findings: Iterable[cap.Finding] = ()
) -> HttpResponse:
    body = {"detail": detail, "findings": [finding.as_dict() for finding in findings]}
    return api.create_response(request, body, status=status)
