"""An alert with its sound and files inside it, for a link that goes one way and so cannot fetch anything."""

import asyncio
import base64
import hashlib
import logging
from contextlib import closing
from dataclasses import replace
from functools import partial

from django.db import connection

from tocsin import cap
from tocsin.alerts import attachment_links, lifecycle
from tocsin.alerts.models import Alert
from tocsin.alerts.speech import attaching, clips, recordings
from tocsin.channels.base import Settings
from tocsin.channels.speaker import apart
from tocsin.errors import Problem
from tocsin.formats import speech

logger = logging.getLogger(__name__)

WAIT_SECONDS = 5.0
_MOST_BYTES = cap.MAX_BYTES // 2  # Base64 adds a third, and the alert must still be readable.

_Contents = dict[cap.Resource, bytes]


def asked_for(settings: Settings) -> set[str]:
    return {key for key in ("inline_audio", "inline_files") if getattr(settings, key, False)}


async def filled(plan: int, signed: bytes, asked: set[str]) -> bytes:
    """Signed anew. What is not ready in time stays a link, and a relayed alert stays as it is."""
    sounds: _Contents = {}
    others: _Contents = {}
    linked: list[cap.Resource] = []

    async def fetch(alert: Alert, resource: cap.Resource) -> None:
        try:
            if sound := await apart(partial(_audio, alert, resource)):
                sounds[resource] = sound
        except Problem as problem:
            logger.warning("Alert %s goes with a link in place of its sound. %s", alert.pk, problem)

    try:
        async with asyncio.timeout(WAIT_SECONDS):
            if not signed or (alert := await asyncio.to_thread(_own_alert, plan)) is None:
                return signed
            linked = [*dict.fromkeys(r for i in alert.message.infos for r in i.resources if not r.deref_uri)]
            if "inline_files" in asked:
                others = await asyncio.to_thread(_files, alert, [r for r in linked if not speech.is_audio(r)])
            if "inline_audio" in asked:
                await asyncio.gather(*(fetch(alert, r) for r in linked if speech.is_audio(r)))
    except TimeoutError:
        logger.warning("An alert goes with a link in place of sound or a file that was not ready.")
    # Sound has the first claim on the room, since it is what goes on the air.
    contents = {r: found[r] for found in (sounds, others) for r in linked if r in found}
    return await asyncio.to_thread(_embedded, signed, contents) if contents else signed


def _own_alert(plan: int) -> Alert | None:
    with closing(connection):
        alert = Alert.objects.filter(plan=plan, composed=True).first()
        return alert if alert and alert.message.infos else None


def _audio(alert: Alert, resource: cap.Resource) -> bytes | None:
    with closing(connection):
        named = attaching.named_by(resource.uri)
        clip = alert.clips.filter(pk=named).first() if named else None
        return clips.mp3(clip) if clip else recordings.content(alert, resource)


def _files(alert: Alert, resources: list[cap.Resource]) -> _Contents:
    """Those that the hub holds. No link is followed."""
    with closing(connection):
        held = ((resource, attachment_links.linked_by(alert, resource)) for resource in resources)
        return {resource: bytes(attachment.content) for resource, attachment in held if attachment}


def _embedded(signed: bytes, contents: _Contents) -> bytes:
    """Each once, in the first block that lists it."""
    room, fitting = _MOST_BYTES - len(signed), {}
    for resource, content in contents.items():
        if len(content) <= room:
            fitting[resource], room = content, room - len(content)

    def whole(resource: cap.Resource) -> cap.Resource:
        if not (content := fitting.pop(resource, b"")):
            return resource
        digest = hashlib.sha1(content, usedforsecurity=False).hexdigest()
        inline = base64.b64encode(content).decode()
        return replace(resource, deref_uri=inline, size=len(content), digest=digest)

    message = cap.read(signed).alert
    infos = tuple(replace(info, resources=tuple(map(whole, info.resources))) for info in message.infos)
    with closing(connection):
        return lifecycle.signed(replace(message, infos=infos))
