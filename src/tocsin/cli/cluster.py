"""`tocsin move-to-postgresql`."""

import typer

from tocsin import boot, home
from tocsin.cli.common import actor, remark
from tocsin.database import choice
from tocsin.errors import Problem

app = typer.Typer()


@app.command()
def move_to_postgresql() -> None:
    """Move this folder's hub, whole, into the empty database that TOCSIN_DATABASE_URL names."""
    if not choice.url():
        raise Problem(f"Set {choice.VARIABLE} to the database that the hub is to move to.")
    if not home.database().exists():
        raise Problem(f"There is no hub on SQLite in {home.folder()}.")
    home.read_key(home.secret_key_file())
    boot.start_django()
    from django.db import DatabaseError

    from tocsin.audit import log
    from tocsin.database import moving

    try:
        counts = moving.move()
    except DatabaseError as error:
        raise Problem(f"Nothing was moved: {error}") from error
    total = f"{sum(counts.values()):,} rows in {len(counts)} tables"
    log.record(actor(), "hub.moved", "hub", f"To PostgreSQL: {total}.")
    for table, count in counts.items():
        print(f"{count:>12,}  {table}")
    remark(f"Moved {total}. Keep {choice.VARIABLE} set from now on. The old file is {home.moved_database()}.")
