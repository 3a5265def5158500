"""Listing sound in an alert of our own as it is released. The link is signed; the sound may follow it."""

import logging
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from uuid import UUID

from django.db import transaction

from tocsin import cap
from tocsin.alerts import attachment_links
from tocsin.alerts.models import Alert, Clip
from tocsin.alerts.speech import clips, recordings
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.formats import speech
from tocsin.profiles import narration

logger = logging.getLogger(__name__)

_LINK = re.compile(r"/speech/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\.mp3$")


def script(alert: Alert, language: str) -> str:
    hub = Hub.get()
    return narration.script(hub.profile, alert.message, language, hub.zone)


def script_clip(alert: Alert, language: str) -> Clip:
    """Raises Problem if it cannot be spoken. Finding that out may run the speech program."""
    speech.check_length(text := script(alert, language))
    Hub.get().engine.speaker(language)
    return clips.of_text(alert, language, text)


def prepare(alert: Alert) -> None:
    """Notes a clip for each language with a voice, so that the release need ask no program anything."""
    if not (alert.composed and Hub.get().attaches_speech):
        return
    try:
        wanted = []
        for language in recordings.languages(alert.message):
            with suppress(Problem):
                wanted.append(script_clip(alert, language).pk)
        alert.clips.filter(listed=False, alert__released_at=None).exclude(pk__in=wanted).delete()
    except Exception:  # Speech must never hold up text.
        logger.exception("The speech of alert %s could not be prepared.", alert.pk)


def with_speech(alert: Alert) -> cap.Alert:
    """The message to sign. It is made under the write lock, so it only looks things up."""
    try:
        with transaction.atomic():
            return _with_speech(alert)
    except Exception:
        logger.exception("Alert %s goes out without speech.", alert.pk)
        return alert.message if alert.status == cap.Status.ACTUAL else without_sound(alert.message)


def without_clips(message: cap.Alert) -> cap.Alert:
    """For a new draft: what the hub spoke of one alert is wrong for any other."""
    return _relisted(message, lambda info: (r for r in info.resources if not _LINK.search(r.uri)))


def without_sound(message: cap.Alert) -> cap.Alert:
    return _relisted(message, lambda info: (r for r in info.resources if not speech.is_audio(r)))


def named_by(uri: str) -> UUID | None:
    return UUID(found[1]) if (found := _LINK.search(uri)) else None


def _with_speech(alert: Alert) -> cap.Alert:
    noted = set(alert.clips.exclude(text="").values_list("language", flat=True))
    voiced = noted if Hub.get().attaches_speech else set()
    recorded = cache(lambda language: set(recordings.listed(alert.message, language)))

    @cache
    def spoken(language: str) -> cap.Resource:
        clip = clips.of_text(alert, language, script(alert, language))
        return _listed(clip, cap.Resource(description="Synthesised speech", mime_type=clips.MIME_TYPE))

    @cache
    def as_sent(resource: cap.Resource, language: str) -> cap.Resource | None:
        is_ours = resource.deref_uri or attachment_links.linked_by(alert, resource)
        if alert.status == cap.Status.ACTUAL or not (speech.is_audio(resource) and is_ours):
            return resource
        # What cannot be decoded cannot be marked as an exercise, and so stays behind.
        audio = recordings.content(alert, resource)
        return _listed(clips.of_recording(alert, language, audio), resource) if audio else None

    def resources(info: cap.Info) -> Iterable[cap.Resource]:
        yield from filter(None, (as_sent(resource, info.language) for resource in info.resources))
        if info.language in voiced and recorded(info.language).isdisjoint(info.resources):
            yield spoken(info.language)

    return _relisted(alert.message, resources)


def _listed(clip: Clip, like: cap.Resource) -> cap.Resource:
    Clip.objects.filter(pk=clip.pk).update(listed=True)
    return cap.Resource(
        description=like.description,
        mime_type=like.mime_type if like.mime_type.endswith("-mp3") else clips.MIME_TYPE,
        size=len(clip.audio) or None,
        uri=f"{Hub.get().url}/speech/{clip.pk}.mp3",
        digest=clip.digest,
    )


def _relisted(message: cap.Alert, resources: Callable[[cap.Info], Iterable[cap.Resource]]) -> cap.Alert:
    return replace(message, infos=tuple(replace(i, resources=tuple(resources(i))) for i in message.infos))
