"""The `tocsin` command. Commands import what they need when they run, so that `tocsin cap` starts at once."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from tocsin.cli import alerts, cap, cluster, directory, operations, render, running, templates, users, watch
from tocsin.cli.common import UNUSABLE, remark
from tocsin.errors import Problem

app = typer.Typer(
    help="A warning hub built on the Common Alerting Protocol. Its state lives in the folder TOCSIN_HOME.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (directory, running, alerts, render, operations, cluster):
    app.add_typer(module.app)
app.add_typer(templates.app, name="templates")
app.add_typer(users.app, name="user")
app.add_typer(watch.app, name="watch")
app.add_typer(cap.app, name="cap")


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"tocsin {version('tocsin')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    atexit.register(gc.freeze)  # Or Python spends a quarter of a short command collecting as it ends.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start one a core, and we use none.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="tocsin")
    except (Problem, OSError) as problem:
        remark(str(problem))
        sys.exit(UNUSABLE)
    except Exception as error:  # Such as a full disk or a damaged database.
        if sys.flags.dev_mode:
            raise
        remark(f"Tocsin stopped on {type(error).__name__}: {error}. PYTHONDEVMODE=1 shows where.")
        sys.exit(UNUSABLE)
