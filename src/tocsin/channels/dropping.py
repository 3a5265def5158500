"""Leaves a file in a folder that another program watches."""

import os
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from tocsin.channels.base import TryAgain


def drop(folder: Path, name: str, content: bytes) -> None:
    """The file appears whole or not at all, in place of any of that name. The call blocks.

    The folder is never made: one that is missing may be a share that is not mounted, where nobody would look.
    """
    if Path(name).name != name:
        raise ValueError("A file's name holds no folder.")
    folder = folder.expanduser()
    unfinished = folder / f".{uuid4().hex}.part"
    try:
        with unfinished.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(folder / name)
    except OSError as error:
        with suppress(OSError):
            unfinished.unlink()
        raise TryAgain(f"The folder {folder} cannot be written: {error.strerror}.") from error
    _keep_names(folder)


def check(folder: Path) -> None:
    """Raises TryAgain unless a file could be dropped. It writes nothing that a watcher might take."""
    folder = folder.expanduser()
    try:
        os.scandir(folder).close()
    except OSError as error:
        raise TryAgain(f"The folder {folder} cannot be opened: {error.strerror}.") from error
    if not os.access(folder, os.W_OK):
        raise TryAgain(f"The folder {folder} cannot be written: Permission denied.")


def _keep_names(folder: Path) -> None:
    """Some network shares cannot do this. The file is there by now, and a retry would drop it twice."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
