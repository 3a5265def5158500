"""The folder that holds one hub: its database and its keys."""

import os
import secrets
from functools import cache
from pathlib import Path

import platformdirs

from tocsin.errors import Problem


def folder() -> Path:
    named = os.environ.get("TOCSIN_HOME")
    return Path(named).expanduser().absolute() if named else platformdirs.user_data_path("tocsin")


def database() -> Path:
    return folder() / "tocsin.sqlite3"


def moved_database() -> Path:
    return folder() / "tocsin.sqlite3.moved"


def secret_key_file() -> Path:
    return folder() / "keys" / "secret.key"


def signing_key_file() -> Path:
    return folder() / "keys" / "signing.key"


def certificate_file() -> Path:
    return folder() / "keys" / "signing.crt"


@cache
def read_key(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise Problem(f"The hub's key {file} cannot be read: {error.strerror}.") from error


def create_secret_key() -> None:
    folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    secret_key_file().parent.mkdir(mode=0o700, exist_ok=True)
    if not secret_key_file().exists():
        _write_privately(secret_key_file(), secrets.token_urlsafe(48).encode())


def create_keys() -> None:
    """Makes whichever keys are missing. An existing key is never replaced."""
    from tocsin.cap import create_signing_key

    create_secret_key()
    if not signing_key_file().exists():
        store_signing_key(*create_signing_key("Tocsin hub"))


def store_signing_key(key: bytes, certificate: bytes) -> None:
    """The old key goes first and the new one comes last, so that a key and a certificate always match."""
    signing_key_file().unlink(missing_ok=True)
    for file, content in ((certificate_file(), certificate), (signing_key_file(), key)):
        _write_privately(fresh := file.with_suffix(f".{secrets.token_hex(4)}"), content)
        fresh.replace(file)


def _write_privately(file: Path, content: bytes) -> None:
    with os.fdopen(os.open(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
