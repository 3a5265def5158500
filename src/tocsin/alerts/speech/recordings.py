"""An author's own voice. A recording is a file of sound that the blocks of one language alone list."""

import base64
import hashlib
from contextlib import suppress

from tocsin import cap
from tocsin.alerts import attachment_links
from tocsin.alerts.models import Alert
from tocsin.formats import speech


def languages(message: cap.Alert) -> list[str]:
    return list(dict.fromkeys(info.language for info in message.infos))


def listed(message: cap.Alert, language: str) -> list[cap.Resource]:
    """Sound that several languages share is in no one's language, and may be only a siren."""
    own: set[cap.Resource] = set()
    others: set[cap.Resource] = set()
    for info in message.infos:
        (own if info.language == language else others).update(filter(speech.is_audio, info.resources))
    return sorted(own - others, key=lambda one: (one.description != speech.BROADCAST_CONTENT, one.uri))


def of_every_block(message: cap.Alert, language: str) -> list[cap.Resource]:
    blocks = [info for info in message.infos if info.language == language]
    return [one for one in listed(message, language) if all(one in info.resources for info in blocks)]


def playable(alert: Alert, language: str) -> bytes | None:
    """The recording of all that the alert says in the language, if the hub holds it. No link is followed."""
    whole = of_every_block(alert.message, language)
    return next(filter(None, (content(alert, resource) for resource in whole)), None)


def content(alert: Alert, resource: cap.Resource) -> bytes | None:
    audio = b""
    if attachment := attachment_links.linked_by(alert, resource):
        audio = bytes(attachment.content)
    with suppress(ValueError):
        audio = audio or base64.b64decode(resource.deref_uri)
    return audio if speech.is_readable(audio) else None


def is_outdated(alert: Alert, language: str) -> bool:
    """Whether the words have been edited since they were recorded."""
    found = (attachment_links.linked_by(alert, resource) for resource in listed(alert.message, language))
    return any(one and one.words not in ("", words(alert.message, language)) for one in found)


def words(message: cap.Alert, language: str) -> str:
    said = [
        " ".join(text.split())
        for info in message.infos
        if info.language == language
        for text in (
            info.event,
            info.headline,
            info.description,
            info.instruction,
            *(a.description for a in info.areas),
        )
    ]
    return hashlib.sha256("\n".join(said).encode()).hexdigest()
