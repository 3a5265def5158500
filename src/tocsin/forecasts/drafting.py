"""From an assessment to the one draft that carries every area's warning."""

from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import conforming, drafts, follow_ups, targeting, timing
from tocsin.alerts.models import Alert
from tocsin.audit import log
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem
from tocsin.forecasts import blocks
from tocsin.forecasts.assessment import Assessment
from tocsin.forecasts.models import Upload

_EXERCISE_NOTE = "Exercise drafted from a forecast."


def updatable(user: User, upload: Upload) -> list[Alert]:
    """The alerts in force about the same hazard that the user may correct, newest first."""
    profile, hazard = Hub.get().profile, upload.measures.hazard
    live = Alert.objects.live().filter(agency__in=user.agency.with_those_below()).order_by("-released_at")
    return [
        alert
        for alert in live
        if follow_ups.can_correct(user, alert)
        and any(profile.hazard_of(info) == hazard for info in alert.message.infos)
    ]


@transaction.atomic
def new_alert(user: User, assessment: Assessment, *, is_exercise: bool, skip_faults: bool = False) -> Alert:
    message = drafts.blank(user.agency)
    if is_exercise:
        message = replace(message, status=cap.Status.EXERCISE, note=_EXERCISE_NOTE)
    _check(assessment.upload, message, skip_faults)
    if not (infos := blocks.warnings(assessment, Hub.get())):
        raise Problem(_("No area is to be warned, so there is nothing to draft."))
    return _recorded(user, assessment, drafts.create(user, replace(message, infos=tuple(infos))))


@transaction.atomic
def update(
    user: User, assessment: Assessment, earlier: Alert, *, clear: bool = False, skip_faults: bool = False
) -> Alert:
    """An Update ends the earlier alert whole, so it repeats whatever the forecast does not replace.

    With `clear`, areas that were warned and that the forecast puts below every threshold get the all-clear.
    """
    _check(assessment.upload, earlier.message, skip_faults)
    hub = Hub.get()
    before = _Earlier(earlier.message, assessment, hub)
    infos = [before.continued(info) for info in blocks.warnings(assessment, hub)]
    replaced = {outlook.area for outlook in assessment.warned}
    for outlook in assessment.outlooks if clear else ():
        is_over = outlook.is_below and not outlook.is_left_out and outlook.area in before.warned
        if is_over and (ending := blocks.all_clear(assessment, outlook, hub)):
            infos += (conforming.closing_values(hub.profile, info, info) for info in ending)
            replaced.add(outlook.area)
    if not infos:
        raise Problem(_("No area is to be warned or cleared, so there is nothing to draft."))
    (alert,) = follow_ups.begin(user, [earlier], follow_ups.Kind.UPDATE)
    message = replace(alert.message, infos=(*infos, *before.without(replaced)))
    drafts.save(alert, user, message, version=alert.version)
    return _recorded(user, assessment, alert)


class _Earlier:
    """The unexpired blocks of the alert that is being updated."""

    def __init__(self, message: cap.Alert, assessment: Assessment, hub: Hub) -> None:
        self._gazetteer = assessment.atlas.gazetteer
        bulletins = targeting.resolve(message, self._gazetteer, hub.profile).bulletins
        self._blocks = [
            (info, bulletin.targets)
            for bulletin in bulletins
            for info in bulletin.infos
            if timing.expiry(message, info) > assessment.now
        ]
        self._hazard, self._profile = assessment.upload.measures.hazard, hub.profile
        self.warned = {
            place
            for info, targets in self._blocks
            if self._is_same_hazard(info) and cap.ResponseType.ALL_CLEAR not in info.response_types
            for target in targets
            for place in target.places
        }

    def continued(self, info: cap.Info) -> cap.Info:
        """It asks for the outlets that the earlier warning did, or an Update would take it off the air."""
        profile = self._profile
        kind = profile.message_type_of(info)
        like = next((one for one, _targets in self._blocks if profile.message_type_of(one) == kind), None)
        asking = {name for outlet in profile.outlets.values() for name in outlet.fields}
        for field in profile.fields:
            if field.choices and (field.name in asking or field.default) and field.is_asked(profile, info):
                usual = [field.default] if field.default else []
                info = field.put(info, field.stored(profile, like) if like else usual)
        return info

    def without(self, replaced: set[int]) -> list[cap.Info]:
        covered, kept = self._gazetteer.with_descendants(replaced), []
        for info, targets in self._blocks:
            gone = {n for n, t in enumerate(targets) if t and not t.shapes and t.places <= covered}
            if not gone or not self._is_same_hazard(info):
                kept.append(info)
            elif len(gone) < len(targets):
                kept.append(replace(info, areas=tuple(a for n, a in enumerate(info.areas) if n not in gone)))
        return kept

    def _is_same_hazard(self, info: cap.Info) -> bool:
        """A block that names no known hazard is taken for a translation."""
        return self._profile.hazard_of(info) in (self._hazard, None)


def _check(upload: Upload, message: cap.Alert, skip_faults: bool) -> None:
    if upload.is_practice and message.status is cap.Status.ACTUAL:
        raise Problem(_("The bulletin is a test or an exercise, so it cannot become a real warning."))
    if upload.faults and not skip_faults:
        raise Problem(
            _("Some rows could not be used. Upload a mended file, or choose to go on without them.")
        )


def _recorded(user: User, assessment: Assessment, alert: Alert) -> Alert:
    upload, choices, placement = assessment.upload, assessment.choices, assessment.placement
    starts = ", ".join(f"{level} {start:g}" for level, start in choices.thresholds.severity.items())
    left_out = sum(outlook.is_left_out for outlook in assessment.outlooks)
    detail = (
        f"From {upload.name}, with {starts} {upload.measures.magnitude.unit}. "
        f"Areas warned: {len(assessment.warned)}; left out: {left_out}. "
        f"Points beyond {choices.within_km:g} km: {len(placement.too_far)}; bad rows: {len(upload.faults)}."
    )
    log.record(user.actor, "forecast.drafted", str(alert.pk), detail)
    return alert
