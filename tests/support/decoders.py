"""Other people's decoders of what is broadcast. Nothing here plays a sound."""

import io
import json
import subprocess
import wave

import numpy as np

from tests.support import needs


def _run(*command, given):
    needs.program(command[0], package="tshark" if command[0] == "text2pcap" else command[0])
    return subprocess.run(command, input=given, capture_output=True, check=True, timeout=120).stdout


def tshark(pages):
    """Each whole message among the pages, as the fields that Wireshark reads in its last page."""
    dump = "".join(f"0000 {page.hex(' ')}\n" for page in pages).encode()
    capture = _run("text2pcap", "-q", "-l", "147", "-", "-", given=dump)
    as_cbs = 'uat:user_dlts:"User 0 (DLT=147)","gsm_cbs","0","","0",""'
    names = ["message-identifier", "geographic_scope", "message_code", "update_number", "total_pages"]
    names.append("message_content")
    fields = [part for name in names for part in ("-e", f"gsm_cbs.{name}")]
    frames = json.loads(_run("tshark", "-n", "-r", "-", "-o", as_cbs, "-T", "json", *fields, given=capture))
    read = [{k.removeprefix("gsm_cbs."): v[0] for k, v in f["_source"]["layers"].items()} for f in frames]
    return [fields for fields in read if "message_content" in fields]


def multimon(wav):
    """It prints a header once two bursts agree, and each end of message."""
    as_raw = ["-t", "raw", "-e", "signed", "-b", "16", "-r", "22050", "-c", "1", "-"]
    raw = _run("sox", "-t", "wav", "-", *as_raw, given=wav)
    lines = _run("multimon-ng", "-q", "-a", "EAS", "-t", "raw", "-", given=raw).decode().splitlines()
    return [line.removeprefix("EAS: ") for line in lines]


def samples(wav):
    with wave.open(io.BytesIO(wav)) as file:
        assert file.getparams()[:3] == (1, 2, 22050)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2")


def as_wav(sound, rate=22050, channels=1):
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((channels, 2, rate, 0, "NONE", ""))
        file.writeframes(np.repeat(sound, channels).astype("<i2").tobytes())
    return buffer.getvalue()


def hum(seconds, hertz=300, rate=22050, channels=1):
    """A stand-in for speech."""
    return as_wav(9000 * np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate), rate, channels)


def stretches(wav):
    """The sounds between silences of nearly a second or more."""
    sound = samples(wav)
    loud = np.flatnonzero(sound)
    return [sound[run[0] : run[-1] + 1] for run in np.split(loud, np.flatnonzero(np.diff(loud) > 21000) + 1)]


def pitches(sound, count=1):
    spectrum = np.abs(np.fft.rfft(sound))
    return sorted(np.fft.rfftfreq(len(sound), 1 / 22050)[np.argsort(spectrum)[-count:]])
