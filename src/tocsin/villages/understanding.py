"""Asking which hazard and priority a village has understood, and judging what it says."""

from django.utils.translation import gettext as _

from tocsin.directory.models import Hub, fold
from tocsin.profiles import Profile, priorities
from tocsin.tailoring import languages, leads
from tocsin.villages.models import Answer
from tocsin.villages.told import Told

UNSURE = "?"
# Their plans differ most: one sends people uphill, and another indoors.
_EASILY_MISTAKEN = ("tsunami", "cyclone", "flood", "landslide", "earthquake")
_DECOYS = 4


def hazards(answer: Answer, language: str, hub: Hub) -> dict[str, str]:
    """The choices and their labels, in an order that gives nothing away."""
    if _is_relayed(answer, hub.profile):
        return {}
    known = hub.profile.hazards
    right = {one["hazard"]: name_of(one, answer, language, hub) for one in answer.told}
    planned = answer.village.plans.values_list("hazard", flat=True) if answer.village else ()
    others = [code for code in dict.fromkeys([*planned, *_EASILY_MISTAKEN, *known]) if code in known]
    # Someone who takes a flash flood for a flood has not misunderstood.
    unlike = [code for code in others if not any(code in one or one in code for one in right)]
    choices = right | {code: known[code].name_in(language) for code in unlike[:_DECOYS]}
    return dict(sorted(choices.items(), key=lambda choice: fold(choice[1])))


def levels(answer: Answer, language: str, hub: Hub) -> dict[str, str]:
    scale = priorities.scale(hub.profile) if answer.priority else []
    return {priority: priorities.said(hub.profile, priority, language) for priority in scale}


def name_of(told: Told, answer: Answer, language: str, hub: Hub) -> str:
    """As the message called it."""
    hazard, infos = hub.profile.hazards.get(told["hazard"]), answer.alert.message.infos
    if blocks := [infos[position] for position in told["blocks"]]:
        return leads.hazard_said(hazard, languages.choose(blocks, language, hub), language)
    return hazard.name_in(language) if hazard else told["event"]


def is_right(answer: Answer, hazard: str, priority: str) -> bool:
    """Of two hazards, either will do, at its own highest priority."""
    meant = next((one for one in answer.told if not hazard or one["hazard"] == hazard), None)
    return meant is not None and priority in ("", meant["priority"] or priority)


def is_whole(answer: Answer, hazard: str, priority: str) -> bool:
    """Whether it answers all that they had got wrong."""
    hazard_was_right = is_right(answer, answer.understood_hazard, "")
    priority_was_right = is_right(answer, hazard, answer.understood_priority)
    return bool((hazard or hazard_was_right) and (priority or priority_was_right))


def described(answer: Answer, hazard: str, priority: str) -> str:
    """For officers."""
    names = {code: one.name for code, one in Hub.get().profile.hazards.items()}
    names |= {one["hazard"]: one["event"] for one in answer.told} | {UNSURE: _("hazard not known")}
    level = _("priority not known") if priority == UNSURE else priority
    return ", ".join(filter(None, (names.get(hazard, hazard), level)))


def _is_relayed(answer: Answer, profile: Profile) -> bool:
    """Another authority's warning is labelled as such, and only its text names the hazard."""
    hazard = profile.hazards.get(answer.hazard)
    return bool(hazard and hazard.message_type(profile.drafts.relayed_type))
