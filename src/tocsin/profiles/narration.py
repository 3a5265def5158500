"""What is said of an alert in one language, and the mark that keeps practice from sounding real."""

from contextlib import suppress
from datetime import tzinfo

import babel.dates

from tocsin import cap
from tocsin.formats import speech
from tocsin.formats.language_tags import closeness
from tocsin.formats.speakable import OwnWords
from tocsin.profiles import Profile, scripts
from tocsin.profiles.coach import settings as coach_settings

_ENGLISH = "en"


def script(profile: Profile, alert: cap.Alert, language: str, zone: tzinfo | None = None) -> str:
    """The profile's own script if it has one in the language, else the alert's words and nothing more."""
    if any(closeness(language, tag) for tag in scripts.of(profile.file("script"))):
        return scripts.script(profile, alert, language)
    blocks = scripts.said_once(info for info in alert.infos if info.language == language)
    words = profile.words_for(language)
    kind = {cap.MsgType.UPDATE: words.update, cap.MsgType.CANCEL: words.cancelled}.get(alert.msg_type, "")
    practice = profile.test_mark(alert, language) if alert.status is cap.Status.ACTUAL else words.exercise
    paragraphs = [
        _sentences(practice, kind, next((info.sender_name for info in blocks if info.sender_name), "")),
        *(_block(profile, alert, info, zone or profile.timezone) for info in blocks),
        _sentences(practice),
    ]
    return "\n\n".join(filter(None, paragraphs))


def spoken(profile: Profile, text: str, language: str, engine: speech.Engine) -> bytes:
    return speech.synthesise(text, language, engine, own_words(profile, language))


def marked(profile: Profile, recording: bytes, language: str, engine: speech.Engine) -> bytes:
    """With "Exercise" before it in English and in its own language, each in its own voice.

    Raises Problem if neither can be said, since practice must never go out unmarked.
    """
    words, english = profile.words_for(language).exercise, profile.words_for(_ENGLISH).exercise
    marks = {english: language if closeness(language, _ENGLISH) else _ENGLISH}
    marks.setdefault(words, language)
    said = []
    for mark, tag in marks.items():
        with suppress(speech.NoVoice):
            said.append(speech.synthesise(mark, tag, engine))
    if not said:
        raise speech.NoVoice("No voice can say that this is an exercise, so the recording is not played.")
    return speech.joined(*said, recording)


def own_words(profile: Profile, language: str) -> OwnWords:
    return coach_settings.load(profile.folders).vocabulary(language).spoken


def _block(profile: Profile, alert: cap.Alert, info: cap.Info, zone: tzinfo | None) -> str:
    areas = "; ".join(dict.fromkeys(area.description for area in info.areas))
    is_over = alert.msg_type is cap.MsgType.CANCEL or cap.ResponseType.ALL_CLEAR in info.response_types
    until = ""
    if info.expires and not is_over:
        known = babel.localedata.exists(language := info.language.partition("-")[0].lower())
        with suppress(OverflowError):
            end = info.expires.astimezone(zone or info.expires.tzinfo)
            day = babel.dates.format_skeleton("MMMMd", end.date(), locale=language if known else _ENGLISH)
            # Without its half of the day, 11:30 is unclear in English.
            clock = babel.dates.format_time(
                end, "h:mm a" if language == _ENGLISH else "HH:mm", locale=_ENGLISH
            )
            time = f"{clock}{' UTC' * (end.tzname() == 'UTC')}, {day}"
            until = profile.words_for(info.language).until.replace("{time}", time)
    return _sentences(info.headline or info.event, areas, info.description, info.instruction, until)


def _sentences(*texts: str) -> str:
    """A full stop is what makes an engine pause."""
    tidy = dict.fromkeys(" ".join(text.split()) for text in texts)
    return " ".join(text if text[-1] in ".!?।。؟" else f"{text}." for text in tidy if text)
