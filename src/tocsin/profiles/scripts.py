"""The spoken script of an alert, from the wording in a profile's `script/` folder."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import babel.dates
from pydantic import AfterValidator

from tocsin import cap
from tocsin.formats import locales
from tocsin.formats.language_tags import closeness, nearest
from tocsin.profiles import files

if TYPE_CHECKING:
    from tocsin.profiles import Profile

_BLANK = re.compile(r"\{(\w+)\}")
_OF_ALERT = ("status", "kind", "sender", "sent")
_OF_BLOCK = ("event", "level", "areas", "urgency", "severity", "certainty", "words")


def _with_blanks(*known: str) -> AfterValidator:
    def checked(text: str) -> str:
        if unknown := [blank for blank in _BLANK.findall(text) if blank not in known]:
            raise ValueError(files.not_among(unknown[0], list(known), "blank"))
        return text

    return AfterValidator(checked)


AboutAlert = Annotated[files.Text, _with_blanks(*_OF_ALERT)]
AboutBlock = Annotated[files.Text, _with_blanks(*_OF_ALERT, *_OF_BLOCK)]


class Script(files.Table):
    header: AboutAlert
    content: AboutBlock
    repeat: AboutBlock
    trailer: AboutAlert
    cancel: AboutAlert  # A Cancel's content and repeat.
    real: files.Text  # What {status} is.
    practice: files.Text
    time: files.Text = "HH:mm, d MMMM"  # A CLDR pattern.
    names: dict[str, files.Text] = {}  # For message types and the profile's levels.


def script(profile: "Profile", alert: cap.Alert, language: str) -> str:
    """Header, content, repeat and trailer, a paragraph each. Empty if the profile has no script.

    An alert that lacks the language is read in its first, so that frame and words agree.
    """
    scripts = of(profile.file("script"))
    if not scripts:
        return ""
    offered = [info.language for info in alert.infos] or [language]
    spoken = nearest(language, offered)
    tag = max(scripts, key=lambda tag: (closeness(spoken, tag), tag == "en"))
    blocks = said_once(info for info in alert.infos if info.language == spoken)
    return "\n\n".join(_Reading(profile, alert, tag, scripts[tag]).paragraphs(blocks))


def said_once(blocks: Iterable[cap.Info]) -> list[cap.Info]:
    """Blocks with the same words and levels become one. A forecast has a block for each of its areas."""
    alike = defaultdict(list)
    for info in blocks:
        words = info.event, info.headline, info.description, info.instruction, info.response_types
        alike[words, info.urgency, info.severity, info.certainty].append(info)
    return [
        replace(
            group[0],
            areas=tuple(area for info in group for area in info.areas),
            expires=max(ends) if len(ends := [i.expires for i in group if i.expires]) == len(group) else None,
        )
        for group in alike.values()
    ]


@cache
def of(folder: Path | None) -> dict[str, Script]:
    found = sorted(folder.glob("[!.]*.toml")) if folder else []
    return {file.stem: files.build(Script, files.read(file), file) for file in found}


class _Reading:
    def __init__(self, profile: "Profile", alert: cap.Alert, language: str, wording: Script) -> None:
        self._profile, self._alert, self._language, self._wording = profile, alert, language, wording
        self._words = profile.words_for(language)

    def paragraphs(self, blocks: Sequence[cap.Info]) -> Iterator[str]:
        wording, shared = self._wording, self._about_alert(blocks)
        # Whoever tunes in late, or hears only the start, must still learn that it is practice.
        mark = "" if self._alert.status is cap.Status.ACTUAL else wording.practice
        yield _joined(mark, _filled(wording.header, shared | ({"status": ""} if mark else {})))
        if self._alert.msg_type is cap.MsgType.CANCEL:
            yield _joined(_filled(wording.cancel, shared), *map(_own_words, blocks))
            yield _filled(wording.cancel, shared)
        else:
            for part in (wording.content, wording.repeat) if blocks else ():
                yield _joined(*(_filled(part, shared | self._about_block(info)) for info in blocks))
        yield _joined(_filled(wording.trailer, shared), mark)

    def _about_alert(self, blocks: Sequence[cap.Info]) -> dict[str, str]:
        alert, wording = self._alert, self._wording
        return {
            "status": wording.real if alert.status is cap.Status.ACTUAL else wording.practice,
            "kind": self._named(alert.msg_type),
            "sender": next((info.sender_name for info in blocks if info.sender_name), alert.sender),
            "sent": self._time(alert.sent),
        }

    def _about_block(self, info: cap.Info) -> dict[str, str]:
        return {
            "event": info.event,
            "level": self._named(self._profile.level_of(info).name),
            "areas": "; ".join(dict.fromkeys(area.description for area in info.areas)),
            "urgency": self._named(info.urgency),
            "severity": self._named(info.severity),
            "certainty": self._named(info.certainty),
            "words": _own_words(info),
        }

    def _named(self, value: str) -> str:
        return self._wording.names.get(value) or self._words.level(value)

    def _time(self, moment: datetime) -> str:
        known = babel.localedata.exists(language := self._language.partition("-")[0])
        zone = self._profile.timezone or moment.tzinfo
        pattern = locales.with_month(self._wording.time, moment.astimezone(zone), language)
        return babel.dates.format_datetime(moment, pattern, zone, language if known else "en")


def _own_words(info: cap.Info) -> str:
    said = dict.fromkeys(text.strip() for text in (info.headline, info.description, info.instruction))
    return _joined(*(t if t[-1] in ".!?।" else f"{t}." for t in said if t and t != info.event))


def _filled(text: str, values: Mapping[str, str]) -> str:
    return _joined(_BLANK.sub(lambda blank: values[blank[1]], text))


def _joined(*texts: str) -> str:
    return " ".join(word for text in texts for word in text.split())
