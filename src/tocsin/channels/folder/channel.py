"""Leaves each alert in a folder as text, audio and CAP, and takes it away when it is corrected or expires."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, model_validator

from tocsin import cap
from tocsin.channels import announcements, dropping
from tocsin.channels.announcements import ServingSettings
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.folder import files
from tocsin.channels.speaker import Speaker, apart
from tocsin.errors import Problem
from tocsin.formats import fitting, speech
from tocsin.profiles.files import Language

TEST_FILE = "tocsin.test"
SWEEP_SECONDS = 5.0
_LINE_ENDS = {"lf": "\n", "crlf": "\r\n"}


class FolderSettings(ServingSettings):
    path: Path
    text: bool = True
    audio: Literal["wav", "mp3", "none"] = "wav"
    cap: bool = True
    inline_audio: bool = False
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
        self._being_spoken: set[str] = set()  # A correction may come before the audio that it withdraws.
        self._turn = asyncio.Lock()

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        return self.settings.why_not(broadcast)

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            return [Shown("Folder", f"The file {TEST_FILE} is written, and nothing that could be aired.")]
        kinds = ["text"] * self.settings.text + ["audio"] * (self.settings.audio != "none")
        label, texts = " and ".join(kinds).capitalize(), self._texts(broadcast) if kinds else {}
        shown = [Shown(label, text, language) for language, text in texts.items()]
        return shown + [Shown("CAP file", files.name(broadcast, "xml"))] * self.settings.cap

    async def send(self, message: Message) -> str | None:
        if (broadcast := message.broadcast) is None:
            raise Refused("There is no alert to leave in the folder.")
        if why := self.declines(broadcast):
            raise Refused(why)
        if broadcast.alert.status is cap.Status.TEST:
            await self._drop(TEST_FILE, self._lines("TEST: Tocsin can write to this folder."))
            return None
        dropped: list[str] = []
        self._being_spoken.add(key := announcements.key(broadcast.alert))
        try:
            await self._leave_writings(broadcast, message.cap, dropped)
            remark = await self._leave_sounds(broadcast, message.speaker, dropped)
        except TryAgain as failure:
            raise TryAgain(str(failure), maybe_sent=failure.maybe_sent or bool(dropped)) from None
        finally:
            self._being_spoken.discard(key)
        if not dropped:
            raise TryAgain(remark or "There was nothing to leave in the folder.")
        return remark or None

    async def listen(self, ears: Ears) -> None:
        while True:
            with suppress(TryAgain):  # The probe tells of a folder that is gone.
                await asyncio.to_thread(files.withdraw, self.settings.path)
            await asyncio.sleep(SWEEP_SECONDS)

    async def probe(self) -> None:
        await self._in_time(lambda: dropping.check(self.settings.path))

    async def close(self) -> None:
        """Nothing is kept open."""

    async def _leave_writings(self, broadcast: Broadcast, signed: bytes, dropped: list[str]) -> None:
        contents = {files.name(broadcast, "xml"): signed} if self.settings.cap and signed else {}
        for language, text in self._texts(broadcast).items() if self.settings.text else ():
            contents[files.name(broadcast, "txt", language)] = self._lines(text)
        corrected = {announcements.key(one.alert) for one in broadcast.earlier}
        async with self._turn:
            self._being_spoken -= corrected
            await self._in_time(lambda: files.withdraw(self.settings.path, corrected))
            for name, content in contents.items():
                await self._drop(name, content)
                dropped.append(name)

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
            async with self._turn:
                if announcements.key(broadcast.alert) not in self._being_spoken:
                    return "It was corrected before its audio was ready."
                await self._drop(name := files.name(broadcast, self.settings.audio, language), sound)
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

    async def _drop(self, name: str, content: bytes) -> None:
        await self._in_time(lambda: dropping.drop(self.settings.path, name, content))

    async def _in_time(self, work: Callable[[], None]) -> None:
        """A network share can hang."""
        try:
            await asyncio.wait_for(asyncio.to_thread(work), self.settings.timeout)
        except TimeoutError:
            cause = f"The folder {self.settings.path} did not answer in {self.settings.timeout:g} s."
            raise TryAgain(cause, maybe_sent=True) from None
