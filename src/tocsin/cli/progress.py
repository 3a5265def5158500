"""Shows how far a long job has come: as a bar on a terminal, and elsewhere as a line now and then."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from tocsin.cli.common import remark
from tocsin.readers.choices import Progress

_SECONDS_BETWEEN_LINES = 5


@contextmanager
def shown() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _as_lines()
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        steps: dict[str, progress.TaskID] = {}

        def show(doing: str, done: int, total: int) -> None:
            if doing not in steps:
                for earlier in steps.values():
                    bar.update(earlier, visible=False)
                steps[doing] = bar.add_task(doing, total=total or None)
            bar.update(steps[doing], completed=done, visible=True)

        yield show


def _as_lines() -> Progress:
    last = time.monotonic()

    def show(doing: str, done: int, total: int) -> None:
        nonlocal last
        if (now := time.monotonic()) - last >= _SECONDS_BETWEEN_LINES:
            remark(f"{doing}: {done:,} of {total:,}" if total else doing)
            last = now

    return show
