import re
import subprocess
import sys
from pathlib import Path

import pytest
from pydantic import ValidationError

from tocsin.channels import build, channel_type, kinds
from tocsin.channels.base import Channel
from tocsin.errors import Problem

LEAST = {
    "inbox": {"path": "inbox.jsonl"},
    "kannel": {"url": "http://127.0.0.1/cgi-bin/sendsms", "username": "u", "password": "p", "sender": "1919"},
    "smtp": {"host": "127.0.0.1", "sender": "warnings@example.org"},
    "webhook": {"url": "http://127.0.0.1/cap"},
}


@pytest.mark.parametrize(
    ("kind", "medium", "sms_parts"),
    [("inbox", "sms", 4), ("kannel", "sms", 4), ("smtp", "email", None), ("webhook", "cap", None)],
)
def test_a_channel_declares_its_medium_and_limits_without_an_event_loop(kind, medium, sms_parts):
    channel = build(kind, LEAST[kind])
    assert (channel.medium, channel.limits.sms_parts) == (medium, sms_parts)


@pytest.mark.parametrize("kind", ["inbox", "kannel"])
def test_max_parts_is_the_limit_on_a_text(kind):
    assert build(kind, LEAST[kind] | {"max_parts": 2}).limits.sms_parts == 2


@pytest.mark.parametrize(
    ("kind", "hint"), [("kanel", 'Did you mean "kannel"'), ("fax", "The kinds are .*inbox, ")]
)
def test_an_unknown_kind_is_answered_with_the_known(kind, hint):
    with pytest.raises(Problem, match=hint):
        channel_type(kind)


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        ("kannel", "pasword", "p"),
        ("kannel", "url", "127.0.0.1:13013/cgi-bin/sendsms"),
        ("kannel", "url", "http://127.0.0.1:port/"),
        ("kannel", "password", ""),
        ("kannel", "password", "env:"),
        ("kannel", "max_parts", 0),
        ("kannel", "timeout", float("inf")),
        ("smtp", "host", "127.0.0.1:25"),
        ("smtp", "host", "smtp://127.0.0.1"),
        ("smtp", "host", ""),
        ("smtp", "tls", "ssl"),
        ("smtp", "sender", "Warnings <warnings@example.org>"),
        ("smtp", "username", "without a password"),
        ("webhook", "url", "ftp://127.0.0.1/cap"),
        ("webhook", "secret", "whsec_not base64"),
        ("inbox", "medium", "pigeon"),
    ],
)
def test_a_bad_setting_is_refused_by_name(kind, key, value):
    with pytest.raises(ValidationError, match=key):
        build(kind, LEAST[kind] | {key: value})


def test_a_complaint_about_settings_does_not_quote_them():
    with pytest.raises(ValidationError) as raised:
        build("kannel", {"password": "swordfish"})
    assert "swordfish" not in str(raised.value)


def test_a_kind_is_imported_only_when_it_is_used():
    code = "import sys, tocsin.channels as c; c.build('inbox', {'path': 'unused'}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"aiohttp", "aiosmtplib", "django"}.isdisjoint(modules.split())


def test_the_manual_has_a_true_row_for_every_kind():
    manual = (Path(__file__).parents[2] / "docs/channels/README.md").read_text()
    rows = dict(re.findall(r"^\| \[`(.+?)`\].* \| (yes|no) \|$", manual, re.MULTILINE))
    probed = {kind: channel_type(kind).probe is not Channel.probe for kind in kinds()}
    assert {kind: answer == "yes" for kind, answer in rows.items()} == probed
