"""The message that a drill sends: from a type, a preset or a real alert, and never passing for real."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import beginnings, drafts
from tocsin.desk.drafting import areas_named
from tocsin.directory.models import Hub, User
from tocsin.drills.models import EXERCISES, ON_THE_AIR, Kind
from tocsin.errors import Problem
from tocsin.profiles import Profile, blanks, required_tests

_INTERNAL = "Internal test"


def kinds(profile: Profile) -> list[Kind]:
    required = required_tests.of(profile)
    return [kind for kind in Kind if kind not in ON_THE_AIR or kind in required]


def required(user: User, kind: str) -> cap.Alert:
    """A weekly or monthly test, as the profile words it."""
    profile = Hub.get().profile
    test = required_tests.of(profile)[kind]
    message = beginnings.of_type(user, test.type)
    return replace(message, infos=tuple(test.applied(profile, info) for info in message.infos))


def of_type(user: User, code: str) -> cap.Alert:
    message, profile = beginnings.of_type(user, code), Hub.get().profile
    return replace(message, infos=tuple(blanks.filled(profile, info) for info in message.infos))


def replayed(xml: bytes) -> cap.Alert:
    message = Hub.get().profile.read(xml).alert
    if not message.infos or message.msg_type not in (cap.MsgType.ALERT, cap.MsgType.UPDATE):
        raise Problem(
            _("This file holds no warning to replay. Choose an Alert or an Update with an info block.")
        )
    # Its issuer should get no calls about our drill, and a planner cannot mend an end that is mistaken.
    infos = (
        replace(
            info, contact="", expires=info.expires if (info.expires or message.sent) > message.sent else None
        )
        for info in message.infos
    )
    return replace(message, infos=tuple(infos))


def for_drill(message: cap.Alert, user: User, kind: str, areas: Sequence[int], group: str) -> cap.Alert:
    """As a new alert of the user's agency. `areas`, if any, take the place of its own."""
    # A recording or a page of the real alert would not say that this is practice.
    infos = tuple(
        replace(
            info,
            resources=(),
            web="",
            sender_name=user.agency.name,
            areas=areas_named(areas, info.language) or info.areas,
        )
        for info in message.infos
    )
    open_to_all = replace(
        message, infos=infos, scope=cap.Scope.PUBLIC, restriction="", addresses=(), source="", note=""
    )
    message = drafts.afresh(replace(open_to_all, status=cap.Status.ACTUAL), user.agency)
    if kind in ON_THE_AIR:
        return message
    message = replace(message, status=cap.Status.EXERCISE if kind in EXERCISES else cap.Status.TEST)
    # Partners carry only a Public test, and no test reaches the public, whatever scopes the profile bars.
    if kind == Kind.PARTNER:
        return replace(message, scope=cap.Scope.PUBLIC, restriction="")
    if kind == Kind.INTERNAL or group:
        restriction = _INTERNAL if kind == Kind.INTERNAL else group
        return replace(message, scope=cap.Scope.RESTRICTED, restriction=restriction)
    return message
