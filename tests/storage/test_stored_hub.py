"""Every later version must open the stored hub. See "The storage format" in docs/architecture.md."""

import subprocess
import sys
from pathlib import Path

import pytest
from django.db import connection

from tests.storage import dump
from tests.support.command import environment, tocsin


@pytest.mark.django_db  # So that it is repeated on PostgreSQL.
def test_a_hub_of_format_1_opens_and_is_whole(tmp_path, request):
    dump.lay_out(dump.FORMAT_1, tmp_path)
    variables = {}
    if connection.vendor == "postgresql":
        variables["TOCSIN_DATABASE_URL"] = request.getfixturevalue("postgres").new_database()
        moved = tocsin("move-to-postgresql", home=tmp_path, **variables)
        assert moved.returncode == 0, moved.stderr

    # In a process of its own, since one process has one hub's keys.
    checks = Path(__file__).with_name("format_1_checks.py")
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-q",
            "--noconftest",
            "-p",
            "no:django",
            "-p",
            "no:cacheprovider",
            checks,
        ],
        env=environment(tmp_path, **variables),
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr
