"""Starts Django on the hub's home. Models can be imported only after this."""

import atexit
import gc
import os

from tocsin import broker, home
from tocsin.database import choice
from tocsin.errors import Problem

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def open_hub() -> None:
    broker.check()
    if choice.url():
        _open_shared_hub()
    elif home.database().exists():
        home.read_key(home.secret_key_file())
        start_django()
        _prepare()
    else:
        _refuse_if_moved()
        raise Problem(f"There is no hub in {home.folder()}. Run `tocsin init`, or set TOCSIN_HOME.")


def create_hub() -> bool:
    """False if there was one already."""
    broker.check()
    choice.chosen()
    if not choice.url():
        _refuse_if_moved()
    had_secret = home.secret_key_file().exists()
    try:
        (home.create_secret_key if choice.url() else home.create_keys)()
    except OSError as error:
        raise Problem(f"The hub's folder {home.folder()} cannot be made: {error.strerror}.") from error
    start_django()
    from tocsin.database import keys, schema

    if is_new := not schema.exists():
        _refuse_if_not_moved()
    try:
        _prepare()
    except keys.WrongSecret:
        if not had_secret:
            home.secret_key_file().unlink()
        raise
    return is_new


def forget_cluster() -> None:
    """For a throw-away hub, which must never touch the real one that the environment names."""
    for variable in (choice.VARIABLE, broker.VARIABLE):
        os.environ.pop(variable, None)


def start_django() -> None:
    collect_seldom()
    import django
    from django.db import connections

    os.environ["DJANGO_SETTINGS_MODULE"] = "tocsin.settings"
    django.setup()
    atexit.register(connections.close_all)  # SQLite then folds its log into the database file.


def collect_seldom() -> None:
    """Imports, and pages of thousands of rows, would otherwise set off a search for cycles, over and over."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)


def _open_shared_hub() -> None:
    start_django()
    from tocsin.database import schema

    if not schema.exists():
        _refuse_if_not_moved()
        raise Problem(f"There is no hub in the database that {choice.VARIABLE} names. Run `tocsin init`.")
    if not home.secret_key_file().exists():
        raise Problem(f"Copy keys/secret.key from another of the hub's nodes to {home.secret_key_file()}.")
    _prepare()


def _prepare() -> None:
    from tocsin.database import keys, schema

    schema.migrate()
    if choice.url():
        keys.share()


def _refuse_if_moved() -> None:
    if home.moved_database().exists():
        raise Problem(f"The hub in {home.folder()} has moved to PostgreSQL. Set {choice.VARIABLE}.")


def _refuse_if_not_moved() -> None:
    if choice.url() and home.database().exists():
        raise Problem(
            f"The hub in {home.folder()} is on SQLite, and {choice.VARIABLE} names an empty database. "
            "Run `tocsin move-to-postgresql`, or unset the variable."
        )
