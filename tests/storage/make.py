"""Makes the stored hub: `python -m tests.storage.make`. Never run it on a format that has been released."""

import json
import os
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

import pytest
import time_machine

from tests.storage import dump
from tocsin import boot, cap, home

_BEGINS_AT = datetime(2026, 3, 2, 8, tzinfo=UTC)


def main(folder):
    if folder.exists() and "--replace" not in sys.argv:
        sys.exit(f"{folder} exists. If its format has never been released, give --replace.")
    with (
        tempfile.TemporaryDirectory() as scratch,
        time_machine.travel(_BEGINS_AT, tick=False) as clock,
        pytest.MonkeyPatch.context() as monkeypatch,
    ):
        os.environ["TOCSIN_HOME"] = scratch
        monkeypatch.setattr("socket.gethostname", lambda: "stored-hub")
        boot.forget_cluster()
        home.create_secret_key()
        home.secret_key_file().write_text("TEST ONLY. This key is published, and protects nothing.")
        home.store_signing_key(*cap.create_signing_key("TEST ONLY, the key is published"))
        boot.create_hub()
        from tests.storage import story

        held = story.play(clock, monkeypatch)
        dump.write(Path(scratch), folder)
    (folder / "held.json").write_text(json.dumps(held, indent=2, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main(dump.FORMAT_1)
