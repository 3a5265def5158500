"""The folder that a station's playout watches. A file's name says whose it is and when it ends."""

import hashlib
import re
from collections.abc import Callable, Collection
from datetime import UTC, datetime
from pathlib import Path

from tocsin import cap
from tocsin.cap.references import format_reference
from tocsin.channels import dropping
from tocsin.channels.base import TryAgain
from tocsin.channels.broadcast import Broadcast
from tocsin.channels.eas.programme import Programme

_OUR_FILE = re.compile(r"\d{8}T\d{6}Z-[A-Z]{3}-(?P<key>[0-9a-f]{16})-until-(?P<end>\d{8}T\d{6}Z)\.(wav|txt)")


def key(alert: cap.Alert) -> str:
    return hashlib.sha256(format_reference(alert.reference).encode()).hexdigest()[:16]


def leave(folder: Path, broadcast: Broadcast, programme: Programme, wav: bytes) -> None:
    """The text goes first, so that it is there when the playout sees the audio."""
    alert, end = broadcast.alert, datetime.fromtimestamp(broadcast.expires_at, UTC)
    name = f"{_stamp(alert.sent)}-{programme.aired.event_code}-{key(alert)}-until-{_stamp(end)}"
    dropping.drop(folder, f"{name}.txt", f"{programme.text()[0]}\n".encode())
    dropping.drop(folder, f"{name}.wav", wav)


def withdraw(folder: Path, keys: Collection[str]) -> None:
    _remove(folder, lambda name: name["key"] in keys)


def withdraw_expired(folder: Path) -> None:
    _remove(folder, lambda name: name["end"] <= _stamp(datetime.now(UTC)))


def _remove(folder: Path, is_over: Callable[[re.Match[str]], bool]) -> None:
    try:
        for file in list(folder.expanduser().iterdir()):
            if (name := _OUR_FILE.fullmatch(file.name)) and is_over(name):
                file.unlink(missing_ok=True)
    except OSError as error:
        raise TryAgain(f"The folder {folder} cannot be written: {error.strerror}.") from error


def _stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y%m%dT%H%M%SZ")
