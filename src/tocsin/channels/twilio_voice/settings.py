"""The keys of a twilio-voice channel."""

import re

from pydantic import Field, field_validator

from tocsin.channels.calling import CallSettings
from tocsin.channels.twilio.account import E164, AccountSettings
from tocsin.channels.twilio_voice.twiml import Voice
from tocsin.formats.language_tags import closeness

_VOICE = re.compile(r"\s*([a-z]{2,3}(?:-[A-Za-z0-9]+)*)\s*=\s*([\w.-]+)\s*")


class TwilioVoiceSettings(AccountSettings, CallSettings):
    # Twilio starts one call a second unless it is paid for more. What waits in its queue cannot expire or be
    # cancelled, so the queue is kept in the hub.
    per_second: float | None = Field(default=1, gt=0)
    sender: str
    voices: str = ""
    detect_voicemail: bool = True

    def voice_for(self, language: str) -> Voice | None:
        voices = (voice for voice in _voices(self.voices) if closeness(language, voice.language))
        return max(voices, key=lambda voice: closeness(language, voice.language), default=None)

    @field_validator("sender")
    @classmethod
    def _is_a_number(cls, sender: str) -> str:
        if not E164.fullmatch(sender):
            raise ValueError('must be an international number with no spaces, as in "+12025550142"')
        return sender

    @field_validator("voices")
    @classmethod
    def _name_voices(cls, voices: str) -> str:
        _voices(voices)
        return voices


def _voices(text: str) -> list[Voice]:
    pairs = [_VOICE.fullmatch(pair) for pair in text.split(",") if pair.strip()]
    if not all(pairs):
        raise ValueError('must pair languages with voices, as in "en-US=Polly.Joanna, hi-IN=Polly.Aditi"')
    return [Voice(pair[1], pair[2]) for pair in pairs if pair]
