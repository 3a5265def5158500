"""An alert as the sound that a station puts on the air."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tocsin import cap, profiles
from tocsin.channels.speaker import PLAIN, Speaker
from tocsin.errors import Problem
from tocsin.formats import eas, fitting, pcm, same_audio, speech
from tocsin.formats.language_tags import closeness
from tocsin.formats.pcm import Sound
from tocsin.profiles import Profile
from tocsin.profiles.ipaws import settings, stations
from tocsin.profiles.ipaws.stations import Activation

_WEEKLY_TEST = "RWT"  # It has no attention signal.
_NATIONAL_EMERGENCY = "EAN"  # It has no limit of time.
_SHORTENINGS = 5


class Recording(NamedTuple):
    wav: bytes
    remarks: list[str]


@dataclass(frozen=True)
class Programme:
    profile: Profile
    aired: Activation
    info: cap.Info
    header: str
    counties: Mapping[str, str]
    speaker: Speaker = PLAIN

    def text(self, length: int | None = None) -> tuple[str, bool]:
        """In at most so many characters, and whether it was cut."""
        table, info = settings.of(self.profile), self.info
        length = length or table.eas_characters
        if closeness("en", info.language):
            shorter = table.model_copy(update={"eas_characters": length})
            profile = self.profile.model_copy(update={"ipaws": shorter})
            return stations.text(profile, self.aired, info, self.counties)
        # The sentence that is made from the header is English, and no voice is given another's language.
        first = fitting.sentences([info.sender_name, info.event, *(area.description for area in info.areas)])
        return eas.text(first, "", info.description, info.instruction, length=length)

    def record(self) -> Recording:
        """With the alert's own recording, else speech from the text, else the codes alone. It blocks."""
        room = (
            None if self.aired.event_code == _NATIONAL_EMERGENCY else same_audio.room_for_speech(self.header)
        )
        own, remarks = self._own_recording()
        if own is not None and len(own[:room]) == len(own):
            return self._with(own, [])
        remarks += ["The alert's recording does not fit in two minutes."] * (own is not None)
        try:
            spoken, is_cut = self._spoken(room)
        except Problem as problem:
            if own is None:
                return self.codes_alone(str(problem))
            return self._with(own[:room], [*remarks, f"{problem} So the recording is cut."])
        return self._with(spoken, remarks + ["The speech is cut to fit."] * is_cut)

    def codes_alone(self, cause: str) -> Recording:
        return self._with(None, [f"{cause} So the codes go alone."])

    def _with(self, sound: Sound | None, remarks: list[str]) -> Recording:
        attention = self.aired.event_code != _WEEKLY_TEST
        return Recording(same_audio.message(self.header, sound, attention=attention), remarks)

    def _own_recording(self) -> tuple[Sound | None, list[str]]:
        with suppress(Problem):
            audio = speech.embedded(self.info) or self.speaker.recording(self.info.language)
            return same_audio.read(audio) if audio else None, []
        return None, ["The alert's recording cannot be decoded, so it is not used."]

    def _spoken(self, room: int | None) -> tuple[Sound, bool]:
        """The text is shortened rather than the sound, whose end is the instruction."""
        text, is_cut = self.text()
        sound = self._said(text)
        for _ in range(_SHORTENINGS):
            if room is None or len(sound) <= room:
                break
            text, is_cut = self.text(max(int(len(text) * room / len(sound) * 0.95), 1))
            sound = self._said(text)
        return sound[:room], is_cut

    def _said(self, text: str) -> Sound:
        """A second of silence stands for each cut."""
        pieces = [piece for piece in text.split(eas.CUT) if piece.strip()] or [self.info.event]
        said = (same_audio.read(self.speaker.say(piece, self.info.language)) for piece in pieces)
        return np.concatenate([part for sound in said for part in (sound, pcm.silence(1))][:-1])


def knowing_eas(profile: Profile) -> Profile:
    """Itself if it has the codes and the words, else the shipped one that does."""
    return profile if profile.ipaws else next(p for p in map(profiles.load, profiles.shipped()) if p.ipaws)
