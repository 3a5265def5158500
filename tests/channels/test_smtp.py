"""The conversation with the mail server."""

import asyncio

import pytest

from tests.channels.sending import EMAIL, drive, message, send
from tests.support.mail import HANG_UP, SILENCE, real_smtp
from tocsin.channels.base import Refused, TryAgain

LOGIN = ("hub", "swordfish")


@pytest.mark.parametrize("tls", ["starttls", "tls", "none"])
def test_mail_is_sent_with_a_login_under_each_tls_setting(tls):
    with real_smtp(tls=tls, login=LOGIN) as server:
        send("smtp", server.settings, message(EMAIL))
    assert [(mail.to, mail.text) for mail in server.mails] == [(EMAIL, "Move inland now.")]


def test_starttls_is_the_default_and_is_never_skipped(smtp):
    del smtp.settings["tls"]
    with pytest.raises(TryAgain, match="does not offer STARTTLS"):
        send("smtp", smtp.settings, message(EMAIL))
    assert smtp.mails == []


@pytest.mark.parametrize("tls", ["starttls", "tls"])
def test_an_unknown_certificate_is_not_trusted(tls):
    with real_smtp(tls=tls) as server, pytest.raises(TryAgain, match="certificate is not trusted"):
        send("smtp", server.settings | {"ca_file": None}, message(EMAIL))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"password": "wrong"}, "username or password"),
        ({"username": None, "password": None}, "530"),
        ({"ca_file": "no-such-file.pem"}, "no-such-file.pem"),
        ({"tls": "tls"}, "TLS could not be agreed"),
        ({"tls": "none", "ca_file": None}, "offers no login"),
    ],
)
def test_a_wrong_setting_leaves_the_mail_waiting_and_names_the_cause(change, cause):
    with real_smtp(tls="starttls", login=LOGIN) as server, pytest.raises(TryAgain, match=cause) as raised:
        send("smtp", server.settings | change, message(EMAIL))
    assert not raised.value.maybe_sent


@pytest.mark.parametrize(
    ("command", "reply", "outcome"),
    [
        ("MAIL", "550 Not one of ours", TryAgain),
        ("RCPT", "450 4.2.0 Greylisted", TryAgain),
        ("RCPT", "554 5.7.1 Access denied", TryAgain),
        ("RCPT", "550 relay not permitted", TryAgain),
        ("RCPT", "550 5.1.1 User unknown in relay recipient table", Refused),
        ("RCPT", "550 <sender@example.org> is unknown", Refused),
        ("DATA", "550 5.4.5 Daily quota exceeded", TryAgain),
        ("DATA", "552 5.3.4 Too big", Refused),
    ],
)
def test_only_a_fault_of_the_recipient_or_the_mail_is_final(smtp, command, reply, outcome):
    smtp.faults[command].append(reply)
    with pytest.raises(outcome, match=reply[:3]):
        send("smtp", smtp.settings, message(EMAIL))


def test_silence_before_the_content_was_not_sent(smtp):
    smtp.faults["RCPT"].append(SILENCE)
    with pytest.raises(TryAgain) as raised:
        send("smtp", smtp.settings | {"timeout": 0.2}, message(EMAIL))
    assert not raised.value.maybe_sent


def test_connections_are_used_again(smtp):
    async def steps(channel):
        for _ in range(4):
            await asyncio.gather(*(channel.send(message(EMAIL)) for _ in range(3)))

    drive("smtp", smtp.settings, steps)
    assert (len(smtp.mails), len(smtp.connections)) == (12, 3)


@pytest.mark.parametrize("fault", [HANG_UP, "421 4.4.2 Idle too long", "452 Too many mails in one session"])
def test_a_worn_out_connection_is_replaced_at_once(smtp, fault):
    async def steps(channel):
        await channel.send(message(EMAIL))
        smtp.faults["MAIL"].append(fault)
        await channel.send(message(EMAIL))

    drive("smtp", smtp.settings, steps)
    assert (len(smtp.mails), len(smtp.connections)) == (2, 2)


def test_a_mail_that_may_have_been_taken_is_not_repeated_unannounced(smtp):
    async def steps(channel):
        await channel.send(message(EMAIL))
        smtp.faults["DATA"].append(HANG_UP)
        await channel.send(message(EMAIL))

    with pytest.raises(TryAgain) as raised:
        drive("smtp", smtp.settings, steps)
    assert raised.value.maybe_sent


@pytest.mark.parametrize(
    ("address", "envelope"),
    [
        ("o'neil+alerts@example.org", "o'neil+alerts@example.org"),
        ("nimal@straße.example", "nimal@xn--strae-oqa.example"),
        ("நிமல்@example.org", "நிமல்@example.org"),
    ],
)
def test_unusual_addresses_are_reached(smtp, address, envelope):
    send("smtp", smtp.settings, message(address))
    assert smtp.mails[0].to == envelope


def test_a_mailbox_outside_ascii_needs_a_server_that_takes_it():
    with real_smtp(enable_SMTPUTF8=False) as server, pytest.raises(Refused, match="SMTPUTF8"):
        send("smtp", server.settings, message("நிமல்@example.org"))


@pytest.mark.parametrize(
    "address",
    [
        "",
        "nimal",
        "a@example.org, b@example.org",
        "a@example.org\r\nBcc: b",
        "a\0@example.org",
        "a@exa\0mple.org",
    ],
)
def test_anything_but_one_email_address_is_refused_unsent(smtp, address):
    with pytest.raises(Refused):
        send("smtp", smtp.settings, message(address))
    assert not smtp.connections
