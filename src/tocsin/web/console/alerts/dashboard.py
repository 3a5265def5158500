"""What is in force, what waits for whom, and whether the channels work."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import alarms, asking, authority, chain, presets
from tocsin.alerts.models import Alert, AlertQuerySet, State
from tocsin.delivery import health
from tocsin.desk import dossiers
from tocsin.directory import access, users
from tocsin.directory.access import Right
from tocsin.directory.models import Area, Channel, Recipient, User
from tocsin.web.console import maps
from tocsin.web.console.alerts.common import ground_of, url_of
from tocsin.web.console.base import Request, page, requires

_SHOWN = 30


@requires(Right.VIEW)
def dashboard(request: Request) -> HttpResponse:
    prepared = presets.available(request.user.agency)[:8]
    return page(
        request,
        "alerts/dashboard.html",
        presets=prepared,
        first_steps=_first_steps(request.user),
        reports=health.reports(),
        password_is_old=users.password_is_old(request.user),
        **_desk(request.user),
    )


@requires(Right.VIEW)
def desk(request: Request) -> HttpResponse:
    return page(request, "alerts/_desk.html", **_desk(request.user))


@requires(Right.VIEW)
def channels(request: Request) -> HttpResponse:
    return page(request, "alerts/_channels.html", reports=health.reports())


@requires(Right.VIEW)
def ground(request: Request) -> JsonResponse:
    gravest_on_top = reversed(_in_force(request.user)[: 10 * _SHOWN])
    features = (feature for alert in gravest_on_top for feature in ground_of(alert, url=url_of(alert)))
    return JsonResponse(maps.collection(features) | {"live": True})


def _first_steps(user: User) -> list[tuple[str, str]]:
    """What is left to do, until the first release: a hub that only broadcasts never has recipients."""
    if not access.may(user, Right.CONFIGURE) or Alert.objects.filter(released_at__isnull=False).exists():
        return []
    steps = (
        (Area.objects.exists(), "console:areas", _("Upload the boundaries of your areas")),
        (Channel.objects.exists(), "console:channels", _("Add a channel, and send a test")),
        (Recipient.objects.exists(), "console:recipients", _("Add the people to be warned")),
        (all(chain.approvers_by_level(user.agency)), "console:users", _("Add a user who approves alerts")),
    )
    return [(route, words) for is_done, route, words in steps if not is_done]


def _desk(user: User) -> dict[str, Any]:
    ours = authority.visible(user.agency).select_related("agency")
    stuck = ours.filter(state__in=[State.HELD, State.IN_REVIEW, State.SCHEDULED])
    live = _in_force(user)
    return {
        "alarms": alarms.standing(),
        "incidents": dossiers.needing_eyes(user.agency),
        "waiting": [_waiting(alert, user) for alert in stuck.order_by("-priority", "received_at")[:_SHOWN]],
        "waiting_count": stuck.count(),
        "live": live[:_SHOWN],
        "live_count": live.count(),
        "drafts": ours.filter(state=State.DRAFT).order_by("-changed_at")[:5],
    }


def _waiting(alert: Alert, user: User) -> dict[str, Any]:
    level = asking.waiting_level(alert)
    return {
        "alert": alert,
        "asked": [person for line in chain.asked_so_far(alert, level) for person in line] if level else [],
        "is_mine": level is not None and chain.may_answer(user, alert, level),
    }


def _in_force(user: User) -> AlertQuerySet:
    warnings = authority.visible(user.agency).live().exclude(msg_type=cap.MsgType.CANCEL)
    return warnings.select_related("agency").order_by("-priority", "-released_at")
