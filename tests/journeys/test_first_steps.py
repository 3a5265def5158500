"""What a newcomer is told when a first try does not go as they expect."""

from datetime import UTC, datetime, timedelta
from importlib.metadata import version

from lxml import html
from typer.testing import CliRunner

from tests.support import files
from tests.support.alerts import alert, area, info, warning
from tocsin.cli import app
from tocsin.directory import channels
from tocsin.directory.models import Channel
from tocsin.watch import sources

LONG_AGO = datetime(2004, 12, 26, 1, tzinfo=UTC)


def run(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


def test_the_dashboard_lists_what_a_new_hub_lacks_until_its_first_warning(world):
    def steps(user):
        world.client.force_login(user)
        page = html.fromstring(world.client.get("/console/").text)
        return page.xpath("//section[h2='Before this hub can warn anyone']//a/@href")

    ada, ben = world.user("ada", "administrator"), world.user("ben", "author")
    world.agency("met", release="approval")
    assert (steps(ada), steps(ben)) == (["/console/recipients/", "/console/users/"], [])
    world.agency("met")
    assert steps(ada) == ["/console/recipients/"]
    world.issue(warning("GALLE"))
    assert steps(ada) == []


def test_the_version_is_printed():
    assert run("--version").stdout == f"tocsin {version('tocsin')}\n"


def test_send_says_why_nobody_was_warned_and_preview_that_an_alert_is_old(world, tmp_path):
    world.agency("careful", release="approval")
    here, file = area(circle="6.5,80.5 5"), tmp_path / "alert.xml"
    for agency, xml, why in [
        ("careful", alert(info(here)), "waits for an approver"),
        ("met", alert(info(area("ATLANTIS"))), "Its findings say why"),
        ("met", alert(info(here), status="Test"), "Its status is Test"),
        ("met", alert(info(here, expires=LONG_AGO + timedelta(hours=1)), sent=LONG_AGO), "2004-12-26 02:00"),
    ]:
        file.write_bytes(xml)
        assert ("has expired since" in run("preview", file).stderr) == ("2004" in why)
        assert why in run("send", file, "--agency", agency).stderr


def test_a_preview_that_reaches_nobody_says_where_to_look(world, tmp_path):
    (file := tmp_path / "alert.xml").write_bytes(warning("GALLE"))
    world.person(areas="GALLE")
    assert "tocsin doctor" not in run("preview", file).stderr
    Channel.objects.filter(name="sms").update(enabled=False)
    assert "tocsin doctor" in run("preview", file).stderr


def test_a_file_that_the_setup_names_is_found_wherever_the_hub_runs(world, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", "/home/ada")
    (folder := tmp_path / "config").mkdir()
    server = {"host": "127.0.0.1", "username": "hub", "password": "secret"}
    (folder / "setup.toml").write_text(
        files.table("[[channels]]", name="trial", kind="inbox", path="out/phones")
        + files.table("[[channels]]", name="sirens", kind="mqtt", ca_file="~/ca.pem", **server)
        + files.table("[[sources]]", name="mail", kind="imap", ca_file="ca.pem", **server)
    )
    assert run("apply", "config/setup.toml").exit_code == 0
    trial, sirens = (channels.load(Channel.objects.get(name=name)).settings for name in ("trial", "sirens"))
    assert (trial.path, str(sirens.ca_file)) == (folder / "out/phones", "/home/ada/ca.pem")
    assert sources.keys_of(sources.find("mail")).ca_file == folder / "ca.pem"
