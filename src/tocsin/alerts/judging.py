"""What is to become of an alert. Intake, approval and preview all ask here; nothing is written."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from tocsin import cap
from tocsin.alerts import authority, chain, corrections, scope, targeting, timing
from tocsin.alerts.models import Alert, State
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Hub

_DELIVERED_STATUSES = {cap.Status.ACTUAL, cap.Status.EXERCISE}
_REPLIES = {cap.MsgType.ACK, cap.MsgType.ERROR}


class Case:
    """A message set against the directory. With no agency, no authority is checked."""

    def __init__(self, message: cap.Alert, agency: Agency | None) -> None:
        self.message = message
        self.agency = agency
        self.hub = Hub.get()
        self.gazetteer = Gazetteer()
        self.targeting = targeting.resolve(message, self.gazetteer, self.hub.profile)
        self.readership = scope.readership_of(message, self.hub)

    @property
    def is_cancel(self) -> bool:
        return self.message.msg_type is cap.MsgType.CANCEL

    @property
    def is_private(self) -> bool:
        return self.message.scope is cap.Scope.PRIVATE

    @cached_property
    def has_audience(self) -> bool:
        """Whether it says by itself whom it is for."""
        if self.readership is not None and not self.readership:
            return False
        return self.is_private or bool(self.targeting.targets)


@dataclass
class Verdict:
    state: State
    findings: list[cap.Finding]
    gaps: list[cap.Finding]  # Why some or all will go unwarned. Officers are told.
    originals: list[Alert]
    overtaken_by: list[Alert]
    priority: int
    expires_at: datetime
    levels: list[chain.Level]  # The approvals that it needs.
    cleared: bool  # It has them all.
    release_at: datetime | None = None


def judge(case: Case, now: datetime, *, approvals: float = 0, not_before: datetime | None = None) -> Verdict:
    """Raises Forbidden for what lies outside the agency's authority."""
    message = case.message
    originals = corrections.originals(message)
    if case.agency:
        authority.check(case.agency, message, case.targeting, originals, case.gazetteer)
    lineage = corrections.lineage(originals)
    levels = chain.required(case.agency, message, originals, now) if case.agency else []
    verdict = Verdict(
        levels=levels,
        cleared=approvals >= len(levels),
        release_at=_release_time(case, now, not_before),
        state=State.RELEASED,
        findings=[*case.targeting.findings, *_correction_findings(case, originals)],
        gaps=[],
        originals=originals,
        overtaken_by=corrections.arrived_first(message, case.agency),
        # A correction is as urgent as what it corrects.
        priority=max([timing.top_priority(message), *(alert.priority for alert in lineage)]),
        # While people believe a warning they must hear that it is off, whatever times the Cancel carries.
        expires_at=max([timing.last_expiry(message), *(a.expires_at for a in lineage if case.is_cancel)]),
    )
    verdict.state = _state(case, verdict, now, follows_a_release=bool(lineage))
    verdict.findings += [gap for gap in verdict.gaps if gap not in verdict.findings]
    return verdict


def _state(case: Case, verdict: Verdict, now: datetime, *, follows_a_release: bool) -> State:
    message = case.message
    if message.status not in _DELIVERED_STATUSES or message.msg_type in _REPLIES:
        return State.LOGGED
    if verdict.overtaken_by:
        return min(corrections.ENDS_AS[correction.msg_type] for correction in verdict.overtaken_by)
    if message.sent - now > timing.FURTHEST_AHEAD:
        why = (
            f"It is dated {message.sent:%Y-%m-%d}, far in the future. Check the year and the sender's clock."
        )
        verdict.gaps = [_error("sent-far-ahead", "/alert/sent", why)]
        return State.HELD
    if verdict.expires_at <= now:
        return State.EXPIRED
    verdict.gaps = _gaps(case)
    if not (corrections.references(message) if case.is_cancel else case.has_audience or follows_a_release):
        return State.HELD
    if not verdict.cleared:
        return State.IN_REVIEW
    return State.SCHEDULED if verdict.release_at else State.RELEASED


def _release_time(case: Case, now: datetime, not_before: datetime | None) -> datetime | None:
    """When it must wait until, if it must."""
    waits = case.hub.profile.wait_for_effective and not case.is_cancel
    latest = max(not_before or now, timing.first_effective(case.message) if waits else now)
    return latest if latest > now else None


def _gaps(case: Case) -> list[cap.Finding]:
    if case.is_cancel:
        why = "It does not say which alert it cancels. List that alert's sender,identifier,sent."
        return (
            []
            if corrections.references(case.message)
            else [_error("cancels-nothing", "/alert/references", why)]
        )
    gaps = [] if case.readership is None else list(case.readership.findings)
    if case.is_private:
        return gaps
    gaps += [finding for finding in case.targeting.findings if finding.level is cap.Level.ERROR]
    bulletins = case.targeting.bulletins
    if not bulletins or not all(bulletin.targets for bulletin in bulletins):
        which = "One of its info blocks" if case.targeting.targets else "It"
        gaps.append(
            _error("area-missing", "/alert/info", f"{which} names no area, so nobody new can be warned.")
        )
    return gaps


def _correction_findings(case: Case, originals: list[Alert]) -> list[cap.Finding]:
    def warning(code: str, why: str) -> cap.Finding:
        return cap.Finding(cap.Level.WARNING, code, "/alert/references", why)

    if corrections.references(case.message) and not originals:
        outcome = "Should it arrive, it will not go out." if case.is_cancel else "This one is treated as new."
        return [
            warning("reference-unknown", f"No {case.message.status} alert it refers to is here. {outcome}")
        ]
    if not case.is_cancel:
        return []
    successors = Alert.objects.live().filter(corrects__in=originals, msg_type=cap.MsgType.UPDATE).distinct()
    return [
        warning("successor-live", f"The update {alert.identifier} stays live. To cancel it, list it too.")
        for alert in successors
        if alert not in originals
    ]


def _error(code: str, path: str, why: str) -> cap.Finding:
    return cap.Finding(cap.Level.ERROR, code, path, why)
