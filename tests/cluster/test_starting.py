"""Choosing the database and the broker, and joining a hub."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.command import free_port, tocsin
from tests.support.postgres import query
from tocsin import broker, cap
from tocsin.database import choice
from tocsin.errors import Problem


def test_a_url_may_name_several_servers_and_any_of_libpqs_parameters():
    chosen = choice.postgresql("postgresql://hub:p%40ss@one:5432,two:5433/warnings?sslmode=verify-full")
    assert (chosen["NAME"], chosen["PASSWORD"]) == ("warnings", "p@ss")
    wanted = {"host": "one,two", "sslmode": "verify-full", "target_session_attrs": "read-write"}
    assert chosen["OPTIONS"].items() >= wanted.items()


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("mysql://hub:hunter2@db/hub", "must name a PostgreSQL database"),
        ("postgresql://hub:hunter2@db", "names no database"),
        ("postgresql://hub:hunter2@db/hub?colour=red", "cannot be read"),
        ("postgresql://hub:hunter2%@db/hub", "%25 for %"),
        ("postgresql://hub:a@hunter2@db/hub", "%40 for @"),
        ("postgresql://hub:hunter2/a@db/hub", "%2F for /"),
    ],
)
def test_a_bad_url_is_explained_without_its_password(url, cause):
    with pytest.raises(Problem, match=cause) as refusal:
        choice.postgresql(url)
    assert "hunter2" not in str(refusal.value)


def test_a_missing_extra_and_a_lone_broker_are_explained(monkeypatch):
    monkeypatch.setenv(broker.VARIABLE, "redis://127.0.0.1:9/0")
    with pytest.raises(Problem, match="Set both, or neither"):
        broker.check()
    monkeypatch.setenv(choice.VARIABLE, "postgresql://127.0.0.1:9/hub")
    for package, check in (("psycopg", choice.chosen), ("celery", broker.check)):
        monkeypatch.setitem(sys.modules, package, None)
        with pytest.raises(Problem, match=rf"{sys.executable} -m pip install 'tocsin\[cluster\]'"):
            check()


def test_a_database_that_does_not_answer_is_named(tmp_path):
    port = free_port()
    done = tocsin(
        "serve", home=tmp_path, TOCSIN_DATABASE_URL=f"postgresql://hub:hunter2@127.0.0.1:{port}/hub"
    )
    assert (done.returncode, "hunter2" in done.stderr) == (2, False)
    assert "database cannot be used" in done.stderr
    assert str(port) in done.stderr


def test_two_nodes_start_a_hub_at_once_and_only_those_with_its_secret_join(tmp_path, postgres):
    url = postgres.new_database()
    one, two, stranger = homes = [tmp_path / name for name in ("one", "two", "stranger")]
    for home in homes[:2]:
        (home / "keys").mkdir(parents=True)
        (home / "keys/secret.key").write_text("s" * 64)

    def init(home):
        return tocsin("init", home=home, TOCSIN_DATABASE_URL=url)

    with ThreadPoolExecutor(2) as threads:
        assert [(done.returncode, "Trace" in done.stderr) for done in threads.map(init, [one, two])] == [
            (0, False)
        ] * 2
    assert query(url, "SELECT app FROM django_migrations GROUP BY app, name HAVING count(*) > 1") == []
    assert (one / "keys/signing.key").read_bytes() == (two / "keys/signing.key").read_bytes()
    assert "PRIVATE" not in str(query(url, "SELECT * FROM database_signingkey"))

    assert "Copy keys/secret.key" in init(stranger).stderr
    assert list((stranger / "keys").iterdir()) == []

    key, certificate = cap.create_signing_key("Our own")
    (one / "keys/signing.key").write_bytes(key)
    (one / "keys/signing.crt").write_bytes(certificate)
    assert [init(home).returncode for home in (one, two)] == [0, 0]
    assert (two / "keys/signing.crt").read_bytes() == certificate
