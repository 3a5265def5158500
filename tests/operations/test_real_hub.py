"""One hub, in its own processes, through an operator's day."""

import json
import os
import shutil
import signal
import sqlite3
from contextlib import closing

from tests.support import files
from tests.support.alerts import cancel, warning
from tests.support.command import free_port, tocsin
from tests.support.live import LiveHub
from tests.support.publisher import publisher, quake, quakes
from tests.support.text_gateway import text_gateway
from tocsin.operations import backup_file

PEOPLE = 1500
# Restoring and backing up write to these themselves.
_OWN = ("audit_entry", "operations_backup", "database_signingkey", "django_migrations", "sqlite_sequence")


def test_doctor_backup_and_stop_in_mid_send_then_a_round_trip_through_postgresql(tmp_path, postgres):
    with LiveHub(tmp_path) as hub, text_gateway(hub, PEOPLE) as gateway:
        hub.variables["TOCSIN_LOG_FORMAT"] = "json"
        _give_a_profile_and_a_file(hub)
        server = hub.serve()
        gateway.stall_at = 700
        taken = hub.post(xml := warning(circle="6,80 5")).json
        gateway.wait_for_the_stall()
        hub.run("backup", first := tmp_path / "first.zip")
        assert "is running" in hub.command("restore", first, "--replace").stderr
        os.killpg(server.pid, signal.SIGTERM)  # Every process at once, as a machine that shuts down does.
        gateway.stall_at = None
        assert server.wait(30) == 0
        assert "error" not in {json.loads(line)["level"] for line in hub.log.read_text().splitlines()}
        shutil.rmtree(tmp_path / "profiles")

        node, shared = tmp_path / "node", {"TOCSIN_DATABASE_URL": postgres.new_database()}
        restored = tocsin("restore", first, home=node, **shared)
        assert f"{taken['id']}  Actual Alert: Tsunami warning  (still to be sent)" in restored.stderr, (
            restored.stderr
        )
        second = tmp_path / "second.zip"
        assert tocsin("backup", second, home=node, **shared).returncode == 0
        assert "not empty" in tocsin("restore", first, home=tmp_path / "other", **shared).stderr
        assert _contents(second) == _contents(first)

        refused = hub.command("restore", second)
        assert (refused.returncode, "There is a hub" in refused.stderr) == (2, True)
        hub.run("restore", second, "--replace")
        assert len(list(hub.home.glob("replaced-*/tocsin.sqlite3"))) == 1
        hub.serve()  # The old token and the sealed settings still work.
        assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE
        assert hub.send(cancel(xml))["deliveries"]["sent"] == PEOPLE
        with closing(sqlite3.connect(hub.home / "tocsin.sqlite3")) as link:
            assert link.execute("SELECT max(id) FROM delivery_delivery").fetchone()[0] > 10**8
        _see_the_doctor(hub)


def _give_a_profile_and_a_file(hub):
    for name, text in (("nation", 'extends = "cap"'), ("coast", 'extends = "../nation"')):
        (folder := hub.folder / "profiles" / name).mkdir(parents=True)
        (folder / "profile.toml").write_text(text)
    hub.run("init", "--profile", folder)
    (hub.home / "locale").mkdir()
    (hub.home / "locale" / "notes.txt").write_text("Ours")


def _contents(backup):
    (folder := backup.with_suffix("")).mkdir()
    found = backup_file.read(backup, folder).files
    assert {"keys/signing.key", "locale/notes.txt", "profile-1/nation/profile.toml"} <= found.keys()
    with closing(sqlite3.connect(folder / "tocsin.sqlite3")) as link:
        link.execute("UPDATE directory_hub SET profile_name = ''")
        for (table,) in link.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            if table not in _OWN:
                found[table] = sorted(link.execute(f"SELECT * FROM {table}"), key=repr)
    assert len(found["delivery_delivery"]) >= PEOPLE and found["delivery_batch"]
    return {
        name: content for name, content in found.items() if name not in ("tocsin.sqlite3", "profile.json")
    }


def _see_the_doctor(hub):
    def findings():
        done = hub.command("doctor", "--json")
        return done.returncode, {one["subject"]: one for one in json.loads(done.stdout)["findings"]}

    code, found = findings()
    assert code == 0, found
    well = ("database", "audit log", "keys", "backup", "profile", "worker", "channel sms")
    assert {found[subject]["level"] for subject in well} == {"ok"}
    assert "is this hub" in found["url"]["message"]

    hub.kill()
    nowhere = {"host": "127.0.0.1", "port": free_port(), "sender": "hub@example.org"}
    with publisher() as site:
        site.pages["/quakes"] = quakes(quake())
        hub.apply(
            files.table("[[channels]]", name="dead", kind="smtp", **nowhere)
            + files.table("[[channels]]", name="locked", kind="webhook", url="env:PARTNER_URL")
            + files.table("[[sources]]", name="quakes", kind="usgs", url=f"{site.url}/quakes")
            + files.table("[[sources]]", name="gone", kind="usgs", url=f"{site.url}/gone")
        )
        with closing(sqlite3.connect(hub.home / "tocsin.sqlite3")) as link:
            link.executescript(
                """DROP TABLE operations_archived; UPDATE audit_entry SET actor = 'x' WHERE number = 2;
                   DELETE FROM delivery_sender"""  # As when its lease has lapsed.
            )
            code, found = findings()
            assert link.execute("SELECT count(*) FROM watch_item").fetchone() == (0,)
    faults = {subject: one["message"] for subject, one in found.items() if one["level"] == "error"}
    causes = {
        "database": "lacks operations_archived",
        "audit log": "entry 2",
        "worker": "sender is running",
        "url": "connection refused",
        "channel dead": "connection refused",
        "channel locked": "PARTNER_URL",
        "source gone": "404",
    }
    assert (code, faults.keys()) == (1, causes.keys())
    assert [subject for subject, cause in causes.items() if cause not in faults[subject]] == [], faults
