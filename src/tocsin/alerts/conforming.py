"""Giving a new draft what the hub's profile wants of every alert."""

import itertools
from dataclasses import replace

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority, incident_names
from tocsin.alerts.models import Alert
from tocsin.directory.models import Agency, Hub, User
from tocsin.profiles import Profile

_LONGEST_EVENT = 80  # In an incident's title.


def conformed(message: cap.Alert, user: User) -> cap.Alert:
    profile = Hub.get().profile
    is_new = message.msg_type is cap.MsgType.ALERT
    needs_incident = profile.drafts.incident and not message.incidents
    return replace(
        message,
        identifier=_identifier(profile, user.agency, message),
        sender=authority.sender_of(user) or message.sender,
        codes=tuple(
            dict.fromkeys((*profile.drafts.codes, *message.codes, *_default_codes(profile, message)))
        ),
        incidents=(_incident(user, message),) if needs_incident else message.incidents,
        infos=tuple(_with_defaults(profile, info) if is_new else info for info in message.infos),
    )


def within_reach(message: cap.Alert) -> cap.Alert:
    """With the first status and scope that the profile permits, in place of any that it does not."""
    profile = Hub.get().profile
    status = next((s for s in (message.status, *cap.Status) if profile.permits("status", s)), message.status)
    if message.status is not cap.Status.ACTUAL and status is cap.Status.ACTUAL:
        status = message.status  # Practice never becomes real unasked.
    scope = next((s for s in (message.scope, *cap.Scope) if profile.permits("scope", s)), message.scope)
    restriction = message.restriction or (profile.default_group if scope is cap.Scope.RESTRICTED else "")
    return replace(message, status=status, scope=scope, restriction=restriction)


def closing_values(profile: Profile, before: cap.Info, closing: cap.Info) -> cap.Info:
    """An all-clear or a false alarm keeps the warning's choices, unless a field says what it has instead."""
    for field in profile.fields:
        kept = field.stored(profile, before) if field.choices and not field.sets_levels else []
        by_levels = [choice.value for choice in field.choices if choice.is_set_in(closing)][:1]
        closing = field.put(closing, (kept or by_levels) if field.closing is None else list(field.closing))
    return closing


def _identifier(profile: Profile, agency: Agency, message: cap.Alert) -> str:
    serials = itertools.count(Alert.objects.filter(composed=True).count() + 1)
    while True:
        made = profile.drafts.new_identifier(agency=agency.code, sent=message.sent, serial=next(serials))
        if not Alert.objects.filter(identifier=made).exists():
            return made


def _incident(user: User, message: cap.Alert) -> str:
    event = next((info.event for info in message.infos if info.event.strip()), _("Incident"))
    return incident_names.named(user, f"{event[:_LONGEST_EVENT]}, {message.sent:%Y-%m-%d %H:%M}").code


def _default_codes(profile: Profile, message: cap.Alert) -> list[str]:
    coded = (field for field in profile.fields if field.store == "code" and field.default)
    return [field.default for field in coded if not any(map(field.choice, message.codes))]


def _with_defaults(profile: Profile, info: cap.Info) -> cap.Info:
    for field in profile.fields:
        if field.is_asked(profile, info) and not field.stored(profile, info):
            # Where several choices have these levels, picking one would put words in the author's mouth.
            fitting = [choice.value for choice in field.choices if choice.is_set_in(info)]
            by_levels = fitting[0] if len(fitting) == 1 else ""
            info = field.put(info, [value] if (value := by_levels or field.default) else [])
    return info
