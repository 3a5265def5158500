"""Which database a hub uses, as Django's settings for it."""

import os
from typing import Any

from tocsin import home
from tocsin.errors import Problem, needs_extra

VARIABLE = "TOCSIN_DATABASE_URL"
LONGEST_WAIT_SECONDS = 60  # For one's turn to write.

_EXAMPLE = "postgresql://USER:PASSWORD@HOST:5432/DATABASE"
# A server that vanishes without a word is given up after ten seconds. The URL may say otherwise.
_DEFAULTS = {
    "application_name": "tocsin",
    "target_session_attrs": "read-write",
    "connect_timeout": 3,
    "keepalives_idle": 4,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}


def url() -> str:
    return os.environ.get(VARIABLE, "").strip()


def chosen() -> dict[str, Any]:
    return postgresql(url()) if url() else sqlite()


def sqlite() -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": home.database(),
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # Taking the write lock at BEGIN makes writers queue instead of failing half-way.
            "transaction_mode": "IMMEDIATE",
            "timeout": LONGEST_WAIT_SECONDS,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-32000",
        },
    }


def postgresql(address: str) -> dict[str, Any]:
    """No message quotes the address, which may hold a password."""
    if not address.startswith(("postgresql://", "postgres://")):
        raise Problem(f"{VARIABLE} must name a PostgreSQL database, as in {_EXAMPLE}. Unset, it is SQLite.")
    try:
        from psycopg import ProgrammingError, conninfo
    except ImportError:
        raise Problem(needs_extra(VARIABLE, "cluster")) from None
    try:
        given = conninfo.conninfo_to_dict(address)
    except (ProgrammingError, UnicodeError):
        given = None
    if given is None or "@" in f"{given.get('host')}{given.get('port')}{given.get('dbname')}":
        raise Problem(
            f"{VARIABLE} cannot be read. Write it as {_EXAMPLE}, with only libpq's parameters after a ?, "
            "and with %40 for @, %2F for / and %25 for % in the password."
        )
    if not (name := given.pop("dbname", "")):
        raise Problem(f"{VARIABLE} names no database. Write it as {_EXAMPLE}.")
    return {
        "ENGINE": "tocsin.database.postgresql",
        "NAME": name,
        "PASSWORD": given.pop("password", ""),
        "CONN_MAX_AGE": None,
        "CONN_HEALTH_CHECKS": True,
        "OPTIONS": _DEFAULTS | given,
    }
