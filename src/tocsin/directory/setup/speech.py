"""The setup file's `[hub.speech]`."""

from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from tocsin.directory import languages
from tocsin.directory.setup.values import checked_by
from tocsin.formats.speech_engine import BLANK, BLANKS, Engine

Word = Annotated[str, Field(max_length=1000, pattern=r"^[^\x00]*$")]


class SpeechTable(BaseModel):
    model_config = ConfigDict(extra="forbid", hide_input_in_errors=True, allow_inf_nan=False)

    command: list[Word] = Field(default=[], max_length=100)
    voices: dict[Annotated[str, checked_by(languages.normalise)], Word] = {}
    timeout: float = Field(default=Engine.timeout, gt=0, le=300)
    attach: bool = True

    @field_validator("command")
    @classmethod
    def _has_known_blanks(cls, command: list[str]) -> list[str]:
        if unknown := [blank for word in command for blank in BLANK.findall(word) if blank not in BLANKS]:
            known = ", ".join(f"{{{blank}}}" for blank in BLANKS)
            raise ValueError(f"It has {{{unknown[0]}}}, but can have only {known}. The text is its input")
        return command

    @model_validator(mode="after")
    def _speaks_something(self) -> Self:
        if self.command and not any(self.voices.values()):
            raise ValueError('Name the languages that the command speaks, as in voices = { en = "amy" }')
        return self
