"""A drill's scores, from the record alone."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from statistics import fmean
from typing import NamedTuple

from django.db.models import Min
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts.models import Alert, Decision, State
from tocsin.delivery import breakdown
from tocsin.delivery.models import GONE_OUT, Dispatch
from tocsin.directory.models import Hub, User
from tocsin.drills import effectiveness, reliability
from tocsin.drills.carrying import Carrying
from tocsin.drills.effectiveness import Elements
from tocsin.drills.models import EXERCISES, Carriage, Drill, Kind, Score, Start
from tocsin.villages.models import Answer, Means


class Sheet(NamedTuple):
    scores: list[Score]
    carriages: list[Carriage]
    troubles: list[str]


def alert_of(drill: Drill) -> Alert | None:
    """The first of its incident that went out, else the latest that was begun. The desk may write its own."""
    ours = Alert.objects.filter(
        incidents=drill.incident_id or 0, msg_type=cap.MsgType.ALERT, received_at__gte=drill.begun_at
    )
    out = ours.filter(released_at__isnull=False) | ours.filter(state=State.LOGGED)
    return (
        out.order_by("released_at", "changed_at").first()
        or ours.order_by("received_at").last()
        or drill.alert
    )


def assess(drill: Drill) -> Sheet:
    """As things stand, with nothing saved."""
    alert, marker = alert_of(drill), Marker(drill)
    out_at = _out_at(drill, alert) if alert else None
    elements = effectiveness.of_message(alert.message, Hub.get().profile) if alert and out_at else frozenset()
    taken = out_at - drill.begun_at if out_at and drill.begun_at else None
    scores = [marker.score(Score.Of.HUB, drill.agency.code, drill.agency.name, taken, elements)]
    if alert is None:
        return Sheet(scores, [], [_("No alert was written.")])
    scores += (
        marker.score(Score.Of.OFFICER, user.username, str(user), taken, elements)
        for user in _officers(drill, alert)
    )
    carrying, by_device = Carrying(alert), defaultdict[str, list[float]](list)
    answers = alert.answers.select_related("village", "responder").prefetch_related("messages__delivery")
    for answer in answers.order_by("name", "pk") if drill.kind in EXERCISES else ():
        village, devices = _village(marker, answer, out_at, carrying, elements)
        scores.append(village)
        for device, is_out in devices.items():
            by_device[device].append(is_out * (village.reliability or 0))
    carriages = carrying.by_channel()
    scores += marker.devices(carriages, by_device)
    return Sheet(scores, carriages, list(_troubles(drill, alert, out_at)))


class Marker:
    """Marks against the best times of the agency's earlier drills of the same kind."""

    def __init__(self, drill: Drill) -> None:
        self.drill = drill
        earlier = Score.objects.filter(
            drill__agency=drill.agency,
            drill__kind=drill.kind,
            drill__is_synthetic=drill.is_synthetic,
            drill__begun_at__lt=drill.begun_at,
            seconds__isnull=False,
        )
        # Sending a draft is a smaller task than writing an alert, so neither sets the other's benchmark.
        hub = earlier.filter(of=Score.Of.HUB, drill__start=drill.start).aggregate(best=Min("seconds"))
        self._hub_best: float = hub["best"] or 0
        self._best = dict(earlier.filter(of=Score.Of.VILLAGE).values_list("key").annotate(Min("seconds")))

    def score(self, of: Score.Of, key: str, name: str, taken: timedelta | None, elements: Elements) -> Score:
        drill, is_village = self.drill, of == Score.Of.VILLAGE
        best = self._best.get(key, 0) if is_village else self._hub_best
        quickness = reliability.score(
            taken,
            hazard=timedelta(minutes=drill.hazard_minutes),
            longest=timedelta(minutes=drill.village_minutes if is_village else drill.hub_minutes),
            benchmark=timedelta(seconds=best),
        )
        score = self._marked(of, key, name, quickness, effectiveness.score(elements))
        score.seconds = None if taken is None else taken.total_seconds()
        score.benchmark_seconds, score.lacks = best, effectiveness.lacking(elements)
        return score

    def devices(self, carriages: list[Carriage], villages: dict[str, list[float]]) -> Iterator[Score]:
        """`villages` has, for each type, the reliability of those who were sent the alert on it."""
        for device in sorted({one.device for one in carriages}):
            theirs = [one for one in carriages if one.device == device]
            weights = [one.gone_out for one in theirs]
            carried = fmean([one.effectiveness for one in theirs], weights) if any(weights) else 0
            quickness = fmean(villages[device]) if villages.get(device) else None
            yield self._marked(Score.Of.DEVICE, device, device, quickness, carried)

    def _marked(self, of: Score.Of, key: str, name: str, quickness: float | None, carried: float) -> Score:
        figures = [carried] if quickness is None else [carried, quickness]
        return Score(
            drill=self.drill,
            of=of,
            key=key,
            name=name,
            reliability=quickness,
            effectiveness=round(carried, 4),
            passed=all(reliability.reaches(figure, self.drill.pass_mark) for figure in figures),
        )


def _out_at(drill: Drill, alert: Alert) -> datetime | None:
    """When the first channel took it. An internal test has done its part once it is logged."""
    if drill.kind == Kind.INTERNAL:
        return alert.changed_at if alert.state == State.LOGGED else None
    first: datetime | None = Dispatch.objects.filter(plan__alert=alert).aggregate(at=Min("first_at"))["at"]
    return first


def _officers(drill: Drill, alert: Alert) -> list[User]:
    """The planner wrote the scenario, but was not drilled unless nobody else sent it."""
    writers = list(alert.writers.order_by("pk"))
    senders = [user for user in writers if user != drill.planner]
    if not senders and drill.start != Start.UNATTENDED and alert.state not in (State.DRAFT, State.REJECTED):
        senders = writers
    approvals = alert.decisions.filter(kind=Decision.Kind.APPROVED, void=False).order_by("pk")
    return list(dict.fromkeys([*senders, *(approval.user for approval in approvals)]))


def _village(
    marker: Marker, answer: Answer, out_at: datetime | None, carrying: Carrying, whole: Elements
) -> tuple[Score, dict[str, bool]]:
    """With each type of device that it was sent to, and whether the message went out on it."""
    devices, seen = defaultdict[str, bool](bool), [frozenset[str]()]
    for delivery in (message.delivery for message in answer.messages.all() if not message.errand):
        load = carrying.of(delivery.channel_id, delivery.medium, delivery.variant_id)
        devices[load.device] |= delivery.status in GONE_OUT
        seen += [load.elements] if delivery.status in GONE_OUT else []
    # Only the page asks for the priority. A hazard can be named by SMS too.
    if answer.means == Means.PAGE or answer.understood_priority:
        seen.append(whole & effectiveness.ON_A_PERSONAL_PAGE)
    done_at = _done_at(marker.drill, answer)
    taken = max(done_at - out_at, timedelta()) if done_at and out_at else None
    score = marker.score(Score.Of.VILLAGE, answer.key, answer.name, taken, max(seen, key=effectiveness.score))
    score.is_misunderstood = answer.misunderstood_at is not None
    score.passed &= not score.is_misunderstood
    score.area_id, score.lat, score.lon = _area_of(answer), answer.lat, answer.lon
    return score, devices


def _done_at(drill: Drill, answer: Answer) -> datetime | None:
    """An Update during the exercise carries the answer on, and the village may answer only that."""
    name = "activated_at" if drill.kind == Kind.VILLAGE else "acknowledged_at"
    done_at: datetime | None = getattr(answer, name) or getattr(answer.newest, name)
    return done_at


def _area_of(answer: Answer) -> int | None:
    if answer.village:
        return answer.village.area_id
    places = list(answer.responder.areas.values_list("pk", flat=True)[:2]) if answer.responder else []
    return places[0] if len(places) == 1 else None


def _troubles(drill: Drill, alert: Alert, out_at: datetime | None) -> Iterator[str]:
    if out_at is None and (alert.released_at or alert.state == State.LOGGED):
        yield _("No channel took the alert.")
    elif out_at is None:
        yield _("The alert has not gone out. It is “%s”.") % alert.get_state_display().lower()
    if alert.status != drill.message.status:
        yield _("The alert's status is %(is)s, not %(meant)s.") % {
            "is": alert.status,
            "meant": drill.message.status,
        }
    if drill.kind == Kind.CLOSED and alert.scope == cap.Scope.PUBLIC:
        yield _("The exercise was to be closed, but the alert is Public.")
    for returned in alert.decisions.filter(kind=Decision.Kind.RETURNED).order_by("pk"):
        yield _("%(user)s returned it: %(reason)s") % {"user": returned.user, "reason": returned.reason}
    for (channel, cause, _is_retried), count in breakdown.of(alert).troubles:
        yield _("%(count)d not sent by %(channel)s: %(cause)s") % {
            "count": count,
            "channel": channel,
            "cause": cause,
        }
