"""What a user says of a file where the file does not say it, and how they hear of the work's progress."""

from collections.abc import Callable, Collection, Mapping
from typing import TypedDict

from tocsin.errors import Problem, some_of
from tocsin.readers.cells import quoted

Progress = Callable[[str, int, int], None]  # What is being done, how many are done, and of how many.


class Choices(TypedDict, total=False):
    encoding: str | None
    part: str | None  # A workbook's sheet, or a file in an archive.
    columns: Mapping[str, str]  # The heading of each column. An empty one leaves the column out.
    crs: str | None
    progress: Progress


class NeedsChoice(Problem):
    """The file is ambiguous. `advice` is for the command line; a form shows the cause by its own field."""

    def __init__(self, cause: str, *, choice: str, advice: str, options: Collection[str] = ()) -> None:
        super().__init__(f"{cause} {advice}")
        self.cause, self.choice, self.options = cause, choice, list(options)


def progress_of(choices: Choices) -> Progress:
    return choices.get("progress") or (lambda doing, done, total: None)


def part(names: Collection[str], chosen: str | None, *, noun: str, what: str) -> str:
    """The one that was chosen, or the only one. A file may be named without its folder and ending."""
    wanted = (chosen or "").casefold()
    found = [name for name in names if name.casefold() == wanted] or [
        name for name in names if not wanted or wanted in _short_forms(name.casefold())
    ]
    if len(found) == 1:
        return found[0]
    listed = some_of([quoted(name) for name in found or names], at_most=20)
    cause = f"The {noun}s {listed} each hold {what}."
    if not found:
        cause = f"There is no {noun} {quoted(chosen or '')}, only {listed}."
    raise NeedsChoice(cause, choice="part", advice="Choose one with --part.", options=names)


def _short_forms(path: str) -> tuple[str, str]:
    name = path.rpartition("/")[2]
    return name, name.rpartition(".")[0]
