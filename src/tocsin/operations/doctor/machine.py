"""The database, the disk, the keys and the clock."""

import os
import shutil
from collections.abc import Iterator
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from tocsin import home
from tocsin.audit import log
from tocsin.cap.keys import signing_pair
from tocsin.database import moving
from tocsin.errors import some_of
from tocsin.operations import backups
from tocsin.operations.doctor.finding import Finding, verdict
from tocsin.watch.models import Source

_FULL_BYTES = 200 * 10**6
_LOW_BYTES = 2 * 10**9
_DRIFT = timedelta(seconds=2)  # Leases last ten seconds, and each node reads them by its own clock.
_RENEW_WITHIN = timedelta(days=30)
_BACKUP_EVERY = timedelta(days=2)


def database() -> Iterator[Finding]:
    kind = connection.display_name
    yield verdict(
        "database", _schema_fault() or _storage_fault(), f"{kind}, with every table as it should be."
    )


def audit_log() -> Iterator[Finding]:
    broken = log.first_broken()
    yield verdict(
        "audit log", f"Its chain breaks at entry {broken.number}." if broken else "", "It is whole."
    )


def disk() -> Iterator[Finding]:
    free = shutil.disk_usage(home.folder()).free
    said = f"{free / 10**9:,.1f} GB are free in {home.folder()}."
    if free < _FULL_BYTES:
        yield Finding("error", "disk", f"{said} A hub on a full disk refuses alerts.")
    else:
        yield Finding("warning" if free < _LOW_BYTES else "ok", "disk", said)


def keys() -> Iterator[Finding]:
    _, (certificate, *_) = signing_pair(
        *map(home.read_key, (home.signing_key_file(), home.certificate_file()))
    )
    ends = certificate.not_valid_after_utc
    if ends < timezone.now():
        yield Finding("error", "keys", f"The signing certificate expired on {ends:%Y-%m-%d}. Replace it.")
    else:
        said = f"The signing certificate is valid until {ends:%Y-%m-%d}."
        yield Finding("warning" if ends < timezone.now() + _RENEW_WITHIN else "ok", "keys", said)
    for file in (home.secret_key_file(), home.signing_key_file()):
        if os.name == "posix" and file.stat().st_mode & 0o007:
            yield Finding("warning", "keys", f"Anyone may read {file}. Run `chmod 600` on it.")


def clock() -> Iterator[Finding]:
    """A time server's word on it comes with the sources."""
    if (newest := log.newest()) and newest.at > timezone.now() + _DRIFT:
        yield Finding("error", "clock", f"It is behind the audit log's last entry, {newest.at:%F %T} UTC.")
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            before = timezone.now()
            cursor.execute("SELECT clock_timestamp()")
            theirs = cursor.fetchone()[0]
        apart = max(before - theirs, theirs - timezone.now())
        fault = f"It is {apart.total_seconds():,.0f} s from the database server's." if apart > _DRIFT else ""
        yield verdict("clock", fault, "It agrees with the database server's.")
    if not Source.objects.filter(enabled=True, kind="ntp").exists():
        yield Finding("warning", "clock", 'No time server checks it. Add a source of the kind "ntp".')


def backup() -> Iterator[Finding]:
    if (last := backups.last_made_at()) is None:
        yield Finding("warning", "backup", "None has been made. Run `tocsin backup FILE`.")
    else:
        said = f"The last was made at {last:%Y-%m-%d %H:%M} UTC."
        yield Finding("warning" if timezone.now() - last > _BACKUP_EVERY else "ok", "backup", said)


def _schema_fault() -> str:
    tables, missing = connection.introspection.table_names(), []
    with connection.cursor() as cursor:
        for table, model in moving.all_tables().items():
            if table not in tables:
                missing.append(table)
                continue
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)} LIMIT 0")
            columns = {column[0] for column in cursor.description}
            missing += [f"{table}.{f.column}" for f in moving.stored_fields(model) if f.column not in columns]
    return f"It lacks {some_of(missing)}." if missing else ""


def _storage_fault() -> str:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("PRAGMA quick_check(1)")
            return "" if cursor.fetchone()[0] == "ok" else "Its file is damaged. Restore a backup."
        cursor.execute(
            "SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off'"
        )
        unsafe = " and ".join(name for (name,) in cursor.fetchall())
    return unsafe and f"The server has {unsafe} off, so a crash can lose accepted alerts."
