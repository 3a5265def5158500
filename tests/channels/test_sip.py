import asyncio
import socket
import tempfile
from contextlib import ExitStack

import pytest
from pydantic import ValidationError

from tests.channels.sending import PHONE, Heard, drive, message, send
from tests.support.command import wait_for
from tests.support.needs import program
from tests.support.sip_line import audio_port, hang_up, press_by_info, sip_line
from tests.support.sip_phone import sip_phone
from tocsin.channels import build, calling
from tocsin.channels.base import Refused, TryAddressAgain, TryAgain, Unanswered
from tocsin.formats import pcm, speech

PASSWORD = "sword; fish <é>=%s"


@pytest.fixture
def line():
    program("baresip", package="baresip-core")
    program("espeak-ng", package="espeak-ng")
    with sip_line(PASSWORD) as started:
        yield started


def call(line, address=PHONE, **settings):
    send("sip", line.settings | settings, message(address, speech=lambda: pcm.wav(pcm.silence(1))))


def probe(line, **settings):
    drive("sip", line.settings | settings, lambda channel: channel.probe())


def test_four_real_calls_at_once(line, tmp_path, monkeypatch):
    # Calls run in real time, so their pauses and prompts are cut short.
    brief = {"en": ("Please press one.", "Thank you."), "si": ("අංක එක ඔබන්න.", "ඔබට ස්තුතියි.")}
    monkeypatch.setattr(
        calling,
        "prompts",
        lambda tag: (
            calling.Prompts(tag, *brief[tag]) if tag in brief else calling.Prompts("en", *brief["en"])
        ),
    )
    monkeypatch.setattr(calling, "_spoken_prompts", {})
    monkeypatch.setattr(calling, "SECONDS_TO_PRESS", 0.3)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    texts = {"si": "සුනාමි. වහාම ඉවත් වන්න.", "en": "Flood. Go up."}
    spoken = {language: speech.synthesise(text, language) for language, text in texts.items()}
    ask = {language: calling.spoken_prompt("ask", language) for language in texts}

    def presses(phone):
        phone.wait_to_hear(ask["si"])
        phone.press("1")

    def beeps_like_a_machine(phone):
        wait_for(lambda: "Call established" in phone.log)
        phone.press("1")

    def hangs_up(phone):
        wait_for(lambda: "Call established" in phone.log)
        phone.hang_up()

    people = {
        "+94771": ("si", presses),
        "+94772": ("en", lambda phone: None),
        "+94773": ("long", beeps_like_a_machine),
        "+94774": ("long", hangs_up),
    }
    spoken["long"] = pcm.wav(pcm.silence(60))
    ears = Heard()

    async def ring(channel, phone, number):
        language, act = people[number]
        warning = message(number, id=number, language=language, speech=lambda: spoken[language])
        await asyncio.gather(channel.send(warning), asyncio.to_thread(act, phone))

    async def steps(channel):
        calls = [asyncio.create_task(ring(channel, phones[number], number)) for number in people]
        await asyncio.gather(*calls[:2])
        phones["+94773"].hang_up()
        await asyncio.gather(*calls)

    with ExitStack() as stack:
        phones = {number: stack.enter_context(sip_phone(line, number, tmp_path)) for number in people}
        drive("sip", line.settings | {"plays": 2}, steps, ears)
    assert "send DTMF digit: '1'" in phones["+94773"].log
    assert dict(ears.receipts) == {
        "+94771": calling.PRESSED,
        "+94772": calling.NO_KEY,
        "+94773": calling.CUT_SHORT,
        "+94774": calling.CUT_SHORT,
    }
    sinhala, english = phones["+94771"], phones["+94772"]
    assert sinhala.times_heard(spoken["si"]) >= 1
    assert sinhala.times_heard(calling.spoken_prompt("thanks", "si")) == 1
    assert [english.times_heard(wav) for wav in (spoken["en"], ask["en"], ask["si"])] == [2, 2, 0]
    assert list(scratch.iterdir()) == []


def test_a_key_may_come_as_an_info_request():
    program("baresip", package="baresip-core")
    ears = Heard()

    def answer(line):
        invite = wait_for(lambda: line.requests("INVITE"))[0]
        with audio_port(invite):
            wait_for(lambda: press_by_info(invite, "1") or ears.receipts)
            hang_up(invite)

    async def steps(channel):
        brief = message(PHONE, speech=lambda: pcm.wav(pcm.silence(0.1)))
        await asyncio.gather(channel.send(brief), asyncio.to_thread(answer, line))

    with sip_line(PASSWORD, "tcp") as line:
        line.faults.append([180])
        drive("sip", line.settings, steps, ears)
    assert ears.receipts == [("hub1-42", calling.PRESSED)]


def test_a_phone_that_rings_unanswered_hears_nothing_and_stops_ringing(line):
    with ExitStack() as stack:
        ports = []
        line.faults.append(lambda invite: ports.append(stack.enter_context(audio_port(invite, 183))))
        loud = message(PHONE, speech=lambda: pcm.wav(pcm.silence(5) + 0.5))
        with pytest.raises(Unanswered, match="Nobody answered"):
            send("sip", line.settings | {"ring_seconds": 2}, loud)
        ports[0].setblocking(False)
        samples = set()
        with pytest.raises(BlockingIOError):
            while True:
                samples |= set(ports[0].recv(2048)[12:])
    assert samples == {0xFF}  # Silence, in µ-law.
    assert wait_for(lambda: line.requests("CANCEL"))


@pytest.mark.parametrize(
    ("statuses", "kind", "words"),
    [
        ([100, 486], TryAddressAgain, "busy"),
        ([180, 486], Unanswered, "declined"),
        ([180, 408], Unanswered, "Nobody answered"),
        ([180, 500], Unanswered, "rang, but"),
        ([180, 603], Refused, "declined"),
        ([100, 408], TryAgain, "answered 408"),
        ([404], TryAddressAgain, "dial_prefix"),
        ([403], TryAddressAgain, "forbids"),
        ([488], TryAgain, "G.711"),
    ],
)
def test_a_call_that_is_not_connected_says_why(line, statuses, kind, words):
    line.faults.append(statuses)
    with pytest.raises(kind, match=words) as raised:
        call(line)
    assert type(raised.value) is kind


@pytest.mark.parametrize("registers", [False, True])
def test_a_wrong_password_is_named_by_a_call_and_by_a_probe(line, registers):
    probe(line, registers=registers)
    assert line.requests("REGISTER" if registers else "OPTIONS")
    for attempt in (call, probe):
        with pytest.raises(TryAgain, match="rejects the username or password"):
            attempt(line, password="stale", registers=registers)
    assert line.requests("INVITE") == []


def test_a_number_is_dialled_as_the_line_wants_it_after_registering(line):
    with pytest.raises(TryAddressAgain):
        call(line, strip="+94", dial_prefix="90", domain="line.test", registers=True)
    assert [packet.method for packet in line.seen[:2]] == ["REGISTER", "INVITE"]
    assert line.seen[1].target.startswith("sip:90771234567@line.test")
    assert line.seen[1].headers["from"].startswith("<sip:+94112000000@line.test>")


def test_a_probe_notices_a_silent_line(line):
    with socket.socket(type=socket.SOCK_DGRAM) as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(TryAgain, match=r"did not answer in 0\.2 s"):
            probe(line, port=deaf.getsockname()[1], timeout=0.2)


def test_text_never_becomes_a_command_or_a_setting(line):
    with pytest.raises(Refused, match="not a phone number"):
        call(line, "123\n/quit")
    with pytest.raises(TryAgain, match="quotation mark"):
        call(line, password='a";regint=1')
    for key in ("host", "domain", "sender", "username", "strip", "dial_prefix"):
        with pytest.raises(ValidationError, match=key):
            build("sip", line.settings | {key: "1\n"})
    assert line.seen == []


def test_a_missing_program_is_named(line, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(TryAgain, match="baresip-core"):
        probe(line)
