"""Receipts, replies and heartbeats, by a channel's own connection and over the web."""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from urllib.parse import quote_plus, urlsplit

import pytest
from django.db import connections

from tests.support.alerts import warning
from tests.support.world import IN_GALLE, URL, counted
from tocsin.channels.base import Answer, Receipt, Reply
from tocsin.channels.inbox.channel import Inbox
from tocsin.delivery import ears, links, replies
from tocsin.delivery.models import Delivery, Device, EarlyReceipt, Incoming, Reference
from tocsin.directory.models import Channel

DELIVERED, LOST = Receipt(True), Receipt(False, "No such phone.")


@pytest.fixture
def centre(world, outlet):
    """An SMS centre that calls each message by its recipient's number."""
    Channel.objects.filter(name="sms").delete()
    gateway = outlet("centre", "sms")
    gateway.reference = lambda message: message.address
    return gateway


def hear(steps, channel="centre"):
    pk = Channel.objects.get(name=channel).pk

    async def run(database):
        await asyncio.gather(*steps(ears.LedgerEars(pk, database)))

    with ThreadPoolExecutor(1) as database:
        asyncio.run(run(database))
        database.submit(connections.close_all)


def test_receipts_by_reference_come_late_twice_and_together(world, centre):
    first, second, *rest = world.crowd(700, **IN_GALLE)
    taken = world.issue(warning("GALLE"))
    news = [(first, DELIVERED), (first, LOST), (second, LOST), *((one, DELIVERED) for one in rest * 2)]
    hear(lambda to: [to.receipt(receipt, reference=person.phone) for person, receipt in news])
    assert counted(world.look(taken)) == {"delivered": 699, "failed": 1}
    assert Delivery.objects.get(address=second.phone).detail == "No such phone."


def test_a_receipt_heard_before_send_has_returned_waits_for_its_reference(world, centre, monkeypatch):
    listening = []

    async def listen(channel, to):
        listening.append(to)

    centre.before = lambda message: listening[-1].receipt(Receipt(True, "", True), reference=message.address)
    monkeypatch.setattr(Inbox, "listen", listen)
    world.person(**IN_GALLE)
    assert counted(world.issue(warning("GALLE"))) == {"acknowledged": 1}
    assert not EarlyReceipt.objects.exists()


def test_a_reference_is_one_channels_names_the_newest_message_and_is_forgotten(world, centre):
    phone = world.person(**IN_GALLE).phone
    older, newer = world.issue(warning("GALLE")), world.issue(warning("GALLE"))
    hear(lambda to: [to.receipt(DELIVERED, reference=phone)], "email")
    hear(lambda to: [to.receipt(LOST, reference=phone), to.receipt(DELIVERED, message_id="1-forged")])
    world.do("receipts")
    assert (counted(world.look(older)), counted(world.look(newer))) == ({"sent": 1}, {"failed": 1})
    hear(lambda to: [to.receipt(DELIVERED, message_id=centre.taken[0].id)])
    assert counted(world.look(older)) == {"delivered": 1}
    world.clock.shift(timedelta(days=8))
    world.do("receipts")
    assert (Reference.objects.count(), EarlyReceipt.objects.count()) == (0, 0)


def test_a_call_to_the_receipt_url_gets_the_channels_own_answer(world, centre, monkeypatch):
    calls = []

    def answer(channel, call):
        calls.append(call)
        return Answer(Receipt(True, acknowledged=True), 201, b"<Hangup/>", "text/xml")

    monkeypatch.setattr(Inbox, "answer", answer)
    world.person(**IN_GALLE)
    taken = world.issue(warning("GALLE"))
    path = urlsplit(centre.taken[0].receipt_url).path + "?step=a%20key"
    reply = world.client.post(path, {"Digits": "1"}, headers={"X-Signature": "abc"})
    assert (reply.status_code, reply.content, reply["Content-Type"]) == (201, b"<Hangup/>", "text/xml")
    [call] = calls
    assert (call.url, call.query, call.form) == (URL + path, {"step": "a key"}, {"Digits": "1"})
    assert call.headers["x-signature"] == "abc"
    assert counted(world.look(taken)) == {"acknowledged": 1}
    assert world.client.post(f"/receipts/{centre.taken[0].id}").status_code == 404


def test_replies_from_either_way_are_stored_and_offered_until_a_handler_takes_them(world, monkeypatch):
    offered = []
    handlers = [lambda reply: reply.text == "STOP", offered.append]
    monkeypatch.setattr(replies, "handlers", lambda: handlers)
    path = links.REPLY_PATH + links.reply_token(Channel.objects.get(name="sms").pk)
    for _ in range(2):
        assert world.client.get(path, {"from": "0771234567", "text": "STOP", "id": "7"}).status_code == 200
    hear(lambda to: [to.reply("94771234567", "Safe\0"), to.reply("BANK", "x" * 9000)], "sms")
    stored = Incoming.objects.order_by("pk").values_list("address", "text", "is_handled")
    phone = "+94771234567"
    assert list(stored) == [(phone, "STOP", True), (phone, "Safe", False), ("BANK", "x" * 2000, False)]
    assert len(offered) == 2
    other = links.REPLY_PATH + links.reply_token(Channel.objects.get(name="email").pk)
    assert [world.client.get(each).status_code for each in (path, path[:-1], other)] == [400, 404, 404]


def test_kannel_hands_in_a_reply_in_ucs2_as_octets(world):
    address = replies.address_of(Channel.objects.get(name="sms")).removeprefix(URL)
    filled = {"%p": "123", "%c": "2", "%I": "7", "%b": quote_plus("சரி + 🙂".encode("utf-16-be"))}
    world.client.get(re.sub("%.", lambda code: filled[code[0]], address))
    assert Incoming.objects.get().text == "சரி + 🙂"


def test_a_reply_on_which_a_handler_breaks_is_kept_and_offered_again(world, monkeypatch, caplog):
    handlers = [lambda reply: int(reply.address + "!")]
    monkeypatch.setattr(replies, "handlers", lambda: handlers)
    hear(lambda to: [to.reply("+94771234567", "OK")], "sms")
    assert ("ValueError" in caplog.text, "771234567" in caplog.text) == (True, False)
    handlers[0] = lambda reply: True
    world.do("replies")
    assert Incoming.objects.get().is_handled


def test_a_device_is_stored_once_with_its_last_word_and_there_is_a_limit(world, centre, monkeypatch):
    monkeypatch.setattr(ears, "MOST_DEVICES", 2)
    hear(lambda to: [to.heartbeat(name, "12 V") for name in "abc"])
    world.clock.shift(timedelta(minutes=1))
    hear(lambda to: [to.heartbeat("b", "9 V")])
    a, b = Device.objects.order_by("name")
    assert (a.detail, b.detail, b.heard_at - a.heard_at) == ("12 V", "9 V", timedelta(minutes=1))


def test_replies_are_kept_for_ninety_days(world):
    for text in ("Old", "New"):
        replies.take(Channel.objects.get(name="sms").pk, Reply("+94771234567", text))
        world.clock.shift(timedelta(days=46))
    world.do("prune-replies")
    assert list(Incoming.objects.values_list("text", flat=True)) == ["New"]
