"""Showing that an address is one's own. Nothing here depends on whether it is enrolled."""

import secrets
from dataclasses import asdict
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from tocsin.channels.base import Medium
from tocsin.directory import stops
from tocsin.directory.models import Hub
from tocsin.signup import letters, limits, offer, subscribers
from tocsin.signup.limits import Limit
from tocsin.signup.models import Request, Subscriber
from tocsin.signup.offer import Refusal
from tocsin.signup.subscribers import Choices

LIFE = timedelta(minutes=15)
MOST_TRIES = 5
# Fewer than a channel sends at once by default, so codes that hang leave a warning room to start.
MOST_WAITING = 40


def ask(medium: Medium, address: str, language: str, choices: Choices | None, *, visitor: str) -> str:
    """Returns the ticket that goes with the code. With no choices, it only opens their own page."""
    settings = offer.settings(Hub.get())
    counted = [limits.of_hub(settings.codes_per_hour), limits.of_visitor(visitor, settings.codes_per_visitor)]
    _refuse_if_busy(counted, medium)  # Before the write lock too, so that a flood never takes it.
    with transaction.atomic():
        Hub.objects.select_for_update().first()  # Requests are counted one at a time.
        _refuse_if_busy(counted, medium)
        for limit in counted:
            limit.note()
        ticket = secrets.token_urlsafe(24)
        Request.objects.create(
            ticket=stops.digest(ticket),
            medium=medium,
            address=address,
            choices=choices and asdict(choices),
            code=_send(medium, address, language),
            expires_at=timezone.now() + LIFE,
        )
    return ticket


def confirm(ticket: str, typed: str) -> Subscriber:
    """Any code that went to the address will do, since a form that is sent twice is sent one code."""
    live = Request.objects.filter(expires_at__gt=timezone.now())
    own = live.filter(ticket=stops.digest(ticket), tries__lt=MOST_TRIES)
    if request := own.first():
        code = "".join(str(int(digit)) for digit in typed if digit.isdecimal())  # In any script.
        with transaction.atomic():
            sent = live.filter(address=request.address, code_tries__lt=MOST_TRIES)
            if own.update(tries=F("tries") + 1) and sent.filter(code=_digest(request.address, code)).exists():
                Request.objects.filter(address=request.address).delete()
                choices = Choices(**request.choices) if request.choices else None
                return subscribers.admit(request.medium, request.address, choices)
            sent.update(code_tries=F("code_tries") + 1)
    raise Refusal("bad_code")


def _refuse_if_busy(counted: list[Limit], medium: Medium) -> None:
    if any(limit.is_reached for limit in counted) or letters.waiting(medium) >= MOST_WAITING:
        raise Refusal("busy")


def _send(medium: Medium, address: str, language: str) -> str:
    """Returns the code's digest, or nothing if the address must be left in peace."""
    limit, stop = limits.of_codes_to(address), stops.of(address)
    if limit.is_reached or (stop and stop.by_reply):
        return ""
    limit.note()
    code = f"{secrets.randbelow(10**6):06}"
    letters.send(medium, address, language, ["code_message"], LIFE, code=code)
    return _digest(address, code)


def _digest(address: str, code: str) -> str:
    return stops.digest(f"{address} {code}")
