"""To keep calls short, each text is spoken as a tone of its own, which the line knows again in the audio."""

import threading
from contextlib import contextmanager
from functools import partial
from itertools import count, dropwhile, islice, takewhile
from statistics import mode
from unittest.mock import patch

import numpy as np

from tests.channels.gateways import SECRET, Gateway, scripted
from tests.channels.sending import PHONE
from tests.support.command import free_port
from tests.support.needs import program
from tests.support.sip_line import audio_port, hang_up, sip_line
from tocsin.channels import calling
from tocsin.channels.sip import sounds
from tocsin.formats import pcm, speech

LACKS = {"hang_up": "baresip does not tell a closed connection from silence."}
_STEP_HERTZ = 50  # What one packet can tell apart.
_RTP_HEADER = 12
_TEXTS = ["", "", ""]  # By their tones' number of steps. Kept between tests, as speech may be.


def _tone(engine, text, language):
    _TEXTS.extend([text] * (text not in _TEXTS))
    seconds = np.arange(pcm.RATE // 5) / pcm.RATE
    return pcm.wav(0.5 * np.sin(2 * np.pi * _STEP_HERTZ * _TEXTS.index(text) * seconds + 0.3))


def _is_loud(samples):
    return np.mean(samples & 0x7F < 0x70) > 0.8  # In µ-law, the first bit is the sign and 0x7F is silence.


def _listen(heard, invite):
    with audio_port(invite) as audio:
        packets = (np.frombuffer(audio.recv(2048)[_RTP_HEADER:], np.uint8) for _ in count())
        tone = list(takewhile(_is_loud, dropwhile(lambda samples: not _is_loud(samples), packets)))
        pitches = [np.abs(np.fft.rfft((samples >> 7) - 0.5)).argmax() for samples in tone]
        heard.append(_TEXTS[mode(pitches)])
        list(islice(packets, 8))  # MP3 adds a little silence, which is part of the message.
        hang_up(invite)


class Calls(Gateway):
    def message(self, number=42, **changes):
        message = super().message(number, **changes)
        message.speech = partial(speech.synthesise, message.text, message.language)
        return message


@contextmanager
def gateway(folder):
    program("baresip", package="baresip-core")
    heard = []
    with (
        sip_line(SECRET, "tcp") as line,
        patch.object(speech.Engine, "run", _tone),
        patch.object(calling, "_spoken_prompts", {}),  # Lest tones be kept for other tests.
        patch.object(sounds, "_LEAD_IN_SECONDS", 0),
    ):
        line.operator = lambda invite: threading.Thread(target=_listen, args=[heard, invite]).start()
        yield Calls(
            settings=line.settings,
            taken=lambda: list(heard),
            down={"port": free_port()},
            faults=scripted(line.faults, throttling=[503], refusal=[604]),
            address=PHONE,
            secret_key="password",
        )
