"""Debian's baresip as a recipient's phone: it answers, records what it hears, and presses keys."""

import subprocess
import time
from contextlib import contextmanager

import numpy as np

from tests.support.command import free_port, wait_for
from tests.support.needs import program
from tocsin.channels.sip import sounds
from tocsin.formats import pcm, speech

_CONFIG = """
module_path /usr/lib/baresip/modules
net_interface 127.0.0.1
sip_listen 127.0.0.1:{port}
audio_source aufile,quiet.wav
audio_player aubridge,nowhere
statmode_default off
snd_path .
module stdio.so
module g711.so
module aufile.so
module aubridge.so
module sndfile.so
module_tmp account.so
module_app menu.so
"""
_WAV_HEADER = 44
_FRAME = sounds.RATE // 50


class Phone:
    def __init__(self, folder, process):
        self._folder, self._process = folder, process

    @property
    def log(self):
        return (self._folder / "log").read_text()

    @property
    def recording(self):
        """So far, at 8 kHz."""
        raw = b"".join(file.read_bytes()[_WAV_HEADER:] for file in self._folder.glob("dump-*-dec.wav"))
        return np.frombuffer(raw[: len(raw) // 2 * 2], "<i2") / 2**15

    def press(self, key):
        self._process.stdin.write(key.encode())

    def hang_up(self):
        self._process.stdin.write(b"/hangup\n")

    def wait_to_hear(self, wav):
        wait_for(lambda: self.times_heard(wav) or time.sleep(0.2), 90)

    def times_heard(self, wav):
        """By the rise and fall of loudness, which a packet lost on a busy machine hardly changes."""
        wanted = _loudness(speech.read(wav), pcm.RATE // 50)
        heard = _loudness(self.recording, _FRAME)
        if len(heard) < len(wanted):
            return 0
        windows = np.lib.stride_tricks.sliding_window_view(heard, len(wanted))
        likeness = _centred(windows) @ _centred(wanted)
        matches = np.flatnonzero(likeness > 0.8)
        return int(np.count_nonzero(np.diff(matches, prepend=-len(wanted) - 1) > len(wanted)))


def _loudness(sound, frame):
    return np.sqrt((sound[: len(sound) // frame * frame].reshape(-1, frame) ** 2).mean(axis=1))


def _centred(rows):
    rows = rows - rows.mean(axis=-1, keepdims=True)
    return rows / (np.linalg.norm(rows, axis=-1, keepdims=True) + 1e-9)


@contextmanager
def sip_phone(line, number, folder):
    baresip = program("baresip", package="baresip-core")
    folder = folder / number
    folder.mkdir()
    (folder / "quiet.wav").write_bytes(sounds.silence(120))
    (folder / "accounts").write_text(f"<sip:{number}@127.0.0.1>;regint=0;answermode=auto\n")
    for _ in range(5):  # It takes the next port too, which may be in use.
        line.phones[number] = free_port()
        (folder / "config").write_text(_CONFIG.format(port=line.phones[number]))
        with _started(baresip, folder) as process:
            phone = Phone(folder, process)
            wait_for(lambda phone=phone: "is ready" in phone.log or process.poll() is not None)
            if process.poll() is None:
                yield phone
                return
    raise AssertionError(phone.log)


@contextmanager
def _started(baresip, folder):
    with (folder / "log").open("wb") as log:
        command = [baresip, "-4", "-f", folder, "-t", "300"]
        with subprocess.Popen(
            command, 0, cwd=folder, stdin=subprocess.PIPE, stdout=log, stderr=log
        ) as process:
            try:
                yield process
            finally:
                process.kill()
