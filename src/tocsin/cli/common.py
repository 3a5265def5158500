"""What every command shares: exit codes, remarks and reading a named file."""

import getpass
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from tocsin.errors import Problem

BREAKS_RULES = 1
UNUSABLE = 2


def remark(text: str) -> None:
    print(text, file=sys.stderr)


def read_file(path: Path, *, at_most: int = -1) -> bytes:
    """The file's bytes; standard input's for `-`."""
    try:
        if str(path) == "-":
            return sys.stdin.buffer.read(at_most)
        with path.open("rb") as file:
            return file.read(at_most)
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
