"""The README and the tutorial as a newcomer follows them, on a package that is installed apart."""

import base64
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from django_otp.oath import totp
from playwright.sync_api import expect

from tests.journeys.terminal import Terminal, environment
from tests.support import composing, manual, needs
from tests.support.browser import Visitors
from tests.support.command import free_port, wait_for
from tests.support.live import fetch, is_ready
from tests.support.mail import real_smtp
from tocsin.channels import inbox

TUTORIAL = "docs/tutorial.md"
WARNED = ["+12025550101", "+12025550102", "+12025550104", "clinic@example.org"]
LOGIN = ("you@example.org", "your mail password")


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    """The tutorial's folder after its first commands, which install Tocsin."""
    folder = tmp_path_factory.mktemp("newcomer") / "island"
    with Terminal(manual.CHECKOUT, environment()) as terminal:
        terminal.run(manual.blocks(TUTORIAL, "sh")[0][1].replace("~/island", str(folder)))
    return folder


def test_the_first_warning_passes_from_outside(island, tmp_path):
    script = needs.shared("acceptance/first_warning.py")
    variables = environment(TOCSIN=str(island / "venv/bin/tocsin"))
    done = subprocess.run(
        [sys.executable, "-B", script], env=variables, cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_readmes_demo_warns_the_coast_shows_where_to_look_and_leaves_nothing(island, tmp_path):
    [(_, commands)] = manual.blocks("README.md", "sh")
    demo, tests = commands.splitlines()
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).symlink_to(manual.CHECKOUT / name)
    (tmp_path / ".venv").symlink_to(island / "venv")
    (tmp_path / ".venv/product").touch()  # So that make does not install it all again.
    with Terminal(tmp_path, environment(PORT="0", TOCSIN_HOME=str(tmp_path / "real"))) as terminal:
        assert "bin/pytest" in terminal.run(f"MAKEFLAGS=--dry-run {tests}")
        told = terminal.start(demo, until="Ctrl-C")
        url = re.search(r"(http://\S+)/inbox", told)[1]
        phones = fetch(f"{url}/inbox").body.decode()
        assert fetch(url + re.search(r'"stylesheet" href="([^"]+)', phones)[1]).status == 200
        story = terminal.read(until="/console/reports/|stops here")
        assert not re.search("Traceback|Error", terminal.interrupt())
    assert re.search(r"Batticaloa +sms +ta +சுனாமி எச்சரிக்கை", told)
    assert re.search(r"Kandy +not warned", told)
    assert ("Matara" in phones, "Negombo" in phones) == (True, False)
    assert "28 answer" in story and "village 07 takes it for a cyclone" in story
    assert "30 villages have the warning" in story and "signs the activation report" in story
    assert not Path(re.search(r"TOCSIN_HOME=(\S+)", told)[1]).exists()
    assert not (tmp_path / "real").exists()


def test_the_tutorial_ends_with_a_warning_in_the_readers_mailbox(island, chromium):
    needs.program("curl", package="curl")
    port = str(free_port())
    setup, url = island / "setup.toml", f"http://127.0.0.1:{port}"
    setup.write_text(setup.read_text().replace("8000", port))
    _, begin, init, imports, preview, users, serve, outbox, apply, post = _steps(island, port)
    visit = Visitors(chromium, url)
    with (
        real_smtp(tls="starttls", login=LOGIN) as mail,
        Terminal(island.parent, environment(SSL_CERT_FILE=mail.settings["ca_file"])) as first,
        Terminal(island.parent, environment(SSL_CERT_FILE=mail.settings["ca_file"])) as second,
    ):
        shown = [_follow(first, step) for step in (begin, init, imports, preview, users)]
        first.start(serve.commands, until="Serving")
        wait_for(lambda: is_ready(url), 90)
        passwords = re.findall(r"^\w{4}(?:-\w{4}){3}$", shown[-1], re.MULTILINE)
        writer, chief = (
            _Officer(visit, *login) for login in zip(("writer", "chief"), passwords, strict=True)
        )

        writer.page.get_by_role("link", name=_named("New alert")).first.click()
        writer.press(_named("Flood Warning"))
        composing.pick_place(writer.page, "Riverside")
        composing.go_to_review(writer.page)
        writer.press(_named("Send for approval"))
        chief.release(_named("Warn 4 people"))
        wait_for(lambda: _told(island, "floodwater|inundación") == WARNED)
        assert b"Riverside" in fetch(url).body
        _follow(second, begin)
        link = re.search(rf"{url}/r/\w+", _follow(second, outbox))[0]
        assert fetch(link, b"").status == 200

        writer.page.reload()
        writer.press(_named("All clear"))
        writer.press("Send for approval")
        chief.release("4 people")
        wait_for(lambda: _told(island, "has passed|ha pasado") == WARNED)

        [(_, channels)] = manual.blocks(TUTORIAL, "toml")
        channels = channels.replace("mail.example.org", "127.0.0.1").replace(
            "587", str(mail.settings["port"])
        )
        setup.write_text(setup.read_text().partition("[[channels]]")[0] + channels)
        _follow(second, apply)
        _follow(second, post)
        assert mail.mails == []
        chief.release("Warn")
        [warning] = wait_for(lambda: mail.mails)
        assert (warning.to, warning.message["subject"]) == ("you@example.org", "The river is flooding")
        assert "Traceback" not in first.interrupt()
    assert visit.faults == []


def _steps(island, port):
    """Each block of commands, with the output that the page shows after it."""
    steps = []
    for language, text in manual.blocks(TUTORIAL, "sh", "text"):
        if language == "sh":
            commands = text.replace("~/island", str(island)).replace("8000", port)
            steps.append(SimpleNamespace(commands=commands, output=""))
        else:
            steps[-1].output = text
    return steps


def _follow(terminal, step):
    shown = terminal.run(step.commands)
    for line in step.output.splitlines():
        pattern = ".*".join(r"\s+".join(map(re.escape, part.split())) for part in line.split("..."))
        assert re.search(pattern, shown), shown
    return shown


def _named(name):
    assert f"**{name}**" in manual.page(TUTORIAL)
    return name


def _told(island, words):
    messages = inbox.read(island / "outbox.jsonl", 100)
    return sorted(message["address"] for message in messages if re.search(words, message["text"]))


class _Officer:
    """Signs in for the first time."""

    def __init__(self, visit, username, password):
        self.page = page = visit()
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(password)
        self.press("Continue")
        key = base64.b32decode(page.locator("#app-key").inner_text().replace(" ", ""))
        page.get_by_label("Security code").fill(f"{totp(key):06}")
        self.press("Set up and sign in")
        self._codes = page.locator("#recovery-codes").inner_text().split()
        page.get_by_role("link", name="I have kept them").click()
        for label in ("New password", "New password again"):
            page.get_by_label(label, exact=True).fill("a long river of words")
        self.press("Save the password")

    def press(self, button):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=button).click()

    def release(self, button):
        self.page.goto("/console/")
        self.page.get_by_role("link", name="Review").click()
        self.page.get_by_label(_named("Security code")).fill(self._codes.pop())
        self.press(button)
        expect(self.page.get_by_text("It is going out now")).to_be_visible()
