"""Addresses whose holders want no more warnings. The list stands apart, so no import can undo it."""

import hashlib
from collections.abc import Collection
from functools import cache

from django.conf import settings

from tocsin.directory.models import Stop

STOPPED = "They asked for no more warnings."
# How the ledger's address begins once it has been erased.
ERASED = "erased:"


def digest(text: str) -> str:
    """Keyed, since there are few enough phone numbers to try them all."""
    return hashlib.blake2s(text.encode(), key=_key(), digest_size=16).hexdigest()


def of(address: str) -> Stop | None:
    return Stop.objects.filter(digest=digest(address)).first()


def add(address: str, *, by_reply: bool = False) -> bool:
    """False if it was stopped already."""
    stop, is_new = Stop.objects.get_or_create(digest=digest(address), defaults={"by_reply": by_reply})
    if by_reply and not stop.by_reply:
        Stop.objects.filter(pk=stop.pk).update(by_reply=True)
    return is_new


def lift(address: str) -> bool:
    """False if it was not stopped."""
    return bool(Stop.objects.filter(digest=digest(address)).delete()[0])


class Checker:
    def __init__(self, digests: set[str]) -> None:
        self._digests = digests

    def __call__(self, address: str) -> bool:
        return address.startswith(ERASED) or (bool(self._digests) and digest(address) in self._digests)

    def among(self, addresses: Collection[str]) -> set[str]:
        """The stopped ones of these addresses, which are the directory's and so were never erased."""
        return {one for one in addresses if digest(one) in self._digests} if self._digests else set()


def checker(among: Collection[str] | None = None) -> Checker:
    """Tells whether an address is stopped, by the list as it is now. Give the addresses if they are few."""
    rows = Stop.objects.values_list("digest", flat=True)
    if among is not None:
        if not rows.exists():
            return Checker(set())
        rows = rows.filter(digest__in=[digest(address) for address in among])
    return Checker(set(rows))


@cache
def _key() -> bytes:
    return hashlib.sha256(f"addresses {settings.SECRET_KEY}".encode()).digest()
