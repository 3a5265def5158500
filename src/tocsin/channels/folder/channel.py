"""Leaves each alert in a folder as text, audio and CAP, and takes it away when it is corrected or expires."""

import asyncio
import re
from functools import partial
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from tocsin import cap
from tocsin.channels import announcements
from tocsin.channels.announcements import ServingSettings
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.shelf import TEST_FILE, Shelf, stem
from tocsin.channels.speaker import Speaker, apart
from tocsin.errors import Problem
from tocsin.formats import fitting, speech
from tocsin.profiles.files import Language

_LONGEST_TAG = 35
_LINE_ENDS = {"lf": "\n", "crlf": "\r\n"}


class FolderSettings(ServingSettings):
    path: Path
    text: bool = True
    audio: Literal["wav", "mp3", "none"] = "wav"
    cap: bool = True
    inline_audio: bool = False
    inline_files: bool = False
    language: Language | None = None
    line_ends: Literal["lf", "crlf"] = "lf"
    timeout: float = Field(default=60, gt=0)

    @model_validator(mode="after")
    def _leaves_something(self) -> Self:
        if not self.text and not self.cap and self.audio == "none":
            raise ValueError("at least one of text, audio and cap is needed")
        return self


class Folder(Channel[FolderSettings]):
    settings_type = FolderSettings

    def __init__(self, settings: FolderSettings) -> None:
        super().__init__(settings)
        self._shelf = Shelf(settings.path, settings.timeout, label=r"\w+-\w+", ending=r"[\w.-]+")

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        return self.settings.why_not(broadcast)

    @property
    def passes_on_cap(self) -> bool:
        return self.settings.cap

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            return [Shown("Folder", f"The file {TEST_FILE} is written, and nothing that could be aired.")]
        kinds = ["text"] * self.settings.text + ["audio"] * (self.settings.audio != "none")
        label, texts = " and ".join(kinds).capitalize(), self._texts(broadcast) if kinds else {}
        shown = [Shown(label, text, language) for language, text in texts.items()]
        return shown + [Shown("CAP file", _name(broadcast, "xml"))] * self.settings.cap

    async def send(self, message: Message) -> str | None:
        broadcast = self.carried(message)
        if broadcast.alert.status is cap.Status.TEST:
            await self._shelf.drop(TEST_FILE, self._lines("TEST: Tocsin can write to this folder."))
            return None
        dropped: list[str] = []
        try:
            with self._shelf.expecting(broadcast):
                await self._shelf.withdraw_earlier(broadcast)
                if not await self._shelf.leave(broadcast, writings := self._writings(broadcast, message.cap)):
                    raise Refused("It was corrected before it could be left.")
                dropped += writings
                remark = await self._leave_sounds(broadcast, message.speaker, dropped)
        except TryAgain as failure:
            raise TryAgain(str(failure), maybe_sent=failure.maybe_sent or bool(dropped)) from None
        if not dropped:
            raise TryAgain(remark or "There was nothing to leave in the folder.")
        return remark or None

    async def listen(self, ears: Ears) -> None:
        await self._shelf.sweep_forever()

    async def probe(self) -> None:
        await self._shelf.check()

    async def close(self) -> None:
        """Nothing is kept open."""

    def _writings(self, broadcast: Broadcast, signed: bytes) -> dict[str, bytes]:
        contents = {_name(broadcast, "xml"): signed} if self.settings.cap and signed else {}
        for language, text in self._texts(broadcast).items() if self.settings.text else ():
            contents[_name(broadcast, "txt", language)] = self._lines(text)
        return contents

    async def _leave_sounds(self, broadcast: Broadcast, speaker: Speaker, dropped: list[str]) -> str:
        """Says which are missing, and why."""
        deadline, remarks = asyncio.get_running_loop().time() + self.settings.timeout * 0.8, []
        for language, text in self._texts(broadcast).items() if self.settings.audio != "none" else ():
            try:
                async with asyncio.timeout_at(deadline):
                    sound = await apart(partial(self._sound, speaker, language, text))
            except (Problem, TimeoutError) as problem:
                remarks.append(f"There is no audio in {language}. {str(problem) or 'Speech took too long.'}")
                continue
            name = _name(broadcast, self.settings.audio, language)
            if not await self._shelf.leave(broadcast, {name: sound}):
                return "It was corrected before its audio was ready."
            dropped.append(name)
        return " ".join(remarks)

    def _texts(self, broadcast: Broadcast) -> dict[str, str]:
        told = announcements.told(broadcast, self.settings, self.settings.language)
        return {
            tag: "\n".join(dict.fromkeys(map(announcements.sentence, said))) for tag, said in told.items()
        }

    def _lines(self, text: str) -> bytes:
        return f"{text}\n".replace("\n", _LINE_ENDS[self.settings.line_ends]).encode()

    def _sound(self, speaker: Speaker, language: str, text: str) -> bytes:
        spoken = fitting.shorten(text, speech.MOST_CHARACTERS, mark="")
        sound = speaker.recording(language) or speaker.say(spoken, language)
        return speech.mp3(sound) if self.settings.audio == "mp3" else sound


def _name(broadcast: Broadcast, ending: str, language: str = "") -> str:
    start = stem(broadcast, f"{broadcast.alert.status}-{broadcast.alert.msg_type}")
    return ".".join(filter(None, [start, re.sub(r"[^A-Za-z0-9]", "-", language)[:_LONGEST_TAG], ending]))
