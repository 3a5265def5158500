"""Names for a delivery that cannot be guessed: one for its gateway, and one for its reader."""

import base64
import hashlib
import hmac
from functools import cache

from django.conf import settings

from tocsin.tailoring.wording import PERSONAL_TOKEN_LENGTH

RECEIPT_PATH = "/receipts/"
_ID_BYTES = 5


def message_id(delivery: int) -> str:
    return f"{delivery}-{_seal(delivery, b'gateway').hex()}"


def personal_token(delivery: int) -> str:
    packed = delivery.to_bytes(_ID_BYTES) + _seal(delivery, b"reader")
    return base64.b32encode(packed).decode().lower()[:PERSONAL_TOKEN_LENGTH]


def from_message_id(text: str) -> int | None:
    try:
        delivery = int(text.partition("-")[0])
        return delivery if hmac.compare_digest(message_id(delivery), text) else None
    except (ValueError, TypeError, OverflowError):
        return None


def from_personal_token(text: str) -> int | None:
    try:
        delivery = int.from_bytes(base64.b32decode(text[:8], casefold=True))
        return delivery if hmac.compare_digest(personal_token(delivery), text.lower()) else None
    except (ValueError, TypeError):
        return None


def _seal(delivery: int, purpose: bytes) -> bytes:
    return hashlib.blake2s(delivery.to_bytes(8), key=_key(), person=purpose, digest_size=10).digest()


@cache
def _key() -> bytes:
    return hashlib.sha256(f"delivery links {settings.SECRET_KEY}".encode()).digest()
