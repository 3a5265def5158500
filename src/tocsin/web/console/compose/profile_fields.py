"""What the hub's profile adds to the editor, and takes from it."""

from dataclasses import replace
from typing import Any

from tocsin import cap
from tocsin.alerts.sheets.model import Sheet, Statement
from tocsin.profiles import Profile
from tocsin.profiles.elements import Subject, is_among
from tocsin.profiles.fields import Field
from tocsin.web.console.compose import labels

_LISTS = {"parameter": "parameters", "eventCode": "event_codes"}
_ELEMENTS = {
    "status": "status",
    "scope": "scope",
    "msg_type": "msgType",
    "categories": "category",
    "response_types": "responseType",
}


def choices(profile: Profile, sheet: Sheet) -> dict[str, dict[str, Any]]:
    """CAP's values that the profile permits. One that the alert has stays, or it would change unseen."""
    held = {sheet.status, sheet.scope, sheet.msg_type}
    held_by_blocks = {value for s in sheet.statements for value in (*s.categories, *s.response_types)}
    return {
        name: {
            value: label
            for value, label in options.items()
            if name not in _ELEMENTS
            or value in held | held_by_blocks
            or profile.permits(_ELEMENTS[name], value)
        }
        for name, options in labels.CHOICES.items()
    }


def takes_instruction(profile: Profile, message: cap.Alert) -> bool:
    """False if any instruction at all would be an error in this alert."""
    probe = replace(message, infos=tuple(replace(info, instruction="?") for info in message.infos))
    barring = (rule for rule in profile.rules if rule.kind == "barred" and rule.level is cap.Level.ERROR)
    found = (finding for rule in barring for finding in rule.findings(Subject.whole(profile, probe)))
    return not any(finding.path.endswith("/instruction") for finding in found)


def described(profile: Profile) -> list[dict[str, Any]]:
    return [
        field.model_dump(mode="json", exclude={"choices"})
        | {
            "list": _LISTS.get(field.store),
            "per_language": field.is_per_language,
            "choices": [c.model_dump(mode="json") | {"label": c.name, "sets": c.sets} for c in field.choices],
        }
        for field in profile.fields
    ]


def arrange(profile: Profile, sheet: Sheet) -> None:
    """Puts each field's values where its control looks. A sheet shares whatever its languages begin with."""
    for statement in sheet.statements:
        for field in profile.fields:
            if field.store in _LISTS:
                (_hand_down if field.is_per_language else _gather)(field, statement)


def _hand_down(field: Field, statement: Statement) -> None:
    written = [text for text in statement.texts if text.position is not None]
    if not field.languages or all(is_among("language", t.language, field.languages) for t in written):
        pairs = _take(field, statement)
        for text in written:
            getattr(text, _LISTS[field.store]).extend(pairs)


def _gather(field: Field, statement: Statement) -> None:
    written = [text for text in statement.texts if text.position is not None]
    if len({tuple(_values(field, text)) for text in written}) == 1:
        for text in written:
            pairs = _take(field, text)
        getattr(statement, _LISTS[field.store]).extend(pairs)


def _values(field: Field, holder: object) -> list[tuple[str, str]]:
    return [pair for pair in getattr(holder, _LISTS[field.store]) if pair[0].lower() == field.name.lower()]


def _take(field: Field, holder: object) -> list[tuple[str, str]]:
    taken, name = _values(field, holder), _LISTS[field.store]
    setattr(holder, name, [pair for pair in getattr(holder, name) if pair not in taken])
    return taken
