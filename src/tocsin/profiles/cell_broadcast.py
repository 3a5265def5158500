"""A profile's `cell_broadcast.toml`: which identifier an alert goes under, and what its text holds."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from tocsin import cap
from tocsin.profiles import files
from tocsin.profiles.elements import Condition, Subject
from tocsin.profiles.files import Table, Text

if TYPE_CHECKING:
    from tocsin.profiles import Profile

Identifiers = tuple[Annotated[int, Field(ge=0, le=65534)], ...]


class MessageClass(Table):
    name: Text
    when: Condition = {}
    identifiers: (
        Identifiers  # Languages take them in turn, and share the last. With none, it is not broadcast.
    )
    alarm: bool = False  # An Update that is not of such a class goes under the class of what it corrects.

    @model_validator(mode="after")
    def _names_each_once(self) -> Self:
        if len(set(self.identifiers)) < len(self.identifiers):
            raise ValueError("identifiers: Give each only once.")
        return self


class CellBroadcast(Table):
    says: tuple[Literal["headline", "action", "area", "time"], ...] = Field(min_length=1)
    characters: int = Field(ge=60)
    languages_a_message: int = Field(ge=1, le=6)
    own_texts: tuple[Text, ...]
    exercise: MessageClass
    test: MessageClass
    classes: tuple[MessageClass, ...]

    @model_validator(mode="after")
    def _keeps_practice_apart(self) -> Self:
        practice = {*self.exercise.identifiers, *self.test.identifiers}
        for one in self.classes:
            if shared := practice.intersection(one.identifiers):
                raise ValueError(f'{min(shared)} is for practice, so "{one.name}" cannot have it.')
        return self

    def class_of(self, profile: "Profile", alert: cap.Alert) -> MessageClass | None:
        if alert.status is cap.Status.EXERCISE:
            return self.exercise
        if alert.status is not cap.Status.ACTUAL or not profile.is_for_the_public(alert):
            return self.test
        whole = Subject.whole(profile, alert)
        return next((one for one in self.classes if whole.where(one.when, {})), None)


@cache
def load(folders: tuple[Path, ...]) -> CellBroadcast:
    """Each folder's keys replace those before it, but its classes are put in front of theirs."""
    own = folders[-1] / "cell_broadcast.toml"
    if len(folders) > 1 and not own.is_file():
        return load(folders[:-1])
    given = files.read(own)
    inherited = load(folders[:-1]).model_dump() if len(folders) > 1 else {}
    if isinstance(classes := given.get("classes"), list):
        given["classes"] = [*classes, *inherited.get("classes", ())]
    return files.build(CellBroadcast, inherited | given, own)
