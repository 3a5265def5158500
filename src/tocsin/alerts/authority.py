"""What an agency may send."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from django.db.models import Q
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import event_codes
from tocsin.alerts.models import Alert, AlertQuerySet
from tocsin.alerts.targeting import Targeting, event_names
from tocsin.directory import access, groups, wide_codes
from tocsin.directory.access import Right
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import ANY, Agency, Group, Hub, User, fold
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.geo import relations, shapes
from tocsin.profiles import Profile

if TYPE_CHECKING:
    from tocsin.alerts.case import Case

# Nobody can trace a border exactly, so a shape may stray this far over it.
BORDER_MARGIN_KM = 2


class Forbidden(Problem):
    def __init__(self, findings: Iterable[cap.Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(" ".join(finding.message for finding in self.findings))


class Remit:
    """The ground that an agency may warn."""

    def __init__(self, agency: Agency, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._anywhere = ANY in agency.areas
        own = set() if self._anywhere else places_of(agency, gazetteer)
        self._below = gazetteer.with_descendants(own)
        self._territory = shapes.union(gazetteer.ground(own).values())

    def has_shape(self, shape: BaseGeometry) -> bool:
        return self._anywhere or not relations.strays(shape, self._territory, BORDER_MARGIN_KM)

    def has_place(self, place: int) -> bool:
        if self._anywhere or place in self._below:
            return True
        outlines = self._gazetteer.ground([place]).values()
        return bool(outlines) and all(relations.lies_in(outline, self._territory) for outline in outlines)


def permits(allowed: Iterable[str], value: str) -> bool:
    return any(entry == ANY or fold(entry) == fold(value) for entry in allowed)


def sender_of(user: User) -> str:
    """The sender that the profile makes of a login, if it makes any. The domain is the agency's own."""
    hub, agency = Hub.get(), user.agency
    named = (sender.rpartition("@")[2] for sender in agency.senders if sender != ANY)
    return hub.profile.drafts.sender_for(
        user=re.sub(r"[\s,<&@]+", ".", user.username),
        agency="-".join(agency.code.split()),
        domain=next(named, urlsplit(hub.url).hostname or ""),
    )


def overseen(agency: Agency) -> list[Agency]:
    """Itself, the agencies below it, and those whose chain of approval passes through one of these."""
    below = agency.with_those_below()
    codes = {fold(each.code) for each in below}
    approved_for = [
        other
        for other in Agency.objects.all()
        if other not in below and any(fold(level.get("agency", "")) in codes for level in other.approvals)
    ]
    return below + approved_for


def oversees(agency: Agency, alert: Alert) -> bool:
    return not {alert.agency, alert.local_authority}.isdisjoint(overseen(agency))


def visible(agency: Agency) -> AlertQuerySet:
    """The alerts that it oversees, those sent to it by name, and whatever has been made public."""
    sent_to_it = Alert.addressees.through.objects.filter(agency=agency).values("alert")
    agencies = overseen(agency)
    own = Alert.objects.filter(Q(agency__in=agencies) | Q(local_authority__in=agencies))
    return own | Alert.objects.filter(pk__in=sent_to_it) | Alert.objects.published()


def may_edit(user: User, alert: Alert) -> bool:
    return access.may(user, Right.EDIT) and oversees(user.agency, alert)


def demand_edit(user: User, alert: Alert) -> None:
    if not may_edit(user, alert):
        raise access.NotAllowed(_("Your roles do not allow this."))


def may_see(agency: Agency, alert: Alert) -> bool:
    return visible(agency).filter(pk=alert.pk).exists()


def places_of(agency: Agency, gazetteer: Gazetteer) -> set[int]:
    return wide_codes.ground_of(agency.areas, gazetteer)


def check(agency: Agency, case: "Case", originals: list[Alert]) -> None:
    faults = [
        cap.Finding(cap.Level.ERROR, f"authority-{what}", path, f"{agency.name} may not {deed}.")
        for what, path, deed in _overreach(agency, case, originals)
    ]
    if faults:
        raise Forbidden(faults)


def check_signature(agency: Agency, xml: bytes) -> list[cap.Finding]:
    """A signature that fails is a warning, unless the agency is set to require one."""
    signature = cap.verify(xml, [pem.encode() for pem in agency.certificates])
    if signature.trusted:
        return []
    cause = signature.problem or "It is not signed with one of the agency's certificates."
    if agency.require_signature:
        why = f"Alerts from {agency.name} must be signed. {cause}"
        raise Forbidden([cap.Finding(cap.Level.ERROR, "signature-required", "/alert", why)])
    if signature.signed and (agency.certificates or not signature.intact):
        return [cap.Finding(cap.Level.WARNING, "signature-unverified", "/alert/Signature", cause)]
    return []


def _overreach(agency: Agency, case: "Case", originals: list[Alert]) -> Iterator[tuple[str, str, str]]:
    message, targeting, gazetteer = case.message, case.targeting, case.gazetteer
    if not permits(agency.senders, message.sender) and not _is_a_login(agency, message.sender):
        yield "sender", "/alert/sender", f'send as "{message.sender}"'
    if not permits(agency.scopes, message.scope):
        yield "scope", "/alert/scope", f"send {message.scope} alerts"
    for group in _barred_groups(agency, case):
        path = "/alert/addresses" if case.is_private else "/alert/restriction"
        yield "group", path, f'address the group "{group}", which belongs to {group.agency}'
    for event in dict.fromkeys(_barred_events(agency, targeting)):
        yield "event", "/alert/info/event", f'warn of "{event}"'
    if trespass := _trespass(agency, targeting, gazetteer) or _coded_trespass(agency, message, gazetteer):
        yield "area", "/alert/info/area", f"warn outside its areas, as {trespass}"
    for original in originals:
        if not access.answers_for(agency, original.agency):
            yield "correction", "/alert/references", f"correct an alert of {original.agency.name}"


def _is_a_login(agency: Agency, sender: str) -> bool:
    users = User.objects.filter(agency=agency) if Hub.get().profile.drafts.sender else []
    return any(sender_of(user) == sender for user in users)


def _barred_groups(agency: Agency, case: "Case") -> Iterable[Group]:
    """A Cancel reaches nobody new, and must get out even if its group has since changed hands."""
    if not case.readership or case.is_cancel:
        return ()
    named = Group.objects.filter(pk__in=case.readership.groups)
    return named.exclude(pk__in=groups.open_to(agency)).order_by("folded")


def _barred_events(agency: Agency, targeting: Targeting) -> Iterator[str]:
    """A foreign name that no hazard has cannot be checked. It passes as the translation of one that can."""
    if ANY in agency.events:
        return
    hub, allowed = Hub.get(), set(map(fold, agency.events))
    vouching = {bulletin.levels_and_ground for bulletin in targeting.bulletins if allowed & bulletin.events}
    for bulletin in targeting.bulletins:
        is_vouched_for = bulletin.levels_and_ground in vouching or bool(
            targeting.targets and not any(bulletin.targets)
        )
        for info in bulletin.infos:
            if codes := event_codes.carried(info, hub.profile):
                yield from (c.value for c in codes if not permits_code(allowed, info, c, hub.profile))
                continue
            can_be_checked = closeness(hub.language, info.language) or hub.profile.hazard_of(info)
            if allowed.isdisjoint(event_names(info, hub.profile)) and (can_be_checked or not is_vouched_for):
                yield info.event


def permits_code(allowed: set[str], info: cap.Info, code: cap.NamedValue, profile: Profile) -> bool:
    """By the code or by its own event's name, whatever the block is called. `allowed` is folded."""
    return not allowed.isdisjoint(event_names(event_codes.alone(info, code), profile))


def _coded_trespass(agency: Agency, message: cap.Alert, gazetteer: Gazetteer) -> str:
    """Other systems act on a geocode whole, even one that means less here or yields to a shape."""
    profile = Hub.get().profile
    if ANY in agency.areas or not (profile.shape_alone or profile.wide_codes):
        return ""
    geocodes = dict.fromkeys(code for info in message.infos for area in info.areas for code in area.geocodes)
    imported, remit = gazetteer.by_codes(code for _, code in geocodes), Remit(agency, gazetteer)
    granted = wide_codes.granted(profile, agency.areas)
    for scheme, code in geocodes:
        meaning = wide_codes.of_geocode(profile, scheme, code)
        if place := imported.get((fold(scheme), fold(code))):
            is_own = remit.has_place(place)
        elif meaning and meaning.widens:
            is_own = all(map(remit.has_place, wide_codes.places(meaning)))
        else:
            is_own = meaning is None or any(one.holds(meaning) for one in granted)
        if not is_own:
            return f"{scheme} {code} is not among them"
    return ""


def _trespass(agency: Agency, targeting: Targeting, gazetteer: Gazetteer) -> str:
    remit = Remit(agency, gazetteer)
    for target in targeting.targets:
        if not all(map(remit.has_shape, target.shapes)):
            return f"a shape reaches more than {BORDER_MARGIN_KM} km beyond them"
        for place in target.places:
            if not remit.has_place(place):
                return f"{gazetteer.name(place)} is not among them"
    return ""
