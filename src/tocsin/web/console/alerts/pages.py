"""An alert's own page: its review until it goes out, and its progress afterwards."""

from collections import Counter
from collections.abc import Container
from typing import Any
from urllib.parse import urlsplit
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import asking, authority, chain, countdown, drafts, follow_ups, review, timing
from tocsin.alerts.lifecycle import UNDECIDED
from tocsin.alerts.models import Alert, Content, State
from tocsin.alerts.sheets.opening import language_name
from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.channels.fields import is_web_address
from tocsin.delivery import breakdown, health, progress, tallies
from tocsin.delivery.history import UNCHANGED
from tocsin.delivery.models import Delivery, Status
from tocsin.delivery.summary import summarise
from tocsin.directory import access, stops
from tocsin.directory.access import Right
from tocsin.directory.models import Channel, Hub, User
from tocsin.operations import listing, pulse
from tocsin.tailoring import measurements
from tocsin.web.console import maps, panels
from tocsin.web.console.alerts import correcting, history
from tocsin.web.console.alerts.common import find, ground_of, practice
from tocsin.web.console.base import POST, Request, page, paged, requires
from tocsin.web.console.exports import csv_file
from tocsin.web.public.pages import CAP_TYPE


@requires(Right.VIEW)
def alert(request: Request, pk: UUID) -> HttpResponse:
    return show(request, find(request, pk))


def show(request: Request, found: Alert, *, status: int = 200, **more: object) -> HttpResponse:
    user = request.user
    is_ours = authority.oversees(user.agency, found)
    seen = authority.visible(user.agency)
    shared = {
        "alert": found,
        "message": found.message,
        "practice": practice(found),
        "said": _said(found.message),
        "statements": _statements(found),
        "stage": stage(found),
        "is_ours": is_ours,
        "history": history.of(found) if is_ours else [],
        "corrects": seen.filter(corrections=found),
        "corrections": seen.filter(corrects=found),
    }
    if found.state in UNDECIDED:
        return page(request, "alerts/review.html", status=status, **shared | _review(found, user) | more)
    following = _deliveries(found, user) | {
        "correctable": follow_ups.can_correct(user, found),
        "follow_ups": follow_ups.offered(),
        "unsent": correcting.unsent(user, found),
    }
    return page(request, "alerts/follow.html", status=status, **shared | following | more)


def _said(message: cap.Alert) -> dict[str, list[Any]]:
    """Of all its blocks, each different level, area and attachment; areas in one language only."""
    levels = {(i.urgency, i.severity, i.certainty, i.categories): i for i in reversed(message.infos)}
    language = message.infos[0].language if message.infos else ""
    areas = (area.description for info in message.infos if info.language == language for area in info.areas)
    return {
        "levels": sorted(levels.values(), key=lambda info: (-info.severity.rank, -info.urgency.rank)),
        "areas": list(dict.fromkeys(areas)),
        "resources": _resources(message),
    }


def _resources(message: cap.Alert) -> list[dict[str, Any]]:
    languages: dict[cap.Resource, set[str]] = {}
    for info in message.infos:
        for resource in info.resources:
            languages.setdefault(resource, set()).add(info.language)
    return [
        {
            "resource": resource,
            "host": urlsplit(resource.uri).hostname if is_web_address(resource.uri) else "",
            "language": language_name(*tags) if len(tags) == 1 else "",
        }
        for resource, tags in languages.items()
    ]


def _statements(found: Alert) -> list[dict[str, Any]]:
    """What is said of each area, gravest first and in one language, when the alert says several things."""
    hub, message = Hub.get(), found.message
    if found.composed and found.state in UNDECIDED:
        message = countdown.with_urgency_as_of(message, timezone.now())
    blocks = [info for info in message.infos if info.language == message.infos[0].language]
    return [
        {
            "info": info,
            "measured": measurements.labelled(info, hub.profile.hazard_of(info), hub.language, hub),
        }
        for info in sorted(blocks, key=lambda info: -timing.priority(message, info))
        if len(blocks) > 1
    ]


def stage(found: Alert) -> str:
    """Differs whenever the page would offer other steps."""
    return f"{found.state}-{found.version}-{found.decisions.count()}"


@requires(Right.VIEW)
def changed(request: Request, pk: UUID) -> HttpResponse:
    """Polled by the page, which reloads when the alert has moved on."""
    has_moved = stage(find(request, pk)) != request.GET.get("stage")
    return HttpResponse(
        status=204, headers={"HX-Redirect": request.path.removesuffix("changed/")} if has_moved else {}
    )


@requires(Right.VIEW)
def deliveries(request: Request, pk: UUID) -> HttpResponse:
    found = find(request, pk)
    return page(
        request,
        "alerts/_deliveries.html",
        alert=found,
        practice=practice(found),
        **_deliveries(found, request.user),
    )


@requires(Right.OPERATE)
def failures(request: Request, pk: UUID) -> HttpResponse:
    found = find(request, pk)
    access.demand(request.user, Right.OPERATE, found.agency)
    rows = paged(request, breakdown.failed(found))
    return page(request, "alerts/failures.html", alert=found, practice=practice(found), rows=rows)


@requires(Right.MANAGE, methods=POST)
def messages_file(request: Request, pk: UUID) -> HttpResponseBase:
    """It holds everyone's address, so it is for those who may export the recipients."""
    found = find(request, pk)
    access.demand(request.user, Right.CONFIGURE)
    log.record(request.user.actor, "alert.deliveries_exported", str(found.pk))
    return csv_file(f"deliveries-{found.pk}", listing.lines(found))


@requires(Right.VIEW)
def ground(request: Request, pk: UUID) -> JsonResponse:
    return JsonResponse(maps.collection(ground_of(find(request, pk))))


@requires(Right.VIEW)
def cap_file(request: Request, pk: UUID) -> HttpResponse:
    """What went out or, if nothing has, what came in."""
    content = Content.objects.get(alert=find(request, pk))
    if not (xml := bytes(content.signed) or bytes(content.received)):
        raise Http404
    return HttpResponse(xml, CAP_TYPE, headers={"Content-Disposition": f'attachment; filename="{pk}.xml"'})


def _review(found: Alert, user: User) -> dict[str, Any]:
    summary = summarise(
        found.message,
        found.agency,
        composed=found.composed,
        verbatim=found.verbatim,
        not_before=found.not_before,
    )
    levels = summary.verdict.levels if summary.verdict else []
    submitter = [user] if found.state in drafts.EDITABLE else []
    levels = levels or chain.for_probation(found, timezone.now(), *submitter)
    given, level = chain.approvals(found), asking.waiting_level(found)
    is_last_step = len(given) + bool(level) >= len(levels)
    candidates = (
        User.objects.filter(is_active=True).exclude(pk=user.pk) if found.agency.phone_approval else []
    )
    originals = summary.verdict.originals if summary.verdict else []
    return {
        "summary": summary,
        "given_cap": [one.channel for one in summary.prospects if not (one.shown or one.declined)],
        "unwell": _unwell(summary.messages),
        "panels": panels.drawn(found, summary, editing=False),
        "originals": [original for original in originals if authority.may_see(user.agency, original)],
        "left_behind": correcting.languages_left_behind(found.message, originals),
        "blocked": review.obstacles(found, summary.verdict, summary.findings),
        "levels": [
            {"level": each, "decision": given[n] if n < len(given) else None} for n, each in enumerate(levels)
        ],
        "asked": [person for line in chain.asked_so_far(found, level) for person in line] if level else [],
        "is_last_step": is_last_step,
        "needs_code": is_last_step and review.needs_second_factor(found, State.RELEASED),
        "lead_time_is_short": chain.lead_time_is_short(found.agency, found.message, timezone.now()),
        "deferrals": (5, 15, 30, 60, 180),
        "may_edit": authority.may_edit(user, found),
        "is_only_approver": bool(submitter) and chain.rests_on(user, found, levels),
        "may_answer": level is not None and chain.may_answer(user, found, level),
        "by_telephone": [person for person in candidates if level and chain.may_answer(person, found, level)],
        "last_decision": found.decisions.order_by("pk").last(),
    }


def _deliveries(found: Alert, user: User) -> dict[str, Any]:
    done = progress.is_done(found)
    counted = breakdown.recent(found, is_done=done)
    remarks = _remarks(found)
    told_of = {remark.address for remark in remarks}
    skips = _skips(found, told_of, is_done=done) if counted.overall.counts[Status.SKIPPED] else []
    return {
        "breakdown": counted,
        "remarks": remarks,
        "skips": skips,
        "has_missed": counted.overall.counts[Status.FAILED] or any(skip["is_miss"] for skip in skips),
        "has_no_worker": not done and bool(pulse.missing()),
        "done": done,
        "summary": {"findings": [cap.Finding.from_dict(finding) for finding in progress.findings(found)]},
        "may_operate": access.may(user, Right.OPERATE, found.agency),
    }


def _skips(found: Alert, told_of: Container[str], *, is_done: bool) -> list[dict[str, Any]]:
    """By channel and cause. One that expired in the queue is as much a miss as one that failed."""
    names, counts = dict(Channel.objects.values_list("pk", "name")), Counter[tuple[str, str]]()
    for channel, _, status, cause, count in tallies.recent(progress.plan_of(found), is_done=is_done):
        if status == Status.SKIPPED and cause and names[channel] not in told_of:
            counts[names[channel], cause] += count
    return [
        {"channel": name, "cause": cause, "count": count, "is_miss": cause not in (UNCHANGED, stops.STOPPED)}
        for (name, cause), count in counts.most_common()
    ]


def _unwell(names: Container[str]) -> list[health.Report]:
    ailing = (health.Condition.FAILING, health.Condition.UNATTENDED)
    return [one for one in health.reports() if one.channel.name in names and one.condition in ailing]


def _remarks(found: Alert) -> QuerySet[Delivery]:
    """Why a channel that serves an area passed the alert over, or what it said on taking it."""
    names = list(Channel.objects.exclude(kind="peer").values_list("name", flat=True))
    rows = Delivery.objects.filter(plan=progress.plan_of(found), address__in=names, medium=Medium.CAP)
    return rows.exclude(status__in=[Status.QUEUED, Status.FAILED]).exclude(detail="").order_by("address")
