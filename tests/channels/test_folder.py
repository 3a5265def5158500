import asyncio
import re
import threading
import time
import wave

import pytest

from tests.channels.sending import CAP, SINHALA, broadcast, drive, eventually, message, send
from tests.support import alerts, needs
from tocsin.channels.base import TryAgain
from tocsin.channels.speaker import Speaker

WHERE = alerts.area(codes=["GALLE"])


def leave(folder, told, **settings):
    return drive(
        "folder", {"path": folder} | settings, lambda channel: channel.send(message("", broadcast=told))
    )


def endings(folder):
    return {file.name.partition(".")[2]: file for file in folder.iterdir()}


def test_each_language_has_its_text_and_its_audio_if_there_is_a_voice(tmp_path):
    needs.program("espeak-ng", package="espeak-ng")
    infos = alerts.info(WHERE, language="si", headline=SINHALA), alerts.info(WHERE, language="so")
    remark = leave(tmp_path, broadcast(alerts.alert(*infos, identifier="../x")), line_ends="crlf")
    files = endings(tmp_path)
    assert set(files) == {"xml", "si.txt", "si.wav", "so.txt"}
    assert remark.startswith("There is no audio in so.")
    assert re.fullmatch(r"\d{8}T\d{6}Z-Actual-Alert-[0-9a-f]{16}-until-\d{8}T\d{6}Z\.xml", files["xml"].name)
    assert files["xml"].read_bytes() == CAP
    assert files["si.txt"].read_bytes() == f"{SINHALA} Go to high ground now. The coast.\r\n".encode()
    with wave.open(str(files["si.wav"])) as sound:
        assert sound.getnframes() > 3 * sound.getframerate()


def test_a_playout_gets_mp3_alone_or_the_hub_says_why_not(tmp_path):
    needs.program("espeak-ng", package="espeak-ng")
    alone = {"audio": "mp3", "text": False, "cap": False}
    with pytest.raises(TryAgain, match="no audio in so"):
        leave(tmp_path, broadcast(alerts.warning("GALLE", language="so")), **alone)
    leave(tmp_path, broadcast(), **alone)
    [(ending, file)] = endings(tmp_path).items()
    assert (ending, file.read_bytes()[0]) == ("en.mp3", 0xFF)


def test_what_is_corrected_or_expired_is_taken_away_and_nothing_else(tmp_path, time_machine):
    (tmp_path / "jingle.txt").write_text("The station's own.")
    settings, xml = {"path": tmp_path, "audio": "none", "cap": False}, alerts.warning("GALLE")
    first, other = (
        broadcast(xml),
        broadcast(alerts.warning("GALLE", headline="Flood"), expires_at=time.time() + 60),
    )
    cancel = broadcast(alerts.cancel(xml, note="A mistake."), earlier=[first])
    send("folder", settings, *(message("", broadcast=one) for one in (first, first, other, cancel)))

    def starts():
        return sorted(file.read_text().split(".")[0] for file in tmp_path.iterdir())

    assert starts() == ["CANCELLED: Tsunami warning", "Flood", "The station's own"]
    time_machine.move_to(time.time() + 61)
    drive(
        "folder", settings, lambda _: asyncio.to_thread(eventually, lambda: len([*tmp_path.iterdir()]) == 2)
    )
    assert starts() == ["CANCELLED: Tsunami warning", "The station's own"]


def test_slow_audio_holds_up_no_text_and_never_follows_its_own_cancel(tmp_path):
    xml, may_finish = alerts.warning("GALLE"), threading.Event()
    first, slow = broadcast(xml), Speaker(recording=lambda _: may_finish.wait() and b"warning")
    cancel = message("", broadcast=broadcast(alerts.cancel(xml), earlier=[first]))
    cancel.speaker = Speaker(recording=lambda _: b"cancelled")

    async def steps(channel):
        warning = asyncio.create_task(channel.send(message("", broadcast=first, speaker=slow)))
        has_text = await asyncio.to_thread(eventually, lambda: [*tmp_path.glob("*.txt")])
        await channel.send(cancel)
        may_finish.set()
        return bool(has_text), await warning

    assert drive("folder", {"path": tmp_path}, steps) == (
        True,
        "It was corrected before its audio was ready.",
    )
    assert [file.read_bytes() for file in tmp_path.glob("*.wav")] == [b"cancelled"]


def test_a_test_leaves_nothing_that_could_be_aired(tmp_path):
    leave(tmp_path, broadcast(alerts.alert(alerts.info(WHERE), status="Test")))
    assert [file.name for file in tmp_path.iterdir()] == ["tocsin.test"]
