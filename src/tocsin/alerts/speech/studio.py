"""Giving a draft a recording, and taking it away."""

from dataclasses import replace

import numpy as np
from django.db import transaction
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import attachments, authority, drafts
from tocsin.alerts.models import Alert
from tocsin.alerts.speech import recordings
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem
from tocsin.formats import pcm, speech

MOST_MINUTES = 5
_QUIETEST_PEAK = 0.005  # Below it there is only the hiss of a muted microphone.
_PEAK = 0.9
_FOR_STATIONS = "audio/x-ipaws-audio-mp3"


def keep(alert: Alert, user: User, language: str, audio: bytes, *, version: int) -> None:
    """Makes it the language's recording, in place of any other. This is an edit like any other."""
    authority.demand_edit(user, alert)
    if language not in recordings.languages(alert.message):
        raise Problem(_("Write the alert in this language first."))
    content, profile = _tidied(audio), Hub.get().profile
    with transaction.atomic():
        resource = attachments.add(
            alert, user, content, "Recording", words=recordings.words(alert.message, language)
        )
        if profile.ipaws:
            resource = replace(resource, description=speech.BROADCAST_CONTENT, mime_type=_FOR_STATIONS)
        drafts.save(alert, user, _with(alert.message, language, resource), version=version)


def remove(alert: Alert, user: User, language: str, *, version: int) -> None:
    drafts.save(alert, user, _with(alert.message, language), version=version)


def _tidied(audio: bytes) -> bytes:
    """As an MP3 of even loudness, without the tags that name its maker."""
    sound = speech.read(audio)
    if len(sound) > MOST_MINUTES * 60 * pcm.RATE:
        raise Problem(_("The recording is over %d minutes long.") % MOST_MINUTES)
    if (peak := np.abs(sound).max()) < _QUIETEST_PEAK:
        raise Problem(_("The recording is silent. Is the microphone muted?"))
    return speech.mp3(pcm.wav(sound * (_PEAK / peak)))


def _with(message: cap.Alert, language: str, *new: cap.Resource) -> cap.Alert:
    old = recordings.listed(message, language)
    infos = (
        replace(info, resources=(*(r for r in info.resources if r not in old), *new))
        if info.language == language
        else info
        for info in message.infos
    )
    return replace(message, infos=tuple(infos))
