"""Starts each call with its whole script, and answers Twilio's requests during it."""

import io
import wave
from urllib.parse import urlencode

from tocsin.channels import calling
from tocsin.channels.base import Answer, Call, Channel, Medium, Message, Refused
from tocsin.channels.speaker import Speaker
from tocsin.channels.twilio.account import Account
from tocsin.channels.twilio.signatures import rejection
from tocsin.channels.twilio_voice import endings, twiml
from tocsin.channels.twilio_voice.settings import TwilioVoiceSettings
from tocsin.formats.speakable import speakable

# Faster than any voice, so that a call shorter than this allows was certainly cut short.
_CHARACTERS_A_SECOND = 25
_LONGEST_TAG = 64


class TwilioVoice(Channel[TwilioVoiceSettings]):
    settings_type = TwilioVoiceSettings
    is_stateless = True

    def __init__(self, settings: TwilioVoiceSettings) -> None:
        super().__init__(settings)
        self._account = Account(settings)

    @property
    def medium(self) -> Medium:
        return Medium.VOICE

    async def send(self, message: Message) -> str:
        script, seconds = self._said_by_twilio(message) or await self._played_from_hub(message)
        fields: dict[str, str | int] = {
            "From": self.settings.sender,
            "Twiml": script,
            "Timeout": self.settings.ring_seconds,
            "StatusCallback": f"{message.receipt_url}?seconds={seconds}",
        }
        if self.settings.detect_voicemail:
            fields["MachineDetection"] = "DetectMessageEnd"
        return await self._account.create("Calls", message.address, fields)

    async def probe(self) -> None:
        await self._account.probe()

    async def close(self) -> None:
        await self._account.close()

    def answer(self, call: Call) -> Answer:
        language = call.query.get("language", "")[:_LONGEST_TAG]
        if "prompt" in call.query:  # It is no secret, and changes nothing.
            return _recording(call.query["prompt"], language, call.speaker)
        if rejected := rejection(call, self.settings.auth_token):
            return rejected
        if "language" not in call.query:
            return Answer(endings.read(call.form, call.query.get("seconds", "")))
        pressed = calling.KEY.fullmatch(call.form.get("Digits", ""))
        thanks = self._prompt("thanks", language, call.url.partition("?")[0]) if pressed else ""
        body = twiml.goodbye(thanks).encode()
        return Answer(calling.PRESSED if pressed else None, body=body, content_type="text/xml; charset=utf-8")

    def _said_by_twilio(self, message: Message) -> tuple[str, int] | None:
        """The script and the least seconds that the message takes; None if Twilio cannot say it."""
        if not (voice := self.settings.voice_for(message.language)):
            return None
        text = speakable(message.text, message.language, message.speaker.own_words(message.language))
        script = self._script(twiml.say(text, voice), message)
        return (script, len(text) // _CHARACTERS_A_SECOND) if len(script) <= twiml.MOST_CHARACTERS else None

    async def _played_from_hub(self, message: Message) -> tuple[str, int]:
        # Spoken before dialling, so that nobody answers a call that has nothing to say.
        with wave.open(io.BytesIO(await calling.spoken(message))) as file:
            seconds = file.getnframes() // file.getframerate()
        if not message.speech_url:
            raise Refused("The message's speech has no address that Twilio could fetch.")
        return self._script(twiml.play(message.speech_url), message), seconds

    def _script(self, telling: str, message: Message) -> str:
        ask = self._prompt("ask", message.language, message.receipt_url)
        key_url = f"{message.receipt_url}?{urlencode({'language': message.language})}"
        return twiml.script(telling, ask, plays=self.settings.plays, key_url=key_url)

    def _prompt(self, name: str, language: str, receipt_url: str) -> str:
        prompts = calling.prompts(language)
        if voice := self.settings.voice_for(prompts.language):
            return twiml.say(getattr(prompts, name), voice)
        return twiml.play(f"{receipt_url}?prompt={name}&language={prompts.language}")


def _recording(name: str, language: str, speaker: Speaker) -> Answer:
    if name not in ("ask", "thanks"):
        return Answer(status=404)
    return Answer(body=calling.spoken_prompt(name, language, speaker), content_type="audio/wav")
