"""The secrets with which an agency's systems call the API. Only their digests are kept."""

import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from tocsin.audit import log
from tocsin.directory.models import Agency, Token
from tocsin.errors import Problem

# Lets people and secret scanners tell what a leaked token is for.
_PREFIX = "tocsin_"


@transaction.atomic
def create(agency: Agency, *, label: str = "", actor: str) -> str:
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(agency=agency, label=" ".join(label.split()), digest=_digest(secret))
    log.record(actor, "token.created", f"token:{token.pk}", f"{agency.code} {token.label}".strip())
    return secret


def authenticate(secret: str) -> Token | None:
    return Token.objects.select_related("agency").filter(digest=_digest(secret), revoked_at=None).first()


@transaction.atomic
def revoke(number: int, *, actor: str) -> Token:
    token = Token.objects.select_related("agency").filter(pk=number).first()
    if token is None:
        raise Problem(f"There is no token {number}. `tocsin token list` shows their numbers.")
    if token.revoked_at is None:
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
        log.record(actor, "token.revoked", f"token:{token.pk}", token.agency.code)
    return token


def _digest(secret: str) -> str:
    # 256 random bits cannot be searched for, so a slow hash would only delay every request.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
