"""Several senders on one hub."""

import asyncio
import time

import pytest

from tests.support.alerts import warning
from tests.support.command import wait_for
from tests.support.sender import running_sender
from tests.support.world import IN_GALLE
from tocsin import channels
from tocsin.channels.kannel.channel import Kannel
from tocsin.channels.webhook.channel import Webhook
from tocsin.delivery import batches, leases, seats, sending
from tocsin.delivery.models import Seat, Sender
from tocsin.delivery.seats import Bench, Seating
from tocsin.directory.models import Channel

KANNEL = {"url": "http://127.0.0.1:9/", "username": "hub", "password": "secret", "sender": "1919"}


@pytest.fixture(autouse=True)
def _briskly(monkeypatch):
    monkeypatch.setattr(sending, "_LOOK_AGAIN_SECONDS", 0.1)
    monkeypatch.setattr(leases, "RENEW_EVERY_SECONDS", 0)


def test_a_kind_has_one_sender_unless_it_says_that_it_keeps_no_state():
    shared = {kind for kind in channels.kinds() if channels.channel_type(kind).is_stateless}
    assert shared == {"endpoint", "kannel", "push", "smtp", "twilio-sms", "twilio-voice"}
    benches = [seats.bench_of(channels.build("kannel", KANNEL | {"per_second": n})) for n in (None, 5, 2500)]
    assert benches == [None, Bench(1, True), Bench(3, True)]


def test_a_dead_senders_seat_passes_on_and_it_cannot_take_it_back(world):
    benches, first, second = {Channel.objects.first().pk: Bench(1, False)}, Seating(), Seating()
    assert (len(first.review(benches, ())), second.review(benches, ())) == (1, {})
    world.clock.shift(leases.LEASE * 1.1)
    assert (len(second.review(benches, ())), first.review(benches, benches)) == (1, {})


def test_busy_channels_are_spread_and_none_moves_until_its_lane_has_stopped(world):
    sms, email, broadcaster = Channel.objects.order_by("pk").values_list("pk", flat=True)
    benches = {sms: Bench(1, True), email: Bench(1, True), broadcaster: Bench(1, False)}
    first, second = Seating(), Seating()
    assert first.review(benches, ()).keys() == benches.keys()
    assert second.review(benches, ()) == {}
    assert (kept := first.review(benches, benches)).keys() == {sms, broadcaster}
    assert second.review(benches, ()) == {}
    assert first.review(benches, kept) == kept
    assert second.review(benches, ()) == {email: 1}


def test_a_channel_that_keeps_state_listens_in_one_sender_and_moves_when_that_stops(world, monkeypatch):
    listening, most = set(), []

    async def listen(channel, ears):
        listening.add(channel)
        most.append(len(listening))
        try:
            await asyncio.Event().wait()
        finally:
            listening.remove(channel)

    monkeypatch.setattr(Webhook, "listen", listen)
    first = running_sender()
    first.__enter__()
    wait_for(lambda: listening)
    with running_sender():
        wait_for(lambda: Sender.objects.count() == 2)
        first.__exit__(None, None, None)
        wait_for(lambda: len(most) == 2)
    assert most == [1, 1]


@pytest.mark.parametrize("seated", [1, 2])
def test_three_senders_together_keep_a_channels_rate(world, monkeypatch, seated):
    monkeypatch.setattr(seats, "PER_SECOND_A_SEAT", 100 / seated)
    monkeypatch.setattr(batches, "SIZE", 5)
    monkeypatch.setattr("tocsin.delivery.lane._RUNNING_LOW", 2)
    world.apply("channels", name="sms", kind="kannel", per_second=100, **KANNEL)
    world.crowd(100, **IN_GALLE)
    sent = []

    async def send(channel, message):
        sent.append((time.monotonic(), channel, message.address))

    monkeypatch.setattr(Kannel, "send", send)
    with running_sender(), running_sender(), running_sender():
        wait_for(lambda: Seat.objects.filter(channel__name="sms").exclude(owner="").count() == seated)
        taken = world.accept(warning("GALLE"))
        world.plan()
        wait_for(lambda: world.look(taken)["done"])
    moments, senders, addresses = zip(*sent, strict=True)
    assert (len(set(addresses)), len(addresses), len(set(senders))) == (100, 100, seated)
    assert max(moments) - min(moments) > 0.9  # A slow machine can only lengthen it.


def test_a_sender_that_cannot_renew_its_leases_stops_sending(world, monkeypatch):
    """What it has in hand may have been cancelled meanwhile."""
    monkeypatch.setattr(leases, "LEASE", leases.LEASE / 20)
    world.apply("channels", name="sms", kind="kannel", per_second=20, **KANNEL)
    world.crowd(30, **IN_GALLE)
    settle, during = batches.settle, []

    def cut_off(*args):
        if not during and world.sms.taken:
            time.sleep(leases.LEASE.total_seconds() + 0.1)
            during.append(len(world.sms.offered))
            time.sleep(0.3)
            during.append(len(world.sms.offered))
        settle(*args)

    monkeypatch.setattr(batches, "settle", cut_off)
    world.issue(warning("GALLE"))
    assert during[0] == during[1] < len(world.sms.taken) == 30
