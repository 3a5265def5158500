import json
import logging

import pytest

from tests.support.alerts import warning
from tocsin.channels.base import TryAgain
from tocsin.operations import logs

ALERT = "12345678-1234-4234-8234-123456789012"


@pytest.mark.parametrize(
    ("said", "logged"),
    [
        ("No route to +94 77 123 4567.", "No route to [address]."),
        ("(202) 555-0142 and 0771234567 are barred", "([address] and [address] are barred"),
        ("550 <añil.o'neil+x@example.org>: unknown", "550 <[address]>: unknown"),
        (
            "GET https://hub:p@ss@gw.example.org:8/send?to=1 failed",
            "GET https://gw.example.org:8/[path] failed",
        ),
        ("Not Found: /r/abcdefgh234567", "Not Found: [link]"),
        ("sent Bearer abc and password=hunter2", "sent [secret] and [secret]"),
        ("It refused open-sesame.", "It refused [secret]."),
        (kept := f"Alert {ALERT} of 2026-01-31, 1,000,000 messages, from 192.168.100.200", kept),
    ],
)
def test_what_is_taken_out(said, logged, monkeypatch):
    monkeypatch.setenv("SMS_PASSWORD", "open-sesame")
    assert logs.scrub(said) == logged


@pytest.mark.parametrize("form", ["json", "text"])
def test_faults_are_logged_with_their_place_but_nobodys_address_link_or_secret(
    form, world, caplog, monkeypatch
):
    monkeypatch.setenv(logs.VARIABLE, form)
    # The formatter that the settings put on the hub's own log.
    [ours] = [one.formatter for one in logging.root.handlers if isinstance(one.formatter, logs.Formatter)]
    monkeypatch.setattr(caplog.handler, "formatter", ours)
    warden = world.person(category="warden", areas="GALLE", email="kumari@example.org")
    world.email.fail_with(TryAgain("451 kumari@example.org is greylisted"))
    world.sms.fail_with(ValueError(f"Kumari's number {warden.phone} with the password hunter2"))
    world.issue(warning("GALLE"))
    world.sms.fail_with(None)
    world.advance(seconds=5)
    monkeypatch.setattr("tocsin.delivery.answers.find_by_token", lambda token: {}[token])
    world.client.raise_request_exception = False
    assert world.client.get(warden.link).status_code == 500

    for private in (warden.phone[3:], "umari", "hunter2", warden.link[3:]):
        assert private not in caplog.text
    for useful in (
        "Channel sms broke",
        "ValueError",
        "tocsin.delivery.lane:",
        "greylisted",
        "/r/<str:token>",
    ):
        assert useful in caplog.text
    if form == "json":
        assert {json.loads(line)["level"] for line in caplog.text.splitlines()} == {"warning", "error"}
