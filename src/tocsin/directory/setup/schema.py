"""The tables of a setup file and their keys."""

from collections.abc import Hashable
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_serializer, model_validator

from tocsin.cap import Certainty, Scope, Severity, Urgency
from tocsin.channels.base import Medium
from tocsin.directory import languages, templating
from tocsin.directory.models import ANY, BARE, Agency, fold
from tocsin.directory.setup import values
from tocsin.directory.setup.escalation import Escalation
from tocsin.directory.setup.sign_up import SignUpTable
from tocsin.directory.setup.speech import SpeechTable
from tocsin.directory.setup.values import Text, checked_by, listed, one_of

Folded = Annotated[Text, AfterValidator(fold)]
Language = Annotated[str, checked_by(languages.normalise)]
Texts = Annotated[list[Text], listed]
Addresses = Annotated[list[Annotated[str, AfterValidator(values.officer)]], listed]
LeastSeverity = Annotated[str, one_of(level for level in Severity if level.rank)]
Minutes = Annotated[int, Field(ge=1, le=24 * 60)]
PERSONAL_MEDIA = [medium.value for medium in Medium if medium not in (Medium.CAP, Medium.URL)]
Words = Annotated[str, Field(max_length=templating.MAX_CHARACTERS), checked_by(values.template)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, hide_input_in_errors=True)


class HubTable(Table):
    """None stands for a key that was left out, and so stays as it is."""

    name: Text | None = None
    url: Annotated[str, checked_by(values.base_url)] | None = None
    language: Language | None = None
    languages: Annotated[list[Language], listed] | None = None
    timezone: Annotated[str, checked_by(values.timezone)] | None = None
    country: Annotated[str, checked_by(values.country)] | None = None
    idle_minutes: Minutes | None = None
    password_days: Annotated[int, Field(ge=0, le=3650)] | None = None
    archive_after_days: Annotated[int, Field(le=36_500), AfterValidator(values.retention)] | None = None
    tile_url: Annotated[str, checked_by(values.tile_url)] | None = None
    speech: SpeechTable | None = None
    escalation: Escalation | None = None
    sign_up: SignUpTable | None = None


class Entry(Table):
    @property
    def identity(self) -> Hashable:
        """What tells this entry from the others in its table."""
        raise NotImplementedError


class Level(Table):
    """One step in a chain of approval."""

    agency: Text | None = None
    min_severity: LeastSeverity | None = None
    approvers: Annotated[list[Annotated[Text, AfterValidator(str.lower)]], listed] = []
    by_area: Texts = []

    @model_validator(mode="after")
    def _has_a_fallback(self) -> Self:
        if self.by_area and (self.approvers or not self.agency):
            raise ValueError(
                "by_area needs an agency, which answers when none below it has all the ground, "
                "and cannot go with approvers."
            )
        return self


class AgencyEntry(Entry):
    code: Text
    name: Text
    parent: Text | None = None
    senders: Texts = [ANY]
    areas: Texts = [ANY]
    events: Texts = [ANY]
    scopes: Annotated[list[Annotated[str, one_of([*Scope, ANY])]], listed] = [ANY]
    channels: Texts = [ANY]
    release: Annotated[str, one_of(Agency.Release.values)] = Agency.Release.APPROVAL.value
    officers: Addresses = []
    copies: Addresses = []
    certificates: Annotated[list[Annotated[str, AfterValidator(values.certificate)]], listed] = []
    require_signature: bool = False
    station: Annotated[str, checked_by(values.station)] = ""
    approvals: list[Level] = []
    direct_within_minutes: Annotated[int, Field(ge=0, le=24 * 60)] | None = None
    phone_approval: bool = False
    remind_minutes: Minutes = 5
    reminders: Annotated[int, Field(ge=0, le=20)] = 2

    @property
    def identity(self) -> str:
        return fold(self.code)

    @field_serializer("approvals")
    def _without_absent_keys(self, levels: list[Level]) -> list[dict[str, Any]]:
        return [level.model_dump(exclude_defaults=True) for level in levels]

    @model_validator(mode="after")
    def _can_check_signatures(self) -> Self:
        if self.require_signature and not self.certificates:
            raise ValueError("require_signature needs certificates, or every alert would be refused.")
        return self

    @model_validator(mode="after")
    def _has_one_local_level(self) -> Self:
        if sum(bool(level.by_area) for level in self.approvals) > 1:
            raise ValueError("Only one level of approvals can have by_area.")
        return self


class CategoryEntry(Entry):
    code: Text
    vocabulary: Folded = "plain"
    min_severity: LeastSeverity = ""
    min_urgency: Annotated[str, one_of(level for level in Urgency if level.rank)] = ""
    min_certainty: Annotated[str, one_of(level for level in Certainty if level.rank)] = ""
    # A category says "every event" with an empty list, but * is what people write elsewhere.
    events: Annotated[Texts, AfterValidator(lambda events: [] if ANY in events else events)] = []
    responder: bool = False
    exercises: bool = False

    @property
    def identity(self) -> str:
        return fold(self.code)


class GroupEntry(Entry):
    name: Text
    agency: Text | None = None

    @property
    def identity(self) -> str:
        return fold(self.name)


class ChannelEntry(Entry):
    """The other keys belong to the kind, which checks them."""

    model_config = ConfigDict(extra="allow")

    name: Text
    kind: Annotated[Folded, checked_by(values.channel_kind)]
    enabled: bool = True

    @property
    def identity(self) -> str:
        return fold(self.name)


class TemplateEntry(Entry):
    event: Annotated[Folded, AfterValidator(lambda event: "" if event == ANY else event)] = ""
    vocabulary: Folded = ""
    language: Language = ""
    medium: Annotated[str, one_of([*PERSONAL_MEDIA, BARE])] = ""
    text: Words = ""
    headline: Words = ""
    description: Words = ""
    instruction: Words = ""
    reviewed: bool = True
    remove: bool = False

    @property
    def identity(self) -> tuple[str, ...]:
        return self.event, self.vocabulary, self.language, self.medium

    @model_validator(mode="after")
    def _has_text(self) -> Self:
        has_parts = any(part.strip() for part in (self.headline, self.description, self.instruction))
        if self.text and has_parts:
            raise ValueError("Give one text, or any of headline, description and instruction, but not both.")
        if not self.text.strip() and not has_parts and not self.remove:
            raise ValueError(
                'The key "text" is missing or empty, as are headline, description and instruction.'
            )
        return self
