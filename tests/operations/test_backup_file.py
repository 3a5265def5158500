import json
import random
import zipfile

import pytest

from tocsin import home
from tocsin.errors import Problem
from tocsin.operations import backup_file, backups, restoring


@pytest.fixture
def backup(world, tmp_path):
    backups.make(file := tmp_path / "hub.zip", actor="test")
    return file


def rewritten(file, members=None, **changes):
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(copy := file.with_name("changed.zip"), "w") as new:
        contents = {name: old.read(name) for name in old.namelist()} | (members or {})
        contents["tocsin-backup.json"] = json.dumps(json.loads(contents["tocsin-backup.json"]) | changes)
        for name, content in contents.items():
            new.writestr(name, content)
    return copy


def test_a_damaged_or_newer_file_is_refused_and_leaves_nothing_behind(backup, tmp_path, monkeypatch):
    def refusal(file):
        with pytest.raises(Problem) as caught:
            restoring.restore(file, replace=False, actor="test")
        assert list(home.folder().iterdir()) == []
        return str(caught.value)

    monkeypatch.setenv("TOCSIN_HOME", str(tmp_path / "new"))
    monkeypatch.setattr("tocsin.boot.start_django", lambda: None)
    assert "Upgrade it" in refusal(rewritten(backup, format=2))
    assert "newer Tocsin, version 9" in refusal(
        rewritten(backup, tocsin="9", migrations=[["alerts", "0099"]])
    )
    assert "keys/secret.key is not as it was" in refusal(rewritten(backup, {"home/keys/secret.key": "other"}))
    assert "outside the hub's folder" in refusal(rewritten(backup, files={"../stray": ""}))
    assert "has no tocsin.sqlite3" in refusal(rewritten(backup, files={}))
    assert "cannot be read" in refusal(tmp_path / "absent.zip")
    whole = backup.read_bytes()
    for damaged in (b"", b"Notes", whole[:-30], whole[:5000] + b"\0" * 50 + whole[5050:]):
        backup.write_bytes(damaged)
        assert "damaged" in refusal(backup)


def test_a_changed_byte_is_either_refused_or_of_no_consequence(backup):
    whole, sound, chance = backup.read_bytes(), backup_file.read(backup, None), random.Random(1)
    for place in [*chance.sample(range(len(whole)), 20), *range(len(whole) - 400, len(whole), 9)]:
        backup.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert backup_file.read(backup, None) == sound
        except Problem as problem:
            assert "damaged" in str(problem)


def test_a_backup_is_private_and_replaces_only_another_backup(backup, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("Mine")
    for place, why in (
        (notes, "not a backup"),
        (home.folder() / "b.zip", "own folder"),
        (tmp_path, "a folder"),
    ):
        with pytest.raises(Problem, match=why):
            backups.make(place, actor="test")
    backups.make(backup, actor="test")
    assert (sorted(tmp_path.iterdir()), notes.read_text()) == ([backup, notes], "Mine")
    assert backup.stat().st_mode & 0o777 == 0o600
