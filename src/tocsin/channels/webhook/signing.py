"""The symmetric signature of Standard Webhooks."""

import base64
import hmac
from contextlib import suppress

BASE64_PREFIX = "whsec_"


def key_from(secret: str) -> bytes:
    """A `whsec_` secret holds its key in base64; any other secret is the key itself."""
    if not secret.startswith(BASE64_PREFIX):
        return secret.encode()
    encoded = secret.removeprefix(BASE64_PREFIX).rstrip("=")
    with suppress(ValueError):
        if key := base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True):
            return key
    raise ValueError(f'must be base64 after "{BASE64_PREFIX}"')


def signature(key: bytes, delivery_id: str, timestamp: str, body: bytes) -> str:
    digest = hmac.digest(key, f"{delivery_id}.{timestamp}.".encode() + body, "sha256")
    return "v1," + base64.b64encode(digest).decode()
