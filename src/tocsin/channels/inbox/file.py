"""The inbox file: one JSON object a line, oldest first."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import BinaryIO

BLOCK_BYTES = 64 * 1024


def append(path: Path, entry: Mapping[str, str]) -> None:
    line = json.dumps(entry, ensure_ascii=False).encode(errors="replace") + b"\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    # One write to a file opened for appending, so that channels which share it never mix their lines.
    with open(path, "ab", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
        stream.write(line)


def read(path: str | Path, last: int) -> list[dict[str, str]]:
    """The `last` newest messages, newest first. An inbox that nothing was sent to is empty."""
    try:
        with Path(path).expanduser().open("rb") as stream:
            return list(islice(_entries_backwards(stream), max(last, 0)))
    except FileNotFoundError:
        return []


def _entries_backwards(stream: BinaryIO) -> Iterator[dict[str, str]]:
    for line in _lines_backwards(stream):
        with suppress(ValueError):  # The newest line may be only half written.
            yield json.loads(line)


def _lines_backwards(stream: BinaryIO) -> Iterator[bytes]:
    end = stream.seek(0, os.SEEK_END)
    first = b""
    while end:
        start = stream.seek(max(0, end - BLOCK_BYTES))
        first, *whole = (stream.read(end - start) + first).split(b"\n")
        yield from reversed(whole)
        end = start
    yield first
