"""Whether a callback comes from Twilio."""

import base64
import hmac
from urllib.parse import urlsplit

from pydantic import SecretStr

from tocsin.channels.base import Answer, Call, TryAgain, reveal


def rejection(call: Call, auth_token: SecretStr) -> Answer | None:
    """None when the call is signed with the token."""
    try:
        key = reveal(auth_token).encode()
    except TryAgain:
        return Answer(status=503, body=b"The web server does not have the channel's auth_token.")
    given = call.headers.get("x-twilio-signature", "").encode(errors="replace")
    fields = "".join(name + value for name, value in sorted(call.form.items()))
    for url in _spellings(call.url):
        digest = hmac.digest(key, (url + fields).encode(errors="replace"), "sha1")
        if hmac.compare_digest(base64.b64encode(digest), given):
            return None
    return Answer(status=403, body=b"The signature does not fit the channel's auth_token and the hub's url.")


def _spellings(url: str) -> list[str]:
    """Twilio signs some kinds of callback with the port and some without."""
    parts = urlsplit(url)
    host = parts.netloc.removesuffix(f":{parts.port}")
    port = parts.port or (443 if parts.scheme == "https" else 80)
    return [parts._replace(netloc=place).geturl() for place in (host, f"{host}:{port}")]
