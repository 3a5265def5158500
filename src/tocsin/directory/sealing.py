"""Encrypts secrets at rest, so that a copy of the database alone gives none away."""

import base64
import hmac

from cryptography.fernet import Fernet, InvalidToken

from tocsin import home
from tocsin.errors import Problem


def seal(text: str) -> str:
    return _cipher().encrypt(text.encode()).decode()


def unseal(text: str) -> str:
    try:
        return _cipher().decrypt(text.encode()).decode()
    except InvalidToken:
        raise Problem(
            f"Stored settings were sealed with another key than {home.secret_key_file()}. "
            "Put that key back, or apply the setup file again."
        ) from None


def key_for(purpose: str) -> str:
    """32 bytes in URL-safe base64. Derived, because the secret key has several uses."""
    key = hmac.digest(home.read_key(home.secret_key_file()), f"tocsin.{purpose}".encode(), "sha256")
    return base64.urlsafe_b64encode(key).decode()


def _cipher() -> Fernet:
    return Fernet(key_for("sealing"))
