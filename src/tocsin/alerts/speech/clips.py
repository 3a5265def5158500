"""Sound that the hub makes. Noting a clip is quick. Making it is slow, so never in a transaction."""

import hashlib
import threading
from datetime import timedelta
from weakref import WeakValueDictionary

from django.utils import timezone

from tocsin.alerts.models import Alert, Clip
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.formats import speech
from tocsin.profiles import narration

MIME_TYPE = "audio/mpeg"
# A failure stands this long, so that a thousand callers do not each wait out the same time-out.
_REST = timedelta(seconds=10)

_making: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
_choosing = threading.Lock()


def of_text(alert: Alert | None, language: str, text: str) -> Clip:
    return _noted(alert, language, text.encode(), text=text)


def of_recording(alert: Alert, language: str, recording: bytes) -> Clip:
    is_practice = alert.status != "Actual"
    return _noted(alert, language, recording + bytes(is_practice), recording=recording, marked=is_practice)


def mp3(clip: Clip) -> bytes:
    """Blocks while it is made, and raises Problem if it cannot be."""
    with _choosing:
        lock = _making.setdefault(clip.key, threading.Lock())
    with lock:
        stored = Clip.objects.filter(pk=clip.pk)
        clip = stored.first() or clip
        if clip.digest:
            return bytes(clip.audio)
        if clip.failed_at and timezone.now() < clip.failed_at + _REST:
            raise Problem(clip.cause)
        try:
            audio = speech.mp3(_made(clip))
        except speech.NoVoice:
            raise
        except Problem as problem:
            stored.update(failed_at=timezone.now(), cause=str(problem))
            raise
        digest = hashlib.sha1(audio, usedforsecurity=False).hexdigest()
        # Another process may have been quicker, and its digest may be signed already.
        stored.filter(digest="").update(audio=audio, digest=digest, recording=b"", failed_at=None, cause="")
        return bytes(stored.values_list("audio", flat=True).first() or audio)


def _noted(alert: Alert | None, language: str, content: bytes, **fields: object) -> Clip:
    hub = Hub.get()
    setting = f"{alert and alert.pk} {language} {hub.profile_name} {hub.engine}\n"
    key = hashlib.sha256(setting.encode() + content).hexdigest()
    return Clip.objects.get_or_create(key=key, defaults={"alert": alert, "language": language, **fields})[0]


def _made(clip: Clip) -> bytes:
    hub, recording = Hub.get(), bytes(clip.recording)
    if not recording:
        return narration.spoken(hub.profile, clip.text, clip.language, hub.engine)
    return narration.marked(hub.profile, recording, clip.language, hub.engine) if clip.marked else recording
