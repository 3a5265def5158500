"""What would be heard of an alert in each language."""

from typing import NamedTuple

from tocsin.alerts.models import Alert, Clip
from tocsin.alerts.speech import attaching, clips, recordings
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.formats import speech


class Standing(NamedTuple):
    language: str
    script: str
    has_recording: bool
    plays_recording: bool  # The hub holds it, can decode it, and it is on every statement.
    is_outdated: bool
    has_no_voice: bool
    trouble: str  # Any other reason why the script cannot be spoken.

    @property
    def can_be_heard(self) -> bool:
        return self.plays_recording or not (self.has_no_voice or self.trouble)


def standings(alert: Alert) -> list[Standing]:
    return [_standing(alert, language) for language in recordings.languages(alert.message)]


def clip(alert: Alert, language: str) -> Clip:
    """The author's recording, else the script spoken. Raises Problem if there is neither."""
    if language not in recordings.languages(alert.message):
        raise Problem("The alert says nothing in this language.")
    return (
        recording(alert, language)
        or _listed_speech(alert, language)
        or attaching.script_clip(alert, language)
    )


def recording(alert: Alert, language: str) -> Clip | None:
    """Marked, if the alert is practice. A released exercise lists such clips in place of its recordings."""
    if audio := recordings.playable(alert, language):
        return clips.of_recording(alert, language, audio)
    named = (attaching.named_by(one.uri) for one in recordings.of_every_block(alert.message, language))
    return alert.clips.filter(pk__in=filter(None, named), text="").first()


def _listed_speech(alert: Alert, language: str) -> Clip | None:
    return alert.clips.filter(listed=True, language=language).exclude(text="").first()


def _standing(alert: Alert, language: str) -> Standing:
    script, has_no_voice, trouble = attaching.script(alert, language), False, ""
    try:
        Hub.get().engine.speaker(language)
        speech.check_length(script)
    except speech.NoVoice:
        has_no_voice = True
    except Problem as problem:
        trouble = str(problem)
    return Standing(
        language=language,
        script=script,
        has_recording=bool(recordings.listed(alert.message, language)),
        plays_recording=recordings.playable(alert, language) is not None,
        is_outdated=recordings.is_outdated(alert, language),
        has_no_voice=has_no_voice,
        trouble=trouble,
    )
