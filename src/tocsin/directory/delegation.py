"""Changing agencies from the console, where nobody may hand out more than they were given."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.cap import Severity
from tocsin.directory import access, setup, wide_codes
from tocsin.directory.access import Right
from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import ANY, Agency, User, fold
from tocsin.directory.setup.schema import AgencyEntry
from tocsin.errors import some_of

LIMITS = ("senders", "areas", "events", "scopes", "channels")
RELEASE_RULES = ("release", "approvals", "direct_within_minutes", "phone_approval")
_SETUP_FILE_ONLY = {"certificates", "require_signature"}  # Certificates are files on the server.

Rules = Mapping[str, Any]


def keys_of(agency: Agency) -> dict[str, Any]:
    """The agency as an entry of the setup file, without the keys that only the file can set."""
    keys = {key: getattr(agency, key) for key in AgencyEntry.model_fields if key not in _SETUP_FILE_ONLY}
    return keys | {"parent": agency.parent.code if agency.parent else None}


def fixed_keys(user: User, agency: Agency | None) -> set[str]:
    """What the user cannot change. None stands for an agency that is being added."""
    if agency != user.agency:
        return {"code"} if agency else set()
    return {"code", "parent", *(("name", *LIMITS, *RELEASE_RULES) if user.agency.parent_id else ())}


def inherited(parent: Agency) -> dict[str, Any]:
    """What a new agency starts with."""
    return {"parent": parent.code} | {key: getattr(parent, key) for key in (*LIMITS, *RELEASE_RULES)}


@transaction.atomic
def save(user: User, agency: Agency | None, changes: Mapping[str, Any]) -> list[str]:
    """Changes an agency, or adds one. Returns remarks."""
    access.demand(user, Right.MANAGE, agency)
    if changes.keys() & {*_SETUP_FILE_ONLY, *fixed_keys(user, agency)}:
        raise access.NotAllowed(_("That is set by the agency above, or in the setup file."))
    before = keys_of(agency) if agency else None
    checked = setup.entry("agencies", (before or inherited(user.agency)) | dict(changes))
    checked.kept = _SETUP_FILE_ONLY
    [entry] = checked.agencies.values()
    if agency is None:
        setup.refuse_taken("code", entry.code, Agency.objects.values_list("code", flat=True))
    if agency != user.agency and (faults := list(_overreach(user.agency, before, entry.model_dump()))):
        raise BreaksRules(faults)
    return setup.store(checked, actor=user.actor)


def _overreach(own: Agency, before: Rules | None, wanted: Rules) -> Iterator[Fault]:
    """What the agency already has was given by someone who could, and may stay."""
    if fold(wanted["parent"] or "") not in _codes_from(own):
        yield Fault("parent", _("Choose %s or an agency below it.") % own)
    for key in LIMITS:
        held = [*getattr(own, key), *(before[key] if before else ())]
        if extra := (_areas_beyond if key == "areas" else _beyond)(held, wanted[key]):
            cause = _("%(agency)s cannot give what it does not have: %(extra)s.")
            yield Fault(key, cause % {"agency": own, "extra": some_of(extra)})
    # Otherwise a new agency below would be a way round the rules that were set for one's own.
    if own.parent_id:
        eased = _eased(own, keys_of(own), wanted)
        for key in eased & _eased(own, before, wanted) if before else eased:
            yield Fault(key, _("An agency below cannot release more freely than %s does.") % own)


def _beyond(held: list[str], wanted: list[str]) -> list[str]:
    return [] if ANY in held else [value for value in wanted if fold(value) not in map(fold, held)]


def _areas_beyond(held: list[str], wanted: list[str]) -> list[str]:
    gazetteer = Gazetteer()
    inside = gazetteer.with_descendants(wide_codes.ground_of(held, gazetteer))
    meant = {code: gazetteer.meant_by(code) for code in _beyond(held, wanted)}
    return [code for code, places in meant.items() if not places or not places <= inside]


def _eased(own: Agency, rules: Rules, wanted: Rules) -> set[str]:
    """The keys in which `wanted` lets an alert out more easily than `rules` do."""
    if rules["release"] == Agency.Release.DIRECT:
        return set()
    if wanted["release"] == Agency.Release.DIRECT:
        return {"release"}
    limit, wanted_limit = rules["direct_within_minutes"], wanted["direct_within_minutes"]
    tests = {
        "direct_within_minutes": wanted_limit is not None and (limit is None or wanted_limit > limit),
        "phone_approval": wanted["phone_approval"] and not rules["phone_approval"],
        "approvals": any(not _checks(own, rules, s) <= _checks(own, wanted, s) for s in Severity),
    }
    return {key for key, is_eased in tests.items() if is_eased}


def _checks(own: Agency, rules: Rules, severity: Severity) -> set[tuple[str, ...]]:
    """The levels outside `own` that an alert must pass, with () for "some approval is needed"."""
    inside = {"", *_codes_from(own)}
    levels = [level for level in rules["approvals"] or [{}] if severity.reaches(level.get("min_severity"))]
    named = {
        (fold(level.get("agency", "")), *sorted(level.get("approvers", ())), "", *level.get("by_area", ()))
        for level in levels
    }
    return {(), *(level for level in named if level[0] not in inside)} if levels else set()


def _codes_from(agency: Agency) -> set[str]:
    return {fold(each.code) for each in agency.with_those_below()}
