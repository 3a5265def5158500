"""A synthetic year of drills for the trends. The times are made up, and the real formulas score them."""

from collections import defaultdict
from contextlib import suppress
from datetime import datetime, timedelta
from random import Random

from django.db import transaction
from django.utils import timezone

from tocsin import cap
from tocsin.directory.models import Group, Hub, Role, User
from tocsin.drills import effectiveness, scenarios, scheduling
from tocsin.drills.models import Carriage, Drill, Kind, Repeat, Report, Score, Stage, Start
from tocsin.drills.scoring import Marker
from tocsin.errors import Problem
from tocsin.villages import parties
from tocsin.villages.parties import Party

_DRILLS = 24
_TURNS = (Kind.CLOSED, Kind.CLOSED, Kind.INTERNAL, Kind.VILLAGE)
_DEVICES = {
    "sms": effectiveness.ON_A_PERSONAL_PAGE,
    "email": effectiveness.ON_A_PERSONAL_PAGE,
    "voice": frozenset({"description", "event", "area"}),
}
_PROBLEMS = ("The phone was flat.", "There was no signal at the school.", "The text came in two pieces.")


@transaction.atomic
def fill(warning: cap.Alert) -> None:
    """The last still awaits its summary, and a real series is planned for the weeks ahead."""
    users = list(User.objects.order_by("pk"))
    authors = [user for user in users if Role.AUTHOR in user.roles]
    coordinator = next((user for user in users if Role.COORDINATOR in user.roles), None)
    if not (authors and coordinator):
        return
    past = _Past(authors, coordinator, warning)
    morning = timezone.localtime(timezone=Hub.get().zone).replace(hour=10, minute=0, second=0, microsecond=0)
    for number in range(_DRILLS):
        past.hold(number, morning - timedelta(days=3 + 15 * (_DRILLS - 1 - number)))
    ahead = Drill(
        title="Monthly exercise",
        kind=Kind.VILLAGE,
        repeat=Repeat.MONTHLY,
        is_replay=True,
        due_at=morning + timedelta(9),
    )
    with suppress(Problem):  # The coordinator's agency may have no authority for the demo's hazard.
        scheduling.plan(coordinator, ahead, scenarios.for_drill(warning, coordinator, ahead.kind, [], ""))


class _Past:
    def __init__(self, authors: list[User], coordinator: User, warning: cap.Alert) -> None:
        self._random, self._coordinator, self._warning = Random(8), coordinator, warning
        self._agency = authors[0].agency
        self._officers = list(self._agency.users.exclude(pk=coordinator.pk).order_by("pk")) or authors
        self._group = Group.objects.values_list("name", flat=True).first() or "Responders"
        # Each one's usual minutes at the start of the year.
        self._paces = {party: self._random.uniform(5, 22) for party in parties.every()}

    def hold(self, number: int, at: datetime) -> None:
        kind, is_last = _TURNS[number % len(_TURNS)], number == _DRILLS - 1
        group = self._group if kind == Kind.CLOSED else ""
        scenario = scenarios.for_drill(self._warning, self._officers[0], kind, [], group)
        drill = Drill.objects.create(
            agency=self._agency,
            planner=self._coordinator,
            title=f"Synthetic drill {number + 1}",
            kind=kind,
            start=Start.DRAFT if kind == Kind.INTERNAL else Start.BULLETIN,
            scenario=cap.to_json(scenario),
            is_synthetic=True,
            due_at=at,
            starts_at=at,
            begun_at=at,
            ended_at=at + timedelta(minutes=90),
            stage=Stage.SCORED if is_last else Stage.SIGNED,
            signed_by=None if is_last else self._coordinator,
            signed_at=None if is_last else at + timedelta(days=4),
            recommendations="" if is_last else "Visit the slowest villages, and check their phones.",
        )
        marker, skill = Marker(drill), 1 - 0.55 * number / _DRILLS
        whole = effectiveness.of_message(scenario, Hub.get().profile) | {"incidents"}
        elements = whole - {"certainty"} if self._random.random() < skill - 0.5 else whole
        taken = timedelta(
            minutes=(7 if kind == Kind.INTERNAL else 19) * skill * self._random.uniform(0.8, 1.6)
        )
        officer = self._officers[number // 2 % len(self._officers)]
        scores = [
            marker.score(Score.Of.HUB, self._agency.code, self._agency.name, taken, elements),
            marker.score(Score.Of.OFFICER, officer.username, str(officer), taken, elements),
        ]
        Score.objects.bulk_create(scores + ([] if kind == Kind.INTERNAL else self._villages(marker, skill)))
        if not is_last:
            name, outcome = str(self._coordinator), Report.Outcome.WELL
            drill.reports.create(
                kind=Report.Kind.HEAD_END, name=name, outcome=outcome, filed_at=drill.ended_at
            )

    def _villages(self, marker: Marker, skill: float) -> list[Score]:
        random, scores, by_device = self._random, [], defaultdict[str, list[float]](list)
        for position, (party, pace) in enumerate(self._paces.items()):
            device = list(_DEVICES)[position % len(_DEVICES)]
            is_silent = random.random() < skill * pace / 150
            taken = None if is_silent else timedelta(minutes=pace * skill * random.lognormvariate(0, 0.4))
            score = marker.score(Score.Of.VILLAGE, party.key, party.name, taken, _DEVICES[device])
            score.area, (score.lat, score.lon) = next(iter(party.places), None), party.position
            scores.append(score)
            by_device[device].append(score.reliability or 0)
            self._report(marker.drill, party, is_silent)
        carriages = Carriage.objects.bulk_create(
            Carriage(
                drill=marker.drill,
                channel=device,
                device=device,
                messages=len(theirs),
                gone_out=len(theirs),
                effectiveness=effectiveness.score(_DEVICES[device]),
                lacks=effectiveness.lacking(_DEVICES[device]),
                sample="Synthetic: nothing was sent.",
            )
            for device, theirs in by_device.items()
        )
        return [*scores, *marker.devices(carriages, by_device)]

    def _report(self, drill: Drill, party: Party, is_silent: bool) -> None:
        report = Report(drill=drill, kind=Report.Kind.RECEPTION, name=party.name, is_sent=True)
        if self._random.random() < 0.7:
            report.filed_at = drill.ended_at
            report.outcome = Report.Outcome.FAULTY if is_silent else Report.Outcome.WELL
            report.problems = self._random.choice(_PROBLEMS) if is_silent else ""
        report.save()
