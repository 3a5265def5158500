"""`tocsin backup`, `restore` and `doctor`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tocsin import home
from tocsin.cli.common import BREAKS_RULES, actor, opened_hub, remark
from tocsin.errors import Problem

if TYPE_CHECKING:
    from tocsin.operations.backup_file import Manifest

app = typer.Typer()

File = Annotated[Path, typer.Argument(metavar="FILE")]


@app.command()
def backup(file: File) -> None:
    """Copy the hub, as it is at one instant, into one file. It may be serving meanwhile."""
    with opened_hub():
        from tocsin.operations import backups

        manifest = backups.make(file, actor=actor())
    print(f"Backed up {_named(manifest)}, to {file} ({file.stat().st_size / 10**6:,.1f} MB).")
    remark("It holds the hub's keys and everyone's address. Keep it private, and on another machine.")


@app.command()
def restore(
    file: File,
    replace: Annotated[bool, typer.Option("--replace", help="Set aside the hub that is there.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Only check that the file is whole.")] = False,
) -> None:
    """Bring back a backup, into TOCSIN_HOME and the empty database that TOCSIN_DATABASE_URL may name."""
    from django.db import DatabaseError

    from tocsin.operations import restoring

    if check:
        print(f"{file} is a whole backup of {_named(restoring.check(file))}.")
        return
    try:
        manifest, aside = restoring.restore(file, replace=replace, actor=actor())
    except DatabaseError as error:
        raise Problem(f"Nothing was restored: {error}") from error
    print(f"Restored {_named(manifest)}, in {home.folder()}.")
    if aside:
        remark(f"What was there is now in {aside}.")
    for line in restoring.cautions():
        remark(line)


@app.command()
def doctor(
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check the hub's set-up and links, without sending anyone anything. Exit 1 if any is at fault."""
    with opened_hub():
        from tocsin.directory.faults import counted
        from tocsin.operations.doctor import examine

        findings = []
        for finding in examine():
            findings.append(finding)
            if not as_json:
                print(f"{finding.level:<8} {finding.subject}: {finding.message}", flush=True)
    if as_json:
        print(json.dumps({"findings": [one._asdict() for one in findings]}, ensure_ascii=False, indent=2))
    levels = [finding.level for finding in findings]
    remark(f"{counted(levels.count('error'), 'error')}, {counted(levels.count('warning'), 'warning')}.")
    if "error" in levels:
        raise typer.Exit(BREAKS_RULES)


def _named(manifest: "Manifest") -> str:
    return f"{manifest.hub}, as at {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC"
