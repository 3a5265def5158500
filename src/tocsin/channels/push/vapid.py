"""How the hub proves to a push service that it is the sender whom a browser subscribed to (RFC 8292)."""

import time
from functools import lru_cache

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from py_vapid import Vapid  # type: ignore[import-untyped]

from tocsin.channels.push.subscription import decoded, encoded

_KEY_BYTES = 32
_RENEW_SECONDS = 3600  # Apple asks for no more than one new token an hour.
_LIFE_SECONDS = 12 * 3600  # Half of the longest allowed, which leaves room for a wrong clock either way.
_SERVICES_REMEMBERED = 256


def read_key(text: str) -> ec.EllipticCurvePrivateKey:
    try:
        if len(raw := decoded(text.strip())) == _KEY_BYTES:
            return ec.derive_private_key(int.from_bytes(raw), ec.SECP256R1())
    except ValueError:
        pass
    raise ValueError("must be a P-256 private key: 32 bytes in URL-safe base64")


class Identity:
    def __init__(self, private_key: str, contact: str) -> None:
        key = read_key(private_key)
        self.public_key = encoded(
            key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        )
        self._vapid = Vapid(key, {"no-strict": True})
        self._contact = contact
        self._signed = lru_cache(_SERVICES_REMEMBERED)(self._sign)

    def authorization(self, origin: str) -> str:
        return self._signed(origin, int(time.time()) // _RENEW_SECONDS * _RENEW_SECONDS)

    def _sign(self, origin: str, since: int) -> str:
        claims = {"aud": origin, "sub": f"mailto:{self._contact}", "exp": since + _LIFE_SECONDS}
        return str(self._vapid.sign(claims)["Authorization"])
