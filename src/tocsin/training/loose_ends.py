"""What still rested on a user whose authority has just shrunk. Alerts that are out are left alone."""

from collections.abc import Iterator

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import asking, chain, lifecycle, notices
from tocsin.alerts.models import Alert, State
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.models import Measure, User

_UNSUPPORTED = "It was cleared by someone who has since lost that authority. Check it, and send it on again."


def waiting_for(user: User) -> list[Alert]:
    """The alerts in review for which nobody else has been asked yet."""
    return [
        alert
        for alert in Alert.objects.filter(state=State.IN_REVIEW).select_related("agency")
        if (level := asking.waiting_level(alert))
        and {asked for line in chain.asked_so_far(alert, level) for asked in line} == {user}
    ]


def tie(user: User, waiting: list[Alert], *, actor: str) -> list[str]:
    remarks = list(_reopen(user, waiting, actor)) + list(_hold_scheduled(user, actor))
    if access.measure_on(user) != Measure.PROBATION and _end_shifts(user, actor):
        remarks.append(_("Their shifts were taken off the roster. Find someone to cover them."))
    return remarks


def _reopen(user: User, waiting: list[Alert], actor: str) -> Iterator[str]:
    for alert in Alert.objects.filter(state=State.IN_REVIEW).select_for_update():
        given = chain.approvals(alert)
        if theirs := next((decision for decision in given if decision.user == user), None):
            # Approvals count by their order, so those that followed theirs are asked for again too.
            alert.decisions.filter(pk__in=[d.pk for d in given if d.pk >= theirs.pk]).update(void=True)
            alert.version += 1
            alert.save(update_fields=["version"])
            log.record(actor, "alert.in_review", str(alert.pk), f"The approval of {user} no longer counts.")
            asking.begin(alert)
            yield _("Their approval of “%s” no longer counts. Whoever is next in line has been told.") % alert
        elif alert in waiting:
            alert.times_asked = 0
            asking.ask(alert)
            yield _("“%s” was waiting for them. Whoever is next in line has been told.") % alert


def _hold_scheduled(user: User, actor: str) -> Iterator[str]:
    for alert in Alert.objects.filter(state=State.SCHEDULED).select_for_update():
        # With no approval, it rests on whoever wrote it.
        if user in ([decision.user for decision in chain.approvals(alert)] or alert.writers.all()):
            alert.findings += [
                cap.Finding(cap.Level.ERROR, "authority-lost", "/alert", _UNSUPPORTED).as_dict()
            ]
            alert.save(update_fields=["findings"])
            lifecycle.move(alert, State.HELD, actor=actor, why=_UNSUPPORTED)
            notices.tell_officers(alert, notices.HELD, _UNSUPPORTED)
            yield _("“%s” was scheduled on their word. It is HELD until someone sends it on again.") % alert


def _end_shifts(user: User, actor: str) -> bool:
    """Otherwise pages would go to someone who can no longer answer them."""
    now = timezone.now()
    lost = user.shifts.filter(ends_at__gt=now)
    if user.measure_ends_at:
        lost = lost.filter(starts_at__lt=user.measure_ends_at)
    if count := lost.count():
        lost.filter(starts_at__gt=now).delete()
        lost.update(ends_at=now)
        log.record(actor, "shift.ended", user.actor, f"{count} in all, with their authority.")
    return bool(count)
