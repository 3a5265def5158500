"""The demo's second story: from a quake to a signed report, with simulated officers and villages."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import shapely
from django.utils import timezone

from tocsin.alerts import review
from tocsin.alerts.models import Alert, Incident, Shift
from tocsin.demo import seismograph, villagers
from tocsin.demo.plan import Villages
from tocsin.demo.villagers import Villager, press
from tocsin.desk import dossiers, drafting, reports, roster, rulings
from tocsin.desk.models import Ruling, Sighting
from tocsin.directory import setup
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Hub, Role, User
from tocsin.errors import Problem
from tocsin.field import asking, check_ins
from tocsin.field.models import Reach, Verdict
from tocsin.villages import call_log
from tocsin.villages.models import Message, Standing, Step
from tocsin.watch import polling

T = TypeVar("T")

_SOURCE = "Demo seismic feed"
_MISTAKEN, _SILENT = 6, 16  # Places in the list of villages.
_NEWEST, _FIRST = 0, -1  # Of the links on a phone.
_PATIENCE_SECONDS = 120


def play(plan: Villages, staff: list[User], phones: Path) -> None:
    print("\nMeanwhile, simulated officers and villages play the last mile, with minutes cut to seconds.\n")
    try:
        _Story(plan, staff, phones).tell()
    except (Problem, OSError) as problem:  # A visitor may well have taken a hand.
        _say(f"The story stops here. {problem}")


class _Story:
    def __init__(self, plan: Villages, staff: list[User], phones: Path) -> None:
        self._plan, self._url, gazetteer = plan, Hub.get().url, Gazetteer()
        self._monitor, self._executive, self._coordinator = (
            _holding(role, staff) for role in (Role.AUTHOR, Role.APPROVER, Role.COORDINATOR)
        )
        self._places = sorted(gazetteer.meant_by(plan.area))
        if not (outlines := list(gazetteer.ground(self._places).values())):
            raise Problem(f"The villages' area, {plan.area}, has no outline among the demo's places.")
        self._villages = villagers.settle(plan, shapely.union_all(outlines), phones)
        self._silent, self._mistaken = self._villages[_SILENT], self._villages[_MISTAKEN]
        self._awake = [one for one in self._villages if one is not self._silent]

    def tell(self) -> None:
        self._check_in()
        incident = self._quake()
        alert = self._decide(incident)
        self._answer(alert)
        self._put_right(alert)
        self._carry(alert)
        self._report_from_the_field()
        self._sign(incident)

    def _check_in(self) -> None:
        check_in = check_ins.begin(self._coordinator)

        def is_asked() -> bool:
            asking.ask_some(check_in)
            return not check_in.results.filter(village__isnull=False, probes__reach=Reach.DUE).exists()

        _until(is_asked)
        for one in self._awake:
            press(_link(one, "f"))
        check_ins.end(check_in, self._coordinator)
        lost = check_in.results.filter(village__isnull=False, verdict=Verdict.UNREACHABLE)
        names = ", ".join(result.name for result in lost)
        _say(f"A routine check-in finds that {names} does not answer.", self._url + check_in.console_path)

    def _quake(self) -> Incident:
        roster.add(self._monitor, self._monitor, Shift.Post.MONITOR, None, None)
        roster.add(self._executive, self._executive, Shift.Post.EXECUTIVE, None, None)
        feed = seismograph.Feed()
        source = f'[[sources]]\nname = "{_SOURCE}"\nkind = "usgs"\nurl = "{feed.url}"\nmin_magnitude = 6.5'
        setup.apply(source.encode(), actor="demo")
        polling.poll_now(polling.pollable())
        feed.publish(8.4, self._plan.quake, *self._plan.epicentre)
        polling.poll_now(polling.pollable())
        incident = _until(Sighting.objects.filter(origin=_SOURCE).first).incident
        _say(f"A feed reports {incident.title}. The monitor is paged.", self._url + incident.console_path)
        return incident

    def _decide(self, incident: Incident) -> Alert:
        plan, monitor, executive = self._plan, self._monitor, self._executive
        dossiers.verify(monitor, incident, "Sample seismology desk")
        rulings.ask(monitor, incident)
        rulings.record(
            executive,
            incident,
            kind=Ruling.Kind.ISSUE,
            executive=str(executive),
            message_type=plan.type,
            level=plan.level,
            places=self._places,
        )
        alert = drafting.draft(monitor, incident, plan.type)
        review.submit(alert, monitor, version=alert.version, confirmed=True)
        alert.refresh_from_db()
        review.approve(alert, executive, version=alert.version, confirmed=True)
        warned = _until(alert.answers.filter(village__isnull=False).count)
        board = f"{self._url}/console/alerts/{alert.pk}/villages/"
        _say(f"The executive decides to warn, and {warned} villages are sent the warning.", board)
        return alert

    def _answer(self, alert: Alert) -> None:
        for one in self._awake:
            truth = alert.answers.get(name=one.village)
            hazard = "cyclone" if one is self._mistaken else truth.hazard
            press(_link(one, "r", _FIRST), hazard=hazard, priority=truth.priority, report="activated")
        _say(
            f"{alert.answers.filter(standing=Standing.ACKNOWLEDGED).count()} answer, and have understood it."
        )

    def _put_right(self, alert: Alert) -> None:
        for answer in alert.answers.filter(standing=Standing.MISUNDERSTOOD):
            call_log.record(answer, self._monitor, call_log.Outcome.REACHED, whom="Their responder")
            mistake = f"{answer} takes it for a {answer.understood_hazard}."
            _say(f"{mistake} The monitor is told, rings, and puts it right.")

    def _carry(self, alert: Alert) -> None:
        answer = alert.answers.get(name=self._silent.village)

        def hurry() -> Message | None:
            """The usual pace takes eight minutes to reach a neighbour."""
            alert.answers.filter(pk=answer.pk, step__lt=Step.NEIGHBOUR).update(due_at=timezone.now())
            return answer.messages.filter(errand__isnull=False, delivery__handed_over=True).first()

        errand = _until(hurry)
        _say(f"{answer} stays silent, so {errand.carrier} is asked to carry the word.")
        press(_link(next(one for one in self._awake if one.phone == errand.address), "r"), carried="yes")
        reached = alert.answers.filter(village__isnull=False, standing=Standing.ACKNOWLEDGED).count()
        _say(f"They do, and {reached} villages have the warning.")

    def _report_from_the_field(self) -> None:
        witness = self._awake[0]
        page = _link(witness, "f").rpartition("/")[0]
        press(
            page, hazard="landslide", text="The road to the temple is blocked. We are going by the footpath."
        )
        _say(f"{witness.village} reports a landslide from its own page, which opens an incident.", page)

    def _sign(self, incident: Incident) -> None:
        signed = reports.sign(self._coordinator, incident, seen=reports.as_things_stand(incident).digest)
        _say("The coordinator signs the activation report.", f"{self._url}/console/reports/{signed.pk}/")


def _holding(role: Role, staff: list[User]) -> User:
    if user := next((one for one in staff if role in one.roles), None):
        return user
    raise Problem(f"None of the demo's staff has the role {role}.")


def _link(villager: Villager, kind: str, which: int = _NEWEST) -> str:
    return _until(lambda: villager.links(kind))[which]


def _until(look: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise Problem("What it was waiting for did not happen.")
        time.sleep(0.2)
    return found


def _say(line: str, link: str = "") -> None:
    print(f"  {timezone.localtime(timezone=Hub.get().zone):%H:%M:%S}  {line}", flush=True)
    if link:
        print(f"            {link}", flush=True)
