"""Leaves each alert's audio in a folder, and takes it away when it is corrected or expires."""

import asyncio
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from pydantic import Field, field_validator

from tocsin import cap
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, Settings
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.eas.programme import Programme, Recording, knowing_eas
from tocsin.channels.shelf import TEST_FILE, Shelf, stem
from tocsin.channels.speaker import apart
from tocsin.errors import Problem
from tocsin.formats import same
from tocsin.formats.language_tags import closeness
from tocsin.profiles.elements import Subject
from tocsin.profiles.files import Language
from tocsin.profiles.ipaws import stations
from tocsin.profiles.ipaws.settings import EAS

_MINUTE = timedelta(minutes=1)
_STANDS = "It has no info block, so the earlier audio stands."


class EasSettings(Settings):
    path: Path
    station: str
    locations: str = ""
    language: Language = "en"
    timeout: float = Field(default=60, gt=0)

    @field_validator("station")
    @classmethod
    def _fits_a_header(cls, station: str) -> str:
        try:
            same.station_id(station)
        except Problem:
            raise ValueError("must be 1 to 8 characters of ASCII, without a plus sign") from None
        return station

    @field_validator("locations")
    @classmethod
    def _are_codes(cls, locations: str) -> str:
        if not all(map(same.Location.read, locations.split())):
            raise ValueError('must be SAME locations with spaces between, as in "027001 027017"')
        return locations


class Eas(Channel[EasSettings]):
    settings_type = EasSettings

    def __init__(self, settings: EasSettings) -> None:
        super().__init__(settings)
        self._shelf = Shelf(settings.path, settings.timeout, label="[A-Z]{3}", ending="(wav|txt)")

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        if broadcast.alert.status is cap.Status.TEST or broadcast.earlier:
            return ""
        try:
            self._programme(broadcast)
        except Problem as problem:
            return str(problem)
        return ""

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            return [Shown("EAS", f"The file {TEST_FILE} is written. It holds no codes and no sound.")]
        if _only_adds_a_note(broadcast):
            return [Shown("EAS", _STANDS)]
        try:
            programme = self._programme(broadcast)
        except Problem as problem:
            return [Shown("EAS", f"The earlier audio is withdrawn, and nothing airs. {problem}")]
        text, is_cut = programme.text()
        label = "EAS text, cut where *** stands" if is_cut else "EAS text"
        shown = [Shown("SAME header", programme.header), Shown(label, text, programme.info.language)]
        if left_out := programme.aired.left_out:
            shown.append(Shown("Locations that do not fit", ", ".join(map(str, left_out))))
        return shown

    async def send(self, message: Message) -> str | None:
        broadcast = self.carried(message)
        if broadcast.alert.status is cap.Status.TEST:
            # A playout airs any audio that it finds, and even a test's codes set receivers off.
            note = b"TEST: Tocsin can write to this folder. There is nothing to air.\n"
            await self._shelf.drop(TEST_FILE, note)
            return None
        if _only_adds_a_note(broadcast):  # The warning may not have been played yet.
            return _STANDS
        with self._shelf.expecting(broadcast):
            await self._shelf.withdraw_earlier(broadcast)
            try:
                programme = self._programme(broadcast)
            except Problem:
                return "The earlier audio is withdrawn, and nothing airs."
            recording = await self._record(replace(programme, speaker=message.speaker))
            name, text = stem(broadcast, programme.aired.event_code), f"{programme.text()[0]}\n".encode()
            # The text goes first, so that it is there when the playout sees the audio.
            if not await self._shelf.leave(broadcast, {f"{name}.txt": text, f"{name}.wav": recording.wav}):
                raise Refused("It was corrected before its audio was ready.")
        return " ".join(recording.remarks) or None

    async def listen(self, ears: Ears) -> None:
        await self._shelf.sweep_forever()

    async def probe(self) -> None:
        await self._shelf.check()

    async def close(self) -> None:
        """Nothing is kept open."""

    def _programme(self, broadcast: Broadcast) -> Programme:
        """Raises Problem, saying why nothing airs."""
        heard: set[str] = set()
        for one in broadcast.earlier:
            with suppress(Problem):
                heard.add(self._unlike(heard, self._alone(one)).header)
        return self._unlike(heard, self._alone(broadcast))

    def _unlike(self, heard: set[str], programme: Programme) -> Programme:
        """Receivers drop a header that they have heard, so an Update of the same minute takes the next."""
        aired = programme.aired
        while (header := aired.header(self.settings.station)) in heard:
            aired = replace(aired, sent=aired.sent + _MINUTE, expires=aired.expires + _MINUTE)
        return replace(programme, header=header)

    def _alone(self, broadcast: Broadcast) -> Programme:
        profile, alert = knowing_eas(broadcast.profile), broadcast.alert
        info = max(alert.infos, key=lambda one: closeness(self.settings.language, one.language), default=None)
        if info is None:
            raise Problem("The message has no info block, so there is nothing to air.")
        aired = stations.activation(profile, alert, info)
        if (outlet := profile.outlets.get(EAS)) and not outlet.is_asked_for(Subject.whole(profile, alert)):
            raise Problem("The alert is kept off EAS.")
        served = list(filter(None, map(same.Location.read, self.settings.locations.split())))
        if served and not any(_overlap(one, other) for one in served for other in aired.locations):
            raise Problem("The alert names none of the locations that the station serves.")
        return Programme(profile, aired, info, aired.header(self.settings.station), broadcast.counties)

    async def _record(self, programme: Programme) -> Recording:
        try:
            return await asyncio.wait_for(apart(programme.record), self.settings.timeout * 0.8)
        except TimeoutError:
            return programme.codes_alone("Speech took too long.")


def _only_adds_a_note(broadcast: Broadcast) -> bool:
    return broadcast.alert.msg_type is cap.MsgType.UPDATE and not broadcast.alert.infos


def _overlap(one: same.Location, other: same.Location) -> bool:
    are_different_parts = one.whole == other.whole and 0 != one.part != other.part != 0
    return (one.holds(other) or other.holds(one)) and not are_different_parts
