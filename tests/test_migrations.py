"""A new hub's tables are made from the models, and an old one's by migrations. The two must agree."""

import subprocess
import sys

from tests.support.command import environment, tocsin


def test_every_model_change_has_its_migration_and_a_new_hub_needs_none(tmp_path):
    def django(*args):
        command = [sys.executable, "-m", "django", *args, "--check", "--settings=tocsin.settings"]
        done = subprocess.run(command, env=environment(tmp_path), capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    tocsin("init", home=tmp_path)
    django("makemigrations", "--dry-run")
    django("migrate")
