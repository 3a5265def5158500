"""Sound for channels. Setting it up costs no time: nothing is spoken until a channel's own thread asks."""

import threading
from contextlib import closing
from functools import partial
from uuid import UUID

from django.core import signing
from django.db import connection

from tocsin import cap
from tocsin.alerts.models import Alert, Clip
from tocsin.alerts.speech import clips, hearing
from tocsin.channels.base import Medium, Message
from tocsin.channels.speaker import Speaker
from tocsin.delivery.models import Plan, Variant
from tocsin.directory.models import Hub
from tocsin.formats import pcm, speech
from tocsin.profiles import narration

MEDIA = (Medium.VOICE, Medium.CAP)


class Speaking:
    """For the messages of one batch."""

    def __init__(self, plan: Plan, medium: Medium) -> None:
        hub = Hub.get()
        # A closed Cancel stops a public warning, but its recording is not for the air.
        is_closed = medium is Medium.CAP and plan.alert is not None and plan.alert.scope != cap.Scope.PUBLIC
        self._medium = medium
        self._hub_url = hub.url
        self._voices: dict[int, _Voice] = {}
        self._speaker = Speaker(
            engine=hub.engine,
            own_words=partial(narration.own_words, hub.profile),
            recording=partial(_recording, None if is_closed else plan.alert_id),
        )

    def fill(self, message: Message, variant: int) -> None:
        message.speaker = self._speaker
        if self._medium is Medium.VOICE:
            if variant not in self._voices:
                self._voices[variant] = _Voice(variant, self._hub_url)
            message.speech, message.speech_url = self._voices[variant], self._voices[variant].url


def clip_named_by(token: str) -> Clip | None:
    """Raises Problem if the message is known but cannot be spoken."""
    try:
        return _clip(int(_signer().unsign(token)))
    except (signing.BadSignature, Variant.DoesNotExist):
        return None


class _Voice:
    def __init__(self, variant: int, hub_url: str) -> None:
        self.url = f"{hub_url}/speech/calls/{_signer().sign(str(variant))}.mp3"
        self._variant = variant
        self._wav = b""
        self._turn = threading.Lock()

    def __call__(self) -> bytes:
        with self._turn:
            if not self._wav:
                with closing(connection):
                    self._wav = _wav(_clip(self._variant))
            return self._wav


def _clip(pk: int) -> Clip:
    variant = Variant.objects.select_related("plan__alert").get(pk=pk)
    alert = variant.plan.alert
    # A recording tells the whole alert, which a reader outside its scope may not hear.
    if alert and variant.in_scope and (recording := hearing.recording(alert, variant.language)):
        return recording
    Hub.get().engine.speaker(variant.language)
    return clips.of_text(alert, variant.language, variant.text)


def _recording(alert: UUID | None, language: str) -> bytes | None:
    with closing(connection):
        clip = hearing.recording(Alert.objects.get(pk=alert), language) if alert else None
        return _wav(clip) if clip else None


def _wav(clip: Clip) -> bytes:
    return pcm.wav(speech.read(clips.mp3(clip)))


def _signer() -> signing.Signer:
    return signing.Signer(salt="the speech of a call", sep=".")
