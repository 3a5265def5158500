"""`tocsin render`: an alert in the form that one medium carries. It needs no home."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tocsin import cap
from tocsin.cli.cap import File
from tocsin.cli.common import BREAKS_RULES, read_file, remark
from tocsin.errors import Problem

app = typer.Typer()


@app.command()
def render(
    file: File,
    form: Annotated[
        str,
        typer.Option(
            "--as",
            metavar="FORM",
            help="sms, wea90, wea360, eas-text, same-header, same-wav, cell-broadcast or speech.",
        ),
    ],
    profile: Annotated[str, typer.Option(help="A shipped profile's name, or a folder.")] = "cap",
    language: Annotated[str, typer.Option(metavar="TAG", help="Which of the alert's languages.")] = "",
    station: Annotated[str, typer.Option(metavar="ID", help="Up to 8 characters, for a SAME header.")] = "",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write here instead of printing.")] = None,
) -> None:
    """Show an alert as a phone or a station would carry it. Needs no hub, and sends nothing."""
    from tocsin import profiles
    from tocsin.tailoring.forms import FORMS, Order

    if form.lower() not in FORMS:
        raise Problem(f'There is no form "{form}". Use one of: {", ".join(FORMS)}.')
    reading = profiles.load(profile).read(read_file(file, at_most=cap.MAX_BYTES + 1))
    rendered = FORMS[form.lower()](Order(reading.alert, reading.version, profile, language, station))
    if isinstance(rendered.content, bytes) and out is None and sys.stdout.isatty():
        raise Problem("This form is a sound file. Name one with --out.")
    for text in rendered.remarks:
        remark(text)
    content = rendered.content if isinstance(rendered.content, bytes) else f"{rendered.content}\n".encode()
    if out is None:
        sys.stdout.buffer.write(content)
    else:
        _write(out, content)
    if rendered.breaks_rules:
        raise typer.Exit(BREAKS_RULES)


def _write(file: Path, content: bytes) -> None:
    try:
        file.write_bytes(content)
    except OSError as error:
        raise Problem(f"{file} cannot be written: {error.strerror}.") from error
