"""A village's own plans: keeping them, and finding the right one."""

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.desk import texts
from tocsin.directory import languages
from tocsin.directory.faults import BreaksRules, Fault, blaming
from tocsin.directory.models import ANY, Hub, fold
from tocsin.errors import Problem, did_you_mean
from tocsin.formats.language_tags import closeness
from tocsin.profiles import Profile
from tocsin.readers import cells
from tocsin.tailoring.kinds import names_of_hazard
from tocsin.villages.models import Answer, ResponsePlan, Village
from tocsin.villages.told import Told

LONGEST = 1500  # Even in a script of three bytes to the letter, the personal page then stays small.


def for_answer(answer: Answer, language: str, hub: Hub) -> list[tuple[Told, ResponsePlan | None]]:
    """One for each hazard. Another language will do, but never another hazard's plan."""
    plans = list(answer.village.plans.all()) if answer.village else []
    found: dict[str, tuple[Told, ResponsePlan | None]] = {}
    for told in answer.told:
        fitting = [p for p in plans if p.hazard in told["names"]] or [p for p in plans if p.hazard == ANY]
        fitting.sort(key=lambda p: (-closeness(language, p.language), -closeness(hub.language, p.language)))
        found.setdefault(told["hazard"], (told, next(iter(fitting), None)))
    return list(found.values())


def checked(
    village: Village, hazard: str, language: str, text: str, hub: Hub
) -> tuple[ResponsePlan, list[str]]:
    """The plan, unsaved, and remarks."""
    with blaming("hazard"):
        code = _hazard(hazard, hub.profile)
    with blaming("language"):
        tag = languages.normalise(language) if language else hub.language
    if not 0 < len(text := texts.passage(text)) <= LONGEST:
        raise BreaksRules([Fault("plan", _("A plan has from 1 to %s characters.") % f"{LONGEST:,}")])
    remarks = []
    if code != ANY and code not in hub.profile.hazards:
        unknown = _("The profile has no hazard %s, so its plan is shown only for an event of just that name.")
        remarks.append(unknown % cells.quoted(hazard) + did_you_mean(code, hub.profile.hazards))
    return ResponsePlan(village=village, hazard=code, language=tag, text=text), remarks


def store(plans: list[ResponsePlan]) -> None:
    keys = ["village", "hazard", "language"]
    ResponsePlan.objects.bulk_create(
        plans, 1000, update_conflicts=True, unique_fields=keys, update_fields=["text"]
    )


@transaction.atomic
def save(
    village: Village, old: ResponsePlan | None, hazard: str, language: str, text: str, *, actor: str
) -> list[str]:
    plan, remarks = checked(village, hazard, language, text, Hub.get())
    if (
        village.plans.filter(hazard=plan.hazard, language=plan.language)
        .exclude(pk=old.pk if old else 0)
        .exists()
    ):
        raise BreaksRules([Fault("hazard", _("It has a plan for this hazard in this language already."))])
    plan.pk = old.pk if old else None
    plan.save()
    log.record(actor, "village.plan_saved", f"village:{village.code}", f"{plan.hazard}, {plan.language}")
    return remarks


@transaction.atomic
def remove(plan: ResponsePlan, *, actor: str) -> None:
    log.record(
        actor, "village.plan_removed", f"village:{plan.village.code}", f"{plan.hazard}, {plan.language}"
    )
    plan.delete()


def _hazard(text: str, profile: Profile) -> str:
    if not (name := fold(texts.line(text))):
        raise Problem(_("A plan needs a hazard, or * for any."))
    return next((code for code, one in profile.hazards.items() if name in names_of_hazard(one)), name)
