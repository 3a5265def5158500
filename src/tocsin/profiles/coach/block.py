"""One <info> block as the coach's rules see it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tocsin import cap
from tocsin.profiles.coach import alphabets
from tocsin.profiles.coach.settings import Code, Cues, Settings, Vocabulary, pattern_of

# Over five minutes of speech. Nobody is still listening, and a vast text must not slow a release.
_READ_CHARACTERS = 5000


class Advice(NamedTuple):
    code: Code
    element: str  # Its path below <info>.
    message: str


@dataclass(frozen=True)
class Block:
    alert: cap.Alert
    info: cap.Info
    settings: Settings
    sizes: dict[int, float]  # Square kilometres by a shape's identity. Blocks share their shapes, and this.

    @cached_property
    def texts(self) -> dict[str, str]:
        """By element, in the order in which they are read aloud."""
        info = self.info
        texts = {"headline": info.headline, "description": info.description, "instruction": info.instruction}
        return {name: " ".join(text[:_READ_CHARACTERS].split()) for name, text in texts.items() if text}

    @cached_property
    def heard(self) -> str:
        """The texts on one line, in lower case."""
        return " ".join(self.texts.values()).lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")

    @property
    def heard_before_instruction(self) -> str:
        return " ".join(text for name, text in self.texts.items() if name != "instruction")

    @cached_property
    def foreign_script(self) -> str:
        return alphabets.foreign(self.heard, self.info.language, self.settings)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return self.settings.vocabulary(self.info.language)

    @property
    def is_understood(self) -> bool:
        """Whether a word's absence means anything. A block with no tag counts as English, whatever it is."""
        is_whole = max(len(self.info.description), len(self.info.instruction)) <= _READ_CHARACTERS
        return is_whole and not self.foreign_script and self.says(self.vocabulary.common)

    @property
    def warns(self) -> bool:
        """False for a Cancel, a test, an all-clear, and news of what is over or needs no response."""
        return (
            self.alert.msg_type is not cap.MsgType.CANCEL
            and self.alert.status not in (cap.Status.TEST, cap.Status.SYSTEM)
            and self.info.urgency is not cap.Urgency.PAST
            and not {cap.ResponseType.ALL_CLEAR, cap.ResponseType.NONE} & set(self.info.response_types)
            and not self.says(self.vocabulary.no_danger)
        )

    def says(self, cues: Cues) -> bool:
        return pattern_of(cues).search(self.heard) is not None
