"""The rules that every channel on the network keeps."""

import asyncio
import logging
import traceback
from contextlib import contextmanager
from dataclasses import dataclass

import pytest

from tests.channels.sending import EMAIL, PHONE, drive, message, send
from tests.channels.web_server import web_server
from tests.support.command import free_port
from tests.support.mail import HANG_UP, SILENCE, real_smtp
from tocsin.channels import build, kinds
from tocsin.channels.base import Refused, TryAgain

SECRET = "swordfish"
NEVER_SHOWN = [SECRET, PHONE.lstrip("+"), EMAIL.partition("@")[0]]


@dataclass
class Gateway:
    kind: str
    settings: dict
    secret_key: str
    address: str
    faults: list
    taken: list
    throttling: object
    refusal: object
    nobody_listening: dict

    def send(self, address="", **settings):
        send(self.kind, self.settings | settings, message(address or self.address))


@contextmanager
def kannel():
    with web_server() as web:
        settings = {"url": web.url, "username": "hub", "password": SECRET, "sender": "1919"}
        refusal = (400, "Number(s) has/have been denied by white- and/or black-lists.")
        closed = {"url": f"http://127.0.0.1:{free_port()}"}
        yield Gateway(
            "kannel", settings, "password", PHONE, web.faults, web.requests, (429, ""), refusal, closed
        )


@contextmanager
def webhook():
    with web_server() as web:
        settings = {"url": f"{web.url}/{SECRET}", "secret": SECRET}
        closed = {"url": f"http://127.0.0.1:{free_port()}/{SECRET}"}
        yield Gateway(
            "webhook", settings, "secret", "", web.faults, web.requests, (429, ""), (422, ""), closed
        )


@contextmanager
def smtp():
    with real_smtp(tls="starttls", login=("hub", SECRET)) as server:
        answers = f"451 4.7.0 Too fast for <{EMAIL}>", f"550 5.1.1 <{EMAIL}> is unknown, {SECRET}"
        faults, closed = server.faults["DATA"], {"port": free_port()}
        yield Gateway("smtp", server.settings, "password", EMAIL, faults, server.mails, *answers, closed)


@contextmanager
def endpoint():
    with web_server() as web:
        closed = {"address": f"http://127.0.0.1:{free_port()}/{SECRET}"}
        answers = (429, ""), (422, "")
        settings, address = {"allow_networks": "127.0.0.1"}, f"{web.url}/{SECRET}"
        yield Gateway("endpoint", settings, "", address, web.faults, web.requests, *answers, closed)


@contextmanager
def peer():
    with web_server() as web:
        settings = {"url": web.url, "token": SECRET, "agency": "north"}
        closed = {"url": f"http://127.0.0.1:{free_port()}"}
        yield Gateway("peer", settings, "token", "", web.faults, web.requests, (429, ""), (403, ""), closed)


GATEWAYS = [endpoint, kannel, peer, smtp, webhook]


@pytest.fixture(params=GATEWAYS)
def gateway(request):
    with request.param() as started:
        yield started


@pytest.fixture
def failure(gateway, caplog):
    """Sends, expects a failure, and checks that nothing private shows in its traceback or in the log."""

    def expect(kind, **settings):
        with caplog.at_level(logging.DEBUG), pytest.raises(kind) as raised:
            gateway.send(**settings)
        logged = [
            record.getMessage() for record in caplog.records if record.name != "mail.log"
        ]  # The server's.
        shown = "".join(traceback.format_exception(raised.value) + logged)
        assert [private for private in NEVER_SHOWN if private in shown] == []
        return raised.value

    return expect


def test_every_kind_on_the_network_faces_these_rules():
    assert {gateway.__name__ for gateway in GATEWAYS} == set(kinds()) - {"inbox"}


def test_a_message_is_handed_over_once(gateway):
    gateway.send()
    assert len(gateway.taken) == 1


def test_silence_after_the_message_is_tried_again_and_may_have_been_sent(gateway, failure):
    gateway.faults.append(SILENCE)
    error = failure(TryAgain, timeout=1)
    assert error.maybe_sent
    assert "did not answer in 1 s" in str(error)


def test_a_hang_up_after_the_message_is_tried_again_and_may_have_been_sent(gateway, failure):
    gateway.faults.append(HANG_UP)
    assert failure(TryAgain).maybe_sent


def test_a_refused_connection_is_tried_again_and_was_not_sent(gateway, failure):
    error = failure(TryAgain, **gateway.nobody_listening)
    assert not error.maybe_sent
    assert "connection refused" in str(error)


def test_throttling_is_tried_again_and_was_not_sent(gateway, failure):
    gateway.faults.append(gateway.throttling)
    assert not failure(TryAgain).maybe_sent


def test_a_refusal_is_final(gateway, failure):
    gateway.faults.append(gateway.refusal)
    failure(Refused)


with_a_secret = pytest.mark.parametrize("gateway", [g for g in GATEWAYS if g is not endpoint], indirect=True)


@with_a_secret
def test_an_unset_variable_is_named_and_nothing_is_sent(gateway, failure, monkeypatch):
    monkeypatch.delenv("GATEWAY_SECRET", raising=False)
    error = failure(TryAgain, **{gateway.secret_key: "env:GATEWAY_SECRET"})
    assert "GATEWAY_SECRET" in str(error)
    assert not error.maybe_sent
    assert gateway.taken == []


@with_a_secret
def test_a_variable_is_read_when_first_needed(gateway, monkeypatch):
    monkeypatch.delenv("GATEWAY_SECRET", raising=False)

    async def steps(channel):
        assert channel.missing_secrets() == ["GATEWAY_SECRET"]
        monkeypatch.setenv("GATEWAY_SECRET", SECRET)
        assert channel.missing_secrets() == []
        await channel.send(message(gateway.address))

    drive(gateway.kind, gateway.settings | {gateway.secret_key: "env:GATEWAY_SECRET"}, steps)
    assert len(gateway.taken) == 1


def test_settings_do_not_print_their_secrets(gateway):
    assert SECRET not in repr(build(gateway.kind, gateway.settings).settings)


@pytest.mark.parametrize("fault", ["throttling", "refusal", "hang_up"])
def test_one_failure_does_not_harm_the_messages_around_it(gateway, fault):
    gateway.faults.append(getattr(gateway, fault, HANG_UP))

    async def steps(channel):
        outcomes = []
        for _ in range(3):
            sends = [channel.send(message(gateway.address)) for _ in range(3)]
            outcomes += await asyncio.gather(*sends, return_exceptions=True)
        return outcomes

    assert drive(gateway.kind, gateway.settings, steps).count(None) == 8
