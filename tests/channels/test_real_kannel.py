"""What reaches the phone through Kannel itself."""

from itertools import count

import pytest

from tests.channels.sending import PHONE, SINHALA, TAMIL, drive, eventually, message, send
from tests.support.command import wait_for
from tests.support.kannel import real_kannel
from tocsin.channels import channel_type
from tocsin.channels.base import Receipt, Refused, TryAgain
from tocsin.delivery import replies
from tocsin.delivery.models import Incoming
from tocsin.directory.models import Channel, Hub
from tocsin.formats.sms import GSM7_BASIC, GSM7_ESCAPED, count_parts

NUMBERS = (f"+9477{serial:07}" for serial in count())
ALPHABET = GSM7_BASIC + GSM7_ESCAPED
EMOJI_ON_THE_EDGE = "ස" * 66 + "🌊" + "ස" * 66
TEXTS = {
    "Sinhala": SINHALA * 3,
    "Tamil": TAMIL * 3,
    "a full UCS-2 part": "ස" * 70,
    "Spanish": "Evacúe ya: olas de 3 m, 30° ç `",
    "long Spanish": "Evacúe ya. " * 20,
    "a full GSM-7 part": "Δ" * 160,
    "long GSM-7": "[Galle] 3 m ~ €\n" * 20,
    "an escape on the edge": "a" * 152 + "€" + "b" * 152,
    "Kannel's own escapes": "100% %d %s & a+b",
}


@pytest.fixture(scope="module")
def kannel(tmp_path_factory):
    with real_kannel(
        tmp_path_factory.mktemp("kannel"),
        centre_lines='denied-prefix = "+44"',
        user_lines='black-list-regex = "^[+]999"',
    ) as started:
        yield started


def through(kannel, *texts):
    """For each, the text that a phone shows and the parts that carried it. A call takes a second."""
    sent = {next(NUMBERS): text for text in texts}
    send("kannel", kannel.settings, *(message(number, text=text) for number, text in sent.items()))
    wait_for(lambda: sent.keys() <= dict(kannel.texts()).keys())
    shown, parts = dict(kannel.texts()), kannel.parts()
    return {text: (shown[to], [part for part in parts if part.to == to]) for to, text in sent.items()}


@pytest.fixture(scope="module")
def arrived(kannel):
    return through(kannel, ALPHABET, EMOJI_ON_THE_EDGE, *TEXTS.values())


def test_the_whole_gsm7_alphabet_survives_as_gsm7(arrived):
    shown, parts = arrived[ALPHABET]
    assert shown == ALPHABET
    assert [part.form for part in parts] == ["text"]


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_text_arrives_exactly_in_the_parts_that_were_counted(arrived, text):
    shown, parts = arrived[text]
    assert (shown, len(parts)) == (text, count_parts(text))


def test_an_emoji_on_the_edge_of_a_part_arrives_whole(arrived):
    shown, parts = arrived[text := EMOJI_ON_THE_EDGE]
    assert (shown.replace("\N{ZERO WIDTH SPACE}", ""), len(parts)) == (text, count_parts(text))


def test_a_delivery_report_comes_back_to_the_receipt_url(kannel, web):
    path = "/warning%20desk/receipts/hub1-42"
    send("kannel", kannel.settings, message(PHONE, text=TAMIL * 2, receipt_url=web.url + path))
    [report] = wait_for(lambda: web.requests)
    assert report.target.startswith(f"{path}?")
    assert channel_type("kannel").read_receipt(report.query) == Receipt(delivered=True)


def test_a_wrong_password_leaves_the_text_waiting(kannel):
    with pytest.raises(TryAgain, match="username or password"):
        send("kannel", kannel.settings | {"password": "wrong"}, message(PHONE))


def test_a_wrong_path_leaves_the_text_waiting(kannel):
    with pytest.raises(TryAgain, match="does not know the url"):
        send("kannel", kannel.settings | {"url": kannel.settings["url"] + "x"}, message(PHONE))


def test_the_probe_checks_the_login_and_the_path_and_sends_nothing(kannel):
    def probe(**changes):
        drive("kannel", kannel.settings | changes, lambda channel: channel.probe())

    with pytest.raises(TryAgain, match="username or password"):
        probe(password="wrong")
    with pytest.raises(TryAgain, match="does not know the url"):
        probe(url=kannel.settings["url"] + "x")
    through(kannel, "Before")
    before = len(kannel.parts())
    probe()
    through(kannel, "After")
    assert len(kannel.parts()) == before + 1


def test_a_reply_reaches_the_hub_as_it_was_written(world, live_server, tmp_path):
    Hub.objects.update(url=live_server.url)
    with real_kannel(tmp_path, reply_url=replies.address_of(Channel.objects.get(name="sms"))) as kannel:
        kannel.write_in(f"{PHONE} 1919 text OK  & 100% safe, José")
        reply = eventually(Incoming.objects.first)
    assert (reply.address, reply.text) == (PHONE, "OK  & 100% safe, José")


def test_a_missing_route_leaves_the_text_waiting(kannel):
    with pytest.raises(TryAgain, match="no route"):
        send("kannel", kannel.settings, message("+447700900123"))


def test_a_barred_number_is_refused(kannel):
    with pytest.raises(Refused, match="bars this number"):
        send("kannel", kannel.settings, message("+9991234567"))


def test_kannel_drops_the_parts_beyond_its_own_limit_as_the_manual_warns(tmp_path):
    with real_kannel(tmp_path, max_messages=2) as kannel:
        [(shown, _)] = through(kannel, "a" * 400).values()
    assert shown == "a" * 306
