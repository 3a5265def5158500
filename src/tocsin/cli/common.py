"""What every command shares: exit codes, remarks and reading a named file."""

import getpass
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import typer

from tocsin.errors import Problem

BREAKS_RULES = 1
UNUSABLE = 2
_PIECE_BYTES = 2**22


def remark(text: str) -> None:
    print(text, file=sys.stderr)


def read_file(path: Path, *, at_most: int = sys.maxsize) -> bytes:
    """The file's bytes; standard input's for `-`."""
    content = io.BytesIO()
    try:
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            # In pieces, since asking for `at_most` would reserve that much memory for the smallest file.
            while content.write(file.read(min(_PIECE_BYTES, at_most - content.tell()))):
                pass
        return content.getvalue()
    except OSError as error:
        raise Problem(f"{path} cannot be read: {error.strerror}.") from error


def actor() -> str:
    """Who runs the command, for the audit log."""
    try:
        return f"shell:{getpass.getuser()}"
    except (KeyError, OSError):
        return "shell"


@contextmanager
def opened_hub(*, create: bool = False) -> Iterator[bool]:
    """Opens the hub, and gives each kind of refusal its exit code. Yields whether the hub is new."""
    from django.db import DatabaseError

    from tocsin import boot
    from tocsin.directory.faults import BreaksRules

    try:
        if create:
            yield boot.create_hub()
        else:
            boot.open_hub()
            yield False
    except BreaksRules as refusal:
        remark(str(refusal))
        raise typer.Exit(BREAKS_RULES) from None
    except DatabaseError as error:
        raise Problem(f"The hub's database cannot be used: {error}.") from error
