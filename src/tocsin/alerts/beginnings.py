"""The ways in which a draft begins: from a type of message, another alert, or someone else's words."""

from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import attachments, drafts
from tocsin.alerts.models import Alert
from tocsin.alerts.sheets import values
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem
from tocsin.profiles import Profile
from tocsin.profiles.hazards import Hazard, MessageType

_BLANK_LIFE = timedelta(hours=6)


def message_type(profile: Profile, code: str) -> tuple[Hazard, MessageType]:
    for hazard in profile.hazards.values():
        for kind in hazard.message_types:
            if kind.code == code:
                return hazard, kind
    raise Problem(_("There is no such type of message."))


def prepared_words(kind: MessageType, language: str) -> dict[str, str]:
    prepared = kind.text_in(language)
    return (
        prepared.model_dump(include={"event", "headline", "description", "instruction"}) if prepared else {}
    )


def from_nothing(user: User) -> Alert:
    return drafts.create(user, of_nothing(user))


def of_nothing(user: User) -> cap.Alert:
    message = drafts.blank(user.agency)
    return replace(message, infos=(_empty_block(user, message),))


def from_type(user: User, code: str) -> Alert:
    return drafts.create(user, of_type(user, code))


def of_type(user: User, code: str) -> cap.Alert:
    hub, message = Hub.get(), drafts.blank(user.agency)
    hazard, kind = message_type(hub.profile, code)
    block = replace(
        _empty_block(user, message),
        categories=(hazard.category,),
        **kind.defaults,
        expires=message.sent + timedelta(hours=kind.hours),
    )
    languages = [language for language in hub.all_languages if kind.text_in(language)] or ["en"]
    infos = [replace(block, language=tag, **prepared_words(kind, tag)) for tag in languages]  # type: ignore[arg-type]
    return replace(message, infos=tuple(infos))


@transaction.atomic
def from_message(user: User, message: cap.Alert) -> Alert:
    """A copy of an alert, or a use of a preset."""
    alert = drafts.create(user, drafts.afresh(message, user.agency))
    drafts.save(alert, user, attachments.adopted(alert), version=alert.version)
    return alert


def from_words(user: User, **words: str) -> Alert:
    """Someone else's plain text, which can never be edited."""
    return drafts.create(user, of_words(user, **words), verbatim=True)


def of_words(user: User, *, source: str, language: str, event: str, headline: str, text: str) -> cap.Alert:
    message = drafts.blank(user.agency)
    block = replace(
        _empty_block(user, message),
        language=language,
        sender_name=values.printable(source),
        event=values.printable(event),
        headline=values.printable(headline),
        description=values.printable(text.replace("\r\n", "\n")),
    )
    return replace(message, source=source, infos=(_as_relayed(block),))


def _as_relayed(block: cap.Info) -> cap.Info:
    """A profile may have one event for all that is relayed. What it is about then leads as the headline."""
    profile = Hub.get().profile
    if not profile.drafts.relayed_type:
        return block
    hazard, kind = message_type(profile, profile.drafts.relayed_type)
    return replace(
        block,
        categories=(hazard.category,),
        event=(kind.text_in(block.language) or kind.texts["en"]).event,
        event_codes=kind.event_codes,
        headline=block.headline or block.event,
    )


def _empty_block(user: User, message: cap.Alert) -> cap.Info:
    return cap.Info(
        language=Hub.get().all_languages[0],
        categories=(cap.Category.OTHER,),
        event="",
        urgency=cap.Urgency.UNKNOWN,
        severity=cap.Severity.UNKNOWN,
        certainty=cap.Certainty.UNKNOWN,
        expires=message.sent + _BLANK_LIFE,
        sender_name=user.agency.name,
    )
