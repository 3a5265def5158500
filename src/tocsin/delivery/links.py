"""Names that cannot be guessed: a delivery's for its gateway and its reader, and a channel's for replies."""

import base64
import hashlib
import hmac
from collections.abc import Callable
from functools import cache, lru_cache

from django.conf import settings

from tocsin.tailoring.wording import PERSONAL_TOKEN_LENGTH

RECEIPT_PATH = "/receipts/"
REPLY_PATH = "/replies/"
LEAVE_PATH = "/leave/"
_ID_BYTES = 5


def message_id(delivery: int) -> str:
    return f"{delivery}-{_seal(delivery, b'gateway').hex()}"


def receipt_token(delivery: int, channel: int) -> str:
    """It names the channel, since a message that was passed on may be reported on by either gateway."""
    return f"{delivery}-{channel}-{_seal(delivery, b'receipt', channel).hex()}"


def reply_token(channel: int) -> str:
    return f"{channel}-{_seal(channel, b'replies').hex()}"


def leave_token(delivery: int) -> str:
    return f"{delivery}-{_seal(delivery, b'leave').hex()}"


def personal_token(delivery: int) -> str:
    packed = delivery.to_bytes(_ID_BYTES) + _seal(delivery, b"reader")
    return base64.b32encode(packed).decode().lower()[:PERSONAL_TOKEN_LENGTH]


def from_message_id(text: str) -> int | None:
    return next(iter(_numbers(text, message_id)), None)


def from_receipt_token(text: str) -> tuple[int, int] | None:
    """The delivery and the channel."""
    numbers = _numbers(text, receipt_token)
    return (numbers[0], numbers[1]) if numbers else None


def from_reply_token(text: str) -> int | None:
    return next(iter(_numbers(text, reply_token)), None)


def from_leave_token(text: str) -> int | None:
    return next(iter(_numbers(text, leave_token)), None)


def from_personal_token(text: str) -> int | None:
    try:
        delivery = int.from_bytes(base64.b32decode(text[:8], casefold=True))
        return delivery if hmac.compare_digest(personal_token(delivery), text.lower()) else None
    except (ValueError, TypeError):
        return None


def _numbers(text: str, make: Callable[..., str]) -> list[int]:
    """Those before the seal, if `make` gives this very text for them."""
    try:
        numbers = [int(part) for part in text.split("-")[:-1]]
        return numbers if hmac.compare_digest(make(*numbers), text) else []
    except (ValueError, TypeError, OverflowError):
        return []


def _seal(number: int, purpose: bytes, salt: int = 0) -> bytes:
    seal = _keyed(purpose, salt).copy()
    seal.update(number.to_bytes(8))
    return seal.digest()


@lru_cache(maxsize=256)
def _keyed(purpose: bytes, salt: int) -> hashlib.blake2s:
    return hashlib.blake2s(key=_key(), person=purpose, salt=salt.to_bytes(8), digest_size=10)


@cache
def _key() -> bytes:
    return hashlib.sha256(f"delivery links {settings.SECRET_KEY}".encode()).digest()
