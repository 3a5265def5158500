"""An alert with its sound inside it, for a link that goes one way and so cannot fetch anything."""

import asyncio
import base64
import hashlib
import logging
from contextlib import closing
from dataclasses import replace
from functools import partial

from django.db import connection

from tocsin import cap
from tocsin.alerts import lifecycle
from tocsin.alerts.models import Alert
from tocsin.alerts.speech import attaching, clips, recordings
from tocsin.channels.speaker import apart
from tocsin.errors import Problem
from tocsin.formats import speech

logger = logging.getLogger(__name__)

WAIT_SECONDS = 5.0
_MOST_BYTES = cap.MAX_BYTES // 2  # Base64 adds a third, and the alert must still be readable.


async def with_audio(plan: int, signed: bytes) -> bytes:
    """Signed anew. Sound that is not ready in time stays a link, and a relayed alert stays as it is."""
    sounds: dict[cap.Resource, bytes] = {}

    async def fetch(alert: Alert, resource: cap.Resource) -> None:
        try:
            if audio := await apart(partial(_audio, alert, resource)):
                sounds[resource] = audio
        except Problem as problem:
            logger.warning("Alert %s goes with a link in place of its sound. %s", alert.pk, problem)

    try:
        async with asyncio.timeout(WAIT_SECONDS):
            if (alert := await asyncio.to_thread(_own_alert, plan)) is None:
                return signed
            listed = {r for info in alert.message.infos for r in info.resources if speech.is_audio(r)}
            await asyncio.gather(*(fetch(alert, resource) for resource in listed if not resource.deref_uri))
    except TimeoutError:
        logger.warning("An alert goes with a link in place of sound that was not ready.")
    return await asyncio.to_thread(_embedded, signed, dict(sounds)) if sounds else signed


def _own_alert(plan: int) -> Alert | None:
    with closing(connection):
        alert = Alert.objects.filter(plan=plan, composed=True).first()
        return alert if alert and alert.message.infos else None


def _audio(alert: Alert, resource: cap.Resource) -> bytes | None:
    with closing(connection):
        named = attaching.named_by(resource.uri)
        clip = alert.clips.filter(pk=named).first() if named else None
        return clips.mp3(clip) if clip else recordings.content(alert, resource)


def _embedded(signed: bytes, sounds: dict[cap.Resource, bytes]) -> bytes:
    """Each sound once, in the first block that lists it."""
    room = _MOST_BYTES - len(signed)

    def filled(resource: cap.Resource) -> cap.Resource:
        nonlocal room
        if not 0 < len(audio := sounds.pop(resource, b"")) <= room:
            return resource
        room -= len(audio)
        digest = hashlib.sha1(audio, usedforsecurity=False).hexdigest()
        return replace(resource, deref_uri=base64.b64encode(audio).decode(), size=len(audio), digest=digest)

    message = cap.read(signed).alert
    infos = tuple(replace(info, resources=tuple(map(filled, info.resources))) for info in message.infos)
    with closing(connection):
        return lifecycle.signed(replace(message, infos=infos))
