"""Leaves each alert's audio in a folder, and takes it away when it is corrected or expires."""

import asyncio
import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from pydantic import Field, field_validator

from tocsin import cap
from tocsin.cap.references import format_reference
from tocsin.channels import dropping
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, Settings, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.eas.programme import Programme, Recording, knowing_eas
from tocsin.errors import Problem
from tocsin.formats import same
from tocsin.formats.language_tags import closeness
from tocsin.profiles.elements import Subject
from tocsin.profiles.files import Language
from tocsin.profiles.ipaws import stations
from tocsin.profiles.ipaws.settings import EAS

TEST_FILE = "tocsin.test"
_SWEEP_SECONDS = 5
_TIME = "%Y%m%dT%H%M%SZ"
_OUR_FILE = re.compile(r"\d{8}T\d{6}Z-[A-Z]{3}-(?P<key>[0-9a-f]{16})-until-(?P<end>\d{8}T\d{6}Z)\.(wav|txt)")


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
        if (broadcast := message.broadcast) is None:
            raise Refused("There is no alert to air.")
        if why := self.declines(broadcast):
            raise Refused(why)
        if broadcast.alert.status is cap.Status.TEST:
            # A playout airs any audio that it finds, and even a test's codes set receivers off.
            note = b"TEST: Tocsin can write to this folder. There is nothing to air.\n"
            await asyncio.to_thread(dropping.drop, self.settings.path, TEST_FILE, note)
            return None
        corrected = {_key(one.alert) for one in broadcast.earlier}
        await asyncio.to_thread(self._withdraw, lambda name: name["key"] in corrected)
        try:
            programme = self._programme(broadcast)
        except Problem:
            return "The earlier audio is withdrawn, and nothing airs."
        recording = await self._record(programme)
        await asyncio.to_thread(self._leave, broadcast, programme, recording)
        return " ".join(recording.remarks) or None

    async def listen(self, ears: Ears) -> None:
        while True:
            with suppress(TryAgain):  # The probe tells of a folder that is gone.
                await asyncio.to_thread(self._withdraw, lambda name: name["end"] <= _stamp(datetime.now(UTC)))
            await asyncio.sleep(_SWEEP_SECONDS)

    async def probe(self) -> None:
        await asyncio.to_thread(dropping.check, self.settings.path)

    async def close(self) -> None:
        """Nothing is kept open."""

    def _programme(self, broadcast: Broadcast) -> Programme:
        """Raises Problem, saying why nothing airs."""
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
        return Programme(profile, aired, info, aired.header(self.settings.station))

    async def _record(self, programme: Programme) -> Recording:
        try:
            return await asyncio.wait_for(asyncio.to_thread(programme.record), self.settings.timeout * 0.8)
        except TimeoutError:
            return programme.codes_alone("Speech took too long.")

    def _leave(self, broadcast: Broadcast, programme: Programme, recording: Recording) -> None:
        """The text goes first, so that it is there when the playout sees the audio."""
        alert, end = broadcast.alert, datetime.fromtimestamp(broadcast.expires_at, UTC)
        name = f"{_stamp(alert.sent)}-{programme.aired.event_code}-{_key(alert)}-until-{_stamp(end)}"
        dropping.drop(self.settings.path, f"{name}.txt", f"{programme.text()[0]}\n".encode())
        dropping.drop(self.settings.path, f"{name}.wav", recording.wav)

    def _withdraw(self, is_over: Callable[[re.Match[str]], bool]) -> None:
        folder = self.settings.path.expanduser()
        try:
            for file in list(folder.iterdir()):
                if (name := _OUR_FILE.fullmatch(file.name)) and is_over(name):
                    file.unlink(missing_ok=True)
        except OSError as error:
            raise TryAgain(f"The folder {folder} cannot be written: {error.strerror}.") from error


def _key(alert: cap.Alert) -> str:
    return hashlib.sha256(format_reference(alert.reference).encode()).hexdigest()[:16]


def _stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime(_TIME)


def _overlap(one: same.Location, other: same.Location) -> bool:
    are_different_parts = one.whole == other.whole and 0 != one.part != other.part != 0
    return (one.holds(other) or other.holds(one)) and not are_different_parts
