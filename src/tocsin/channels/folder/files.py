"""The names of an alert's files, by which they are found again. The calls that touch the folder block."""

import re
from collections.abc import Collection
from datetime import UTC, datetime
from pathlib import Path

from tocsin.channels.announcements import key, stamp
from tocsin.channels.base import TryAgain
from tocsin.channels.broadcast import Broadcast

_OURS = re.compile(r"\d{8}T\d{6}Z-\w+-\w+-(?P<key>[0-9a-f]{16})-until-(?P<end>\d{8}T\d{6}Z)\.[\w.-]+")
_LONGEST_TAG = 35


def name(broadcast: Broadcast, ending: str, language: str = "") -> str:
    alert, end = broadcast.alert, stamp(datetime.fromtimestamp(broadcast.expires_at, UTC))
    stem = f"{stamp(alert.sent)}-{alert.status}-{alert.msg_type}-{key(alert)}-until-{end}"
    return ".".join(filter(None, [stem, re.sub(r"[^A-Za-z0-9]", "-", language)[:_LONGEST_TAG], ending]))


def withdraw(folder: Path, keys: Collection[str] = ()) -> None:
    """Removes the files of the alerts with these keys, and any that have expired."""
    folder, now = folder.expanduser(), stamp(datetime.now(UTC))
    try:
        for file in list(folder.iterdir()):
            if (ours := _OURS.fullmatch(file.name)) and (ours["key"] in keys or ours["end"] <= now):
                file.unlink(missing_ok=True)
    except OSError as error:
        raise TryAgain(f"The folder {folder} cannot be written: {error.strerror}.") from error
