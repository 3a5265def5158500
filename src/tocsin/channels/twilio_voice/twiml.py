"""The script of a call, in Twilio's markup."""

from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from tocsin.cap.writer import NOT_XML
from tocsin.channels.calling import SECONDS_TO_PRESS

MOST_CHARACTERS = 4000
_PAUSE = '<Pause length="1"/>'


class Voice(NamedTuple):
    """One of Twilio's own."""

    language: str
    name: str


def say(text: str, voice: Voice) -> str:
    words = escape(NOT_XML.sub(" ", text))
    return f"<Say language={quoteattr(voice.language)} voice={quoteattr(voice.name)}>{words}</Say>"


def play(url: str) -> str:
    return f"<Play>{escape(url)}</Play>"


def script(message: str, ask: str, *, plays: int, key_url: str) -> str:
    """A key ends the call, so none is listened for until the message has been heard once."""
    gather = f'<Gather action={quoteattr(key_url)} numDigits="1" finishOnKey="" timeout="{SECONDS_TO_PRESS}">'
    again = f"{gather}{message}{ask}</Gather>" * (plays - 1)
    return f"<Response>{_PAUSE}{message}{gather}{ask}</Gather>{again}</Response>"


def goodbye(thanks: str) -> str:
    return f"<Response>{thanks}<Hangup/></Response>"
