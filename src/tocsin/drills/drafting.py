"""A drill's own draft, and what would keep it from going out."""

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import checks, conforming, drafts, intake, judging, review, silent_tests
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.drills.models import Drill, Kind
from tocsin.errors import Problem


def message(drill: Drill, incident: str) -> cap.Alert:
    """The scenario with its times moved to now."""
    moved = drafts.moved_to(drill.message, intake.now_in_hub_zone())
    return replace(moved, incidents=(incident,), note=f"{drill.mark.capitalize()} {incident}")


def draft(drill: Drill, incident: str) -> Alert:
    """The planner counts as one of its writers, and so cannot approve it."""
    return drafts.store(drill.planner, message(drill, incident), composed=_is_composed(drill))


def faults(drill: Drill) -> list[str]:
    """What an officer would have to mend first. Raises Problem for what no officer could."""
    now = timezone.now()
    said = conforming.conformed(message(drill, "drill"), drill.planner)
    case = Case(said, drill.agency)
    verdict = judging.judge(case, now)
    if not case.targeting.targets:
        raise Problem(_("None of its areas is known to this hub. Name the areas in which to hold it."))
    if drill.kind == Kind.PARTNER and not silent_tests.has_partner(drill.agency):
        raise Problem(_("No channel of this agency is a test partner. Turn on “Carry silent tests” for one."))
    composed = _is_composed(drill)
    findings = checks.in_console(said, composed=composed, verbatim=False)
    return review.obstacles(Alert(composed=composed), verdict, findings)


def _is_composed(drill: Drill) -> bool:
    """If not, it goes out with whatever faults it can bear, like any alert from elsewhere."""
    return not drill.is_replay and Hub.get().profile.permits("scope", drill.message.scope)
