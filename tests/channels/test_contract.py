"""The rules that every kind of channel keeps. Each brings its counterpart: see `gateways/__init__.py`."""

import asyncio
import logging
import traceback

import pytest

from tests.channels import gateways
from tests.channels.sending import drive, eventually, send
from tocsin.channels import build, kinds
from tocsin.channels.base import Medium, PhoneSettings, Refused, TryAgain


@pytest.fixture
def failure(kind, gateway, caplog):
    """Sends, expects a failure, and checks that nothing private shows in its traceback or in the log."""

    def expect(error, *, address=gateway.address, **settings):
        with caplog.at_level(logging.DEBUG), pytest.raises(error) as raised:
            send(kind, gateway.settings | settings, gateway.message(address=address))
        assert gateway.leaks(caplog, *traceback.format_exception(raised.value)) == []
        return raised.value

    return expect


def for_kinds_with(feature):
    return pytest.mark.parametrize("kind", gateways.having(feature))


def test_every_kind_faces_these_rules():
    assert gateways.provided() == kinds()


def test_a_message_is_handed_over_once_and_leaves_nothing_private_in_the_log(kind, gateway, caplog):
    with caplog.at_level(logging.DEBUG):
        send(kind, gateway.settings, gateway.message())
    assert len(eventually(gateway.taken)) == 1
    assert bool(gateway.secret_key) != ("secret" in gateways.lacks(kind))
    channel = build(kind, gateway.settings)
    assert gateway.leaks(caplog, repr(channel.settings)) == []
    assert channel.medium not in (Medium.SMS, Medium.VOICE) or isinstance(channel.settings, PhoneSettings)


@for_kinds_with("silence")
def test_silence_is_tried_again_and_may_have_been_sent(gateway, failure):
    for seconds in (0.15, 3):  # On a busy machine the first may end before the message has left.
        gateway.faults["silence"]()
        if (error := failure(TryAgain, timeout=seconds)).maybe_sent:
            break
    assert error.maybe_sent
    assert f"did not answer in {seconds} s" in str(error)


@for_kinds_with("hang_up")
def test_a_hang_up_is_tried_again_and_may_have_been_sent(gateway, failure):
    gateway.faults["hang_up"]()
    assert failure(TryAgain).maybe_sent


def test_a_dead_link_is_tried_again_and_nothing_was_sent(gateway, failure):
    error = failure(TryAgain, **gateway.down)
    assert not error.maybe_sent
    assert gateway.down_cause in str(error)


@for_kinds_with("throttling")
def test_throttling_is_tried_again_and_was_not_sent(gateway, failure):
    gateway.faults["throttling"]()
    assert not failure(TryAgain).maybe_sent


@for_kinds_with("refusal")
def test_a_refusal_is_final(gateway, failure):
    gateway.faults["refusal"]()
    failure(Refused)


def test_a_probe_tells_a_live_link_from_a_dead_one_and_sends_nothing(kind, gateway, caplog):
    assert build(kind, gateway.settings).can_probe or not gateway.is_probed
    if gateway.is_probed:
        drive(kind, gateway.settings, lambda channel: channel.probe())
        with pytest.raises(TryAgain) as raised:
            drive(kind, gateway.settings | gateway.down, lambda channel: channel.probe())
        assert gateway.leaks(caplog, *traceback.format_exception(raised.value)) == []
        assert gateway.taken() == []


@for_kinds_with("secret")
def test_a_variable_is_named_while_it_is_unset_and_read_when_first_needed(kind, gateway, monkeypatch):
    monkeypatch.delenv("GATEWAY_SECRET", raising=False)

    async def steps(channel):
        assert channel.missing_secrets() == ["GATEWAY_SECRET"]
        with pytest.raises(TryAgain, match="GATEWAY_SECRET") as raised:
            await channel.send(gateway.message())
        assert not raised.value.maybe_sent
        assert gateway.taken() == []
        monkeypatch.setenv("GATEWAY_SECRET", gateway.settings[gateway.secret_key])
        assert channel.missing_secrets() == []
        await channel.send(gateway.message())

    drive(kind, gateway.settings | {gateway.secret_key: "env:GATEWAY_SECRET"}, steps)
    assert len(eventually(gateway.taken)) == 1


@pytest.mark.parametrize(
    ("kind", "fault"),
    [(kind, fault) for fault in ("throttling", "refusal", "hang_up") for kind in gateways.having(fault)],
)
def test_one_failure_does_not_harm_the_messages_that_follow(kind, gateway, fault):
    gateway.faults[fault]()

    async def three(channel, first):
        sends = [channel.send(gateway.message(number)) for number in range(first, first + 3)]
        outcomes = await asyncio.gather(*sends, return_exceptions=True)
        return [outcome for outcome in outcomes if isinstance(outcome, BaseException)]

    async def steps(channel):
        return await three(channel, 1), await three(channel, 4)

    around, after = drive(kind, gateway.settings, steps)
    # Messages that share a connection are all in doubt when it breaks.
    assert 1 <= len(around) <= (3 if fault == "hang_up" else 1)
    assert all(isinstance(error, TryAgain | Refused) for error in around)
    assert after == []
