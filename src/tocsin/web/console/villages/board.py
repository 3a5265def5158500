"""The live map and list of an alert's villages, and the call list."""

from typing import Any
from uuid import UUID

from django.db.models import Case, Exists, OuterRef, Prefetch, When
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from tocsin.alerts import authority
from tocsin.alerts.models import Alert
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.villages import calls, pacing, parties, understanding
from tocsin.villages.models import Answer, Event, Standing
from tocsin.web.console.alerts.common import ground_of, practice
from tocsin.web.console.base import Request, page, paged, requires
from tocsin.web.console.villages import tallies

_MOST_CALLS_SHOWN = 50
_PRESSING_FIRST = Case(*(When(standing=one, then=rank) for rank, one in enumerate(Standing)))


def find(request: Request, pk: UUID) -> Alert:
    """Who answered is for the alert's own agency and those over it, even if the alert is public."""
    return get_object_or_404(Alert.objects.filter(agency__in=authority.overseen(request.user.agency)), pk=pk)


@requires(Right.VIEW)
def overview(request: Request) -> HttpResponse:
    # Asked for at once, the database would walk every alert there has been.
    live, owed = Alert.objects.live(), calls.listed(Answer.objects.all()).order_by()
    wanted = {*live.values_list("pk", flat=True), *owed.values_list("alert", flat=True).distinct()}
    ours = Alert.objects.filter(pk__in=wanted, agency__in=authority.overseen(request.user.agency))
    has_answers = Exists(Answer.objects.filter(alert=OuterRef("pk")))
    alerts = ours.filter(has_answers).order_by("-priority", "-released_at")
    return page(request, "villages/overview.html", rows=[(alert, tallies.of(alert)) for alert in alerts])


@requires(Right.VIEW)
def board(request: Request, pk: UUID) -> HttpResponse:
    """It asks for itself every few seconds, and takes the parts that change."""
    alert = find(request, pk)
    answers, chosen = alert.answers.all(), request.GET.get("standing", "")
    shown = answers.filter(standing=chosen) if chosen in Standing.values else answers
    steps = Prefetch("events", Event.objects.filter(kind=Event.Kind.CHASED), to_attr="steps")
    rows = paged(
        request, shown.order_by("-needs_help", _PRESSING_FIRST, "name", "pk").prefetch_related(steps)
    )
    hub, is_live = Hub.get(), Alert.objects.live().filter(pk=pk).exists()
    return page(
        request,
        "villages/_live.html" if "HX-Request" in request.headers else "villages/board.html",
        alert=alert,
        practice=practice(alert),
        is_live=is_live,
        sequels=authority.visible(request.user.agency).filter(corrects=alert, released_at__isnull=False),
        tally=tallies.of(alert),
        chosen=chosen,
        rows=rows,
        lines=[(one, pacing.next_step(one, hub) if is_live and one.due_at else None) for one in rows],
        to_call=_call_list(alert, with_numbers=access.may(request.user, Right.OPERATE)),
        unmapped=answers.filter(lat=None).count(),
    )


@requires(Right.VIEW)
def points(request: Request, pk: UUID) -> HttpResponse:
    alert = find(request, pk)
    villages = [
        {
            "at": [answer.lat, answer.lon],
            "name": f"{answer.name}: {answer.get_standing_display()}",
            "standing": answer.standing,
            "url": reverse("console:answer", args=[pk, answer.pk]),
        }
        for answer in alert.answers.exclude(lat=None).only("alert", "name", "lat", "lon", "standing")
    ]
    return JsonResponse({"villages": villages, "ground": ground_of(alert) if "ground" in request.GET else []})


def _call_list(alert: Alert, *, with_numbers: bool) -> list[dict[str, Any]]:
    logged = Prefetch("events", Event.objects.filter(kind=Event.Kind.CALLED), to_attr="calls")
    waiting = list(calls.listed(alert.answers.all()).prefetch_related(logged)[:_MOST_CALLS_SHOWN])
    found = parties.of_answers(waiting)
    return [
        {
            "answer": answer,
            "numbers": calls.numbers(found[answer.key]) if with_numbers else [],
            "understood": understanding.described(
                answer, answer.understood_hazard, answer.understood_priority
            ),
        }
        for answer in waiting
    ]
