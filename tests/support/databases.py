"""The database of the tests that use one in this process. TEST_DATABASE=postgresql is the one switch.

With it, only those tests run, less the ones that need a browser or are marked `one_database`: the rest would
prove nothing new.
"""

import os
from functools import cache

import pytest
from django.apps import apps
from django.db import connection, transaction

from tests.support.postgres import Postgres
from tocsin.database import choice, schema


def pytest_collection_modifyitems(config, items):
    if connection.vendor == "postgresql":
        config.hook.pytest_deselected(items=[item for item in items if not _is_worth_repeating(item)])
        items[:] = filter(_is_worth_repeating, items)


def _is_worth_repeating(item):
    uses_it = {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db")
    return uses_it and "chromium" not in item.fixturenames and not item.get_closest_marker("one_database")


@pytest.fixture(scope="session")
def postgres():
    """One server for the run. A test that stops a server starts its own."""
    with Postgres() as server:
        yield server


@pytest.fixture(scope="session")
def django_db_setup(request, django_db_blocker):
    """Each test process has a home and a database of its own, which commands on that home find too."""
    if connection.vendor == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
        os.environ[choice.VARIABLE] = url
        connection.settings_dict.update(choice.postgresql(url))
    with django_db_blocker.unblock():
        schema.migrate()


@pytest.fixture
def transactional_db(django_db_setup, django_db_blocker):
    """As pytest-django's, but deleting a few rows is far quicker than truncating every table."""
    with django_db_blocker.unblock():
        yield
        with transaction.atomic(), connection.cursor() as cursor:
            for table in filled_tables():
                cursor.execute(f"DELETE FROM {table}")


def filled_tables():
    with connection.cursor() as cursor:
        cursor.execute(_which_are_filled())
        return [table for (table,) in cursor.fetchall()]


@cache
def _which_are_filled():
    tables = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    return " UNION ALL ".join(f"SELECT '{t}' WHERE EXISTS (SELECT 1 FROM {t})" for t in sorted(tables))


_made = {}


def remembered(fill):
    """Calls `fill` the first time. Later, on an empty database, it puts back the rows that it made."""
    if filled_tables():
        fill()
        return
    with connection.cursor() as cursor:
        if fill.__qualname__ not in _made:
            fill()
            _made[fill.__qualname__] = {table: _rows(cursor, table) for table in filled_tables()}
            return
        with transaction.atomic():
            for table, rows in _made[fill.__qualname__].items():
                slots = ", ".join([f"({', '.join(['%s'] * len(rows[0]))})"] * len(rows))
                cursor.execute(f"INSERT INTO {table} VALUES {slots}", [v for row in rows for v in row])


def _rows(cursor, table):
    cursor.execute(f"SELECT * FROM {table}")
    return cursor.fetchall()
