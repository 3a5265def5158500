"""The secrets with which an agency's systems call the API. Only their digests are kept."""

import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.directory import channels
from tocsin.directory.models import Agency, Channel, Token
from tocsin.errors import Problem, did_you_mean

# Lets people and secret scanners tell what a leaked token is for.
_PREFIX = "tocsin_"


@transaction.atomic
def create(agency: Agency, *, label: str = "", channel: str = "", actor: str) -> str:
    """With a channel's name, it is that partner's token for feedback."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = Token.objects.create(
        agency=agency,
        channel=_partner(channel) if channel else None,
        label=" ".join(label.split()),
        digest=_digest(secret),
    )
    detail = " ".join(filter(None, (agency.code, token.label, channel and f"(feedback of {channel})")))
    log.record(actor, "token.created", f"token:{token.pk}", detail)
    return secret


def authenticate(secret: str, *, of_partner: bool = False) -> Token | None:
    valid = Token.objects.filter(digest=_digest(secret), revoked_at=None, channel__isnull=not of_partner)
    return valid.select_related("agency").first()


def partners() -> dict[str, Channel]:
    """The channels that can have a token: those that hand the alert to another system."""
    readable = (
        row for row in Channel.objects.order_by("name") if channels.readable_settings(row) is not None
    )
    return {row.name: row for row in readable if channels.load(row).medium is Medium.CAP}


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


def _partner(name: str) -> Channel:
    if name not in (known := partners()):
        raise Problem(f'There is no channel "{name}" that sends CAP to a partner.{did_you_mean(name, known)}')
    return known[name]


def _digest(secret: str) -> str:
    # 256 random bits cannot be searched for, so a slow hash would only delay every request.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
