"""What the smpp channel submits, as npm's smpp reads it, and how it keeps its bind."""

import asyncio
import time
from datetime import datetime

import pytest
import trustme
from pydantic import ValidationError

from tests.channels.sending import PHONE, SINHALA, TAMIL, drive, eventually, message, send
from tests.support.sms_centre import THROTTLED, sms_centre
from tocsin.channels import build
from tocsin.channels.base import Refused, TryAgain
from tocsin.formats import sms

LONG = "Move inland now. " * 20


@pytest.fixture
def centre(monkeypatch):
    monkeypatch.setattr("tocsin.channels.smpp.link.FIRST_REST_SECONDS", 0.05)
    monkeypatch.setattr("tocsin.channels.smpp.channel.PAUSE_SECONDS", 0.2)
    with sms_centre() as started:
        yield started


async def until(look):
    assert await asyncio.to_thread(eventually, look)


def test_each_text_arrives_as_written_in_the_parts_that_were_counted(centre):
    alphabet = sms.GSM7_BASIC + sms.GSM7_ESCAPED
    pairs = ["x" * 152 + "€" + "y" * 20, "ලං" * 33 + "🌊" * 40]
    texts = [alphabet, "a" * 160, "a" * 161, "අ" * 70, SINHALA * 3, TAMIL * 2, "Evacúe", *pairs]
    send("smpp", centre.settings, *(message(PHONE, id=f"m{n}", text=text) for n, text in enumerate(texts)))
    assert centre.texts() == texts
    submits = centre.seen("submits")
    assert len(submits) == sum(map(sms.count_parts, texts))
    assert sum(one["registered_delivery"] for one in submits) == len(texts)
    assert [one["data_coding"] for one in submits[:5]] == [0, 0, 0, 0, 8]


def test_a_centre_without_the_gsm_alphabet_gets_latin1(centre):
    texts = ["Évacuez à £5 @ 3", "Costs 5 €"]
    send("smpp", centre.settings | {"alphabet": "latin1"}, *(message(PHONE, text=text) for text in texts))
    assert centre.texts() == texts
    assert [one["data_coding"] for one in centre.seen("submits")] == [3, 8]


@pytest.mark.parametrize("validity", ["relative", "absolute"])
def test_a_text_carries_its_priority_and_the_time_left(centre, validity):
    end = time.time() + 26 * 3600
    send("smpp", centre.settings | {"validity": validity}, message(PHONE, priority=3, expires_at=end))
    (one,) = centre.seen("submits")
    assert (one["destination_addr"], one["dest_addr_ton"], one["priority_flag"]) == (PHONE[1:], 1, 3)
    assert datetime.fromisoformat(one["validity_period"]).timestamp() == pytest.approx(end, abs=15)


@pytest.mark.parametrize(
    ("keys", "source"),
    [
        ({"sender": "1919"}, ["1919", 3, 0]),
        ({"sender": "+94112345678"}, ["94112345678", 1, 1]),
        ({"sender": "DMC Alert"}, ["DMC Alert", 5, 0]),
        ({"sender_ton": 0, "sender_npi": 1}, ["1919", 0, 1]),
    ],
)
def test_the_sender_is_typed_by_its_look(centre, keys, source):
    send("smpp", centre.settings | keys, message(PHONE))
    assert [centre.seen("submits")[0][f"source_addr{end}"] for end in ("", "_ton", "_npi")] == source


def test_the_window_is_filled_but_never_overrun_and_each_answer_finds_its_text():
    async def steps(channel):
        return await asyncio.gather(*(channel.send(message(PHONE, text=str(n))) for n in range(40)))

    with sms_centre(delay=15) as centre:
        references = drive("smpp", centre.settings | {"concurrency": 5}, steps)
        ids = {one["text"]: int(one["id"], 16) for one in centre.seen("submits")}
        assert [int(one, 16) for one in references] == [ids[str(n)] for n in range(40)]
        assert (centre.seen("mostUnanswered"), len(centre.seen("binds"))) == (5, 1)
        assert centre.seen("others") == ["unbind"]


def test_throttling_pauses_the_next_text(centre):
    async def steps(channel):
        await channel.send(message(PHONE))
        with pytest.raises(TryAgain, match="slower pace"):
            await channel.send(message(PHONE))
        await channel.send(message(PHONE))

    centre.do("fail", 0, THROTTLED)
    drive("smpp", centre.settings, steps)
    before, after = centre.seen("submits")
    assert after["at"] - before["at"] >= 190


def test_a_text_that_is_begun_waits_out_throttling(centre):
    centre.do("fail", 0, THROTTLED)
    send("smpp", centre.settings, message(PHONE, text=LONG))
    assert (centre.texts(), len(centre.seen("submits"))) == ([LONG], 3)


def test_a_text_that_breaks_off_may_have_been_sent_and_its_retry_joins_up(centre):
    centre.do("fail", 0, 0x08)
    with pytest.raises(TryAgain, match="0x08") as raised:
        send("smpp", centre.settings, message(PHONE, text=LONG))
    assert raised.value.maybe_sent
    send("smpp", centre.settings, message(PHONE, text=LONG))
    first, again, *_ = centre.seen("submits")
    assert first["udh"] == again["udh"]


@pytest.mark.parametrize(("fault", "cause"), [(0x04, "ended the session"), ("nonsense", "in SMPP")])
def test_a_spoilt_session_is_replaced(centre, fault, cause):
    async def steps(channel):
        with pytest.raises(TryAgain, match=cause):
            await channel.send(message(PHONE))
        await channel.send(message(PHONE))

    centre.do("fail", fault)
    drive("smpp", centre.settings, steps)
    assert (len(centre.seen("binds")), len(centre.texts())) == (2, 1)


def test_an_idle_link_is_kept_alive_and_bound_again_however_it_is_lost(centre):
    async def steps(channel):
        await until(lambda: centre.seen("others").count("enquire_link") >= 2)
        assert await asyncio.to_thread(centre.ask, "enquire_link") == 0
        for loss in (["hang_up"], ["ask", "unbind", {}], ["deafen"]):
            binds = len(centre.seen("binds"))
            await asyncio.to_thread(centre.do, *loss)
            await until(lambda before=binds: len(centre.seen("binds")) > before)
        await channel.send(message(PHONE))

    drive("smpp", centre.settings | {"keep_alive": 0.05, "timeout": 1}, steps)
    assert len(centre.texts()) == 1


def test_a_wrong_password_is_named_and_tried_once_for_all_who_wait(centre, monkeypatch):
    async def steps(channel):
        return await asyncio.gather(
            *(channel.send(message(PHONE)) for _ in range(30)), return_exceptions=True
        )

    monkeypatch.setattr("tocsin.channels.smpp.link.FIRST_REST_SECONDS", 8)
    failures = drive("smpp", centre.settings | {"password": "wrong"}, steps)
    assert {(type(one), str(one), one.maybe_sent) for one in failures} == {
        (TryAgain, "The SMS centre rejects the password (status 0x0E).", False)
    }
    assert len(centre.seen("binds")) == 1


def test_tls_needs_a_trusted_certificate(tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    pem = authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.bytes().decode()
    with sms_centre(tls={"key": pem, "cert": pem}) as centre:
        with pytest.raises(TryAgain, match="not trusted"):
            send("smpp", centre.settings | {"tls": "tls"}, message(PHONE))
        send("smpp", centre.settings | {"tls": "tls", "ca_file": tmp_path / "ca.pem"}, message(PHONE))
        assert len(centre.texts()) == 1


def test_what_is_not_a_number_is_refused(centre):
    with pytest.raises(Refused, match="not a phone number"):
        send("smpp", centre.settings, message("+9477\x001"))


@pytest.mark.parametrize(
    "keys", [{"sender": "Disaster Centre"}, {"password": "pass\0word"}, {"host": "a:2775"}, {"ca_file": "a"}]
)
def test_settings_that_could_never_work_are_named(centre, keys):
    with pytest.raises(ValidationError, match=next(iter(keys))):
        build("smpp", centre.settings | keys)
