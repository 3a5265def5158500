"""A browser's subscription, and the one line in which it is kept as an address."""

import base64
from typing import Any, NamedTuple

from cryptography.hazmat.primitives.asymmetric import ec
from yarl import URL

from tocsin.channels.http import parse_url
from tocsin.errors import Problem

# Push services use a few hundred characters. PostgreSQL could not index a much longer address.
LONGEST_ENDPOINT = 2000
_POINT_BYTES = 65
_AUTH_BYTES = 16


def encoded(raw: bytes) -> str:
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


def decoded(text: str) -> bytes:
    bare = text.rstrip("=")
    return base64.b64decode(bare + "=" * (-len(bare) % 4), b"-_", validate=True)


class Subscription(NamedTuple):
    endpoint: str
    p256dh: str
    auth: str

    @classmethod
    def from_browser(cls, given: Any) -> "Subscription":
        """Checks what a `PushSubscription` gives as JSON."""
        match given:
            case {"endpoint": str(endpoint), "keys": {"p256dh": str(p256dh), "auth": str(auth)}}:
                return cls._checked(endpoint, p256dh, auth)
        raise Problem("A subscription needs an endpoint, and the keys p256dh and auth.")

    @classmethod
    def from_address(cls, address: str) -> "Subscription":
        endpoint, _, keys = address.partition("#")
        p256dh, _, auth = keys.partition(".")
        return cls._checked(endpoint, p256dh, auth)

    @classmethod
    def _checked(cls, endpoint: str, p256dh: str, auth: str) -> "Subscription":
        is_plain = len(endpoint) <= LONGEST_ENDPOINT and endpoint.isascii() and "#" not in endpoint
        if not is_plain or (url := parse_url(endpoint)) is None or "@" in url.raw_authority:
            raise Problem(f"The endpoint is not a web address of at most {LONGEST_ENDPOINT:,} characters.")
        try:
            point, secret = decoded(p256dh), decoded(auth)
            ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), point)
        except ValueError:
            point = secret = b""
        if (len(point), len(secret)) != (_POINT_BYTES, _AUTH_BYTES):
            raise Problem("The subscription's keys are not a P-256 point and a secret of 16 bytes.")
        return cls(endpoint, encoded(point), encoded(secret))

    @property
    def address(self) -> str:
        return f"{self.endpoint}#{self.p256dh}.{self.auth}"

    @property
    def url(self) -> URL:
        """Left as it was written: a service may not know its own token if that is escaped otherwise."""
        return URL(self.endpoint, encoded=True)
