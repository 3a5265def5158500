"""A new hub's tables are made from the models, and an old one's by migrations. The two must agree."""

import subprocess
import sys

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from tests.support.command import environment, tocsin
from tocsin.database import schema
from tocsin.errors import Problem


def test_every_model_change_has_its_migration_and_a_new_hub_needs_none(tmp_path):
    def django(*args):
        command = [sys.executable, "-m", "django", *args, "--check", "--settings=tocsin.settings"]
        done = subprocess.run(command, env=environment(tmp_path), capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    tocsin("init", home=tmp_path)
    django("makemigrations", "--dry-run")
    django("migrate")


def test_tables_that_a_later_version_has_changed_are_refused(transactional_db):
    recorder = MigrationRecorder(connection)
    recorder.record_applied("alerts", "0099_later")
    try:
        with pytest.raises(Problem, match="newer Tocsin"):
            schema.migrate()
    finally:
        recorder.record_unapplied("alerts", "0099_later")
