import json
import socket
from datetime import UTC, datetime, timedelta
from subprocess import CompletedProcess

import pytest

from tests.support.alerts import alert, area, info, warning
from tests.support.command import tocsin
from tests.support.live import fetch
from tocsin import cli


@pytest.fixture
def command(world, tmp_path, monkeypatch, capsys):
    """Runs `tocsin` in this process, on the world's hub. Bytes stand for a file that holds them."""

    def run(*words):
        for content in (word for word in words if isinstance(word, bytes)):
            (tmp_path / "given").write_bytes(content)
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr("sys.argv", ["tocsin", *("given" if isinstance(w, bytes) else w for w in words)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return CompletedProcess(words, ended.value.code, *capsys.readouterr())

    return run


def test_preview_shows_exactly_what_send_then_sends(world, command):
    world.enrol(
        {"id": f"00{n}", "language": "ta", "sms": f"077100000{n}", "lat": 6 + n, "lon": 80} for n in range(3)
    )
    coast = area(circle="6.5,80 80")
    xml = alert(info(coast), info(coast, language="ta", headline="சுனாமி"))
    preview = json.loads(command("preview", xml, "--json").stdout)
    assert command("alerts", "list").stdout == ""
    taken = json.loads(command("send", xml, "--agency", "met").stdout)
    world.work()
    assert (preview["state"], [m["recipient"] for m in preview["messages"]]) == ("released", ["000", "001"])
    foreseen = {(m["address"], m["language"], m["text"]) for m in preview["messages"]}
    assert {(m.address, m.language, m.text) for m in world.sms.taken} == foreseen
    assert json.loads(command("alerts", "show", taken["id"]).stdout) == world.look(taken)

    long_ago = datetime(2004, 12, 26, 1, tzinfo=UTC)
    archived = alert(info(coast, expires=long_ago + timedelta(hours=1)), sent=long_ago)
    assert len(command("preview", archived).stdout.splitlines()) == 2


def test_bad_input_gets_a_cause_and_changes_nothing(world, command):
    world.agency("rivers", events=["Flood"])
    good = warning(circle="6,80 1")
    for args, code, cause in [
        (["send", good[:150], "--agency", "met"], 2, "line 1"),
        (["send", b" " * 21 * 2**20, "--agency", "met"], 2, "20 MB"),
        (["send", "absent.xml", "--agency", "met"], 2, "No such file"),
        (["send", good, "--agency", "mett"], 2, 'Did you mean "met"?'),
        (["send", good, "--agency", "rivers"], 1, 'may not warn of "Tsunami"'),
        (["alerts", "show", "7"], 2, "No alert has the id"),
    ]:
        done = command(*args)
        assert (done.returncode, done.stdout) == (code, "")
        assert cause in done.stderr and "Tocsin stopped" not in done.stderr
    assert command("alerts", "list").stdout == ""


def test_a_port_in_use_is_named(hub):
    with socket.create_server(("127.0.0.1", hub.port)):
        done = hub.command("serve", "--port", hub.port)
    assert (done.returncode, f"Port {hub.port} on 127.0.0.1 is in use" in done.stderr) == (2, True)


def test_a_missing_hub_is_named(tmp_path):
    done = tocsin("serve", home=tmp_path / "none")
    assert (done.returncode, "Run `tocsin init`" in done.stderr) == (2, True)


def test_the_server_takes_chunks_and_refuses_over_twenty_megabytes(hub):
    hub.serve("--no-worker")
    xml = warning(circle="6,80 1")
    assert hub.post(iter([xml[:100], xml[100:]])).status == 201
    refusal = hub.post(warning(circle="6,80 1", description="x" * 21 * 2**20))
    assert (refusal.status, "over 20 MB" in refusal.json["detail"]) == (413, True)
    assert fetch(f"{hub.url}/feeds/rss.xml").body.count(b"<item>") == 1


def test_a_damaged_database_gives_no_traceback(tmp_path):
    tocsin("init", home=tmp_path)
    (tmp_path / "tocsin.sqlite3").write_bytes(b"not a database" * 1000)
    done = tocsin("alerts", "list", home=tmp_path)
    assert (done.returncode, "not a database" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
