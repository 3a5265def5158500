"""What is to become of an alert. Intake, approval and preview all ask here; nothing is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from tocsin import cap
from tocsin.alerts import (
    authority,
    chain,
    corrections,
    local_authorities,
    peers,
    relays,
    replies,
    siblings,
    silent_tests,
    timing,
)
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, State
from tocsin.alerts.scope import Readership
from tocsin.cap.rules import FURTHEST_AHEAD
from tocsin.directory.models import Agency

CLOSES_MORE = "closes-more"

_DELIVERED_STATUSES = {cap.Status.ACTUAL, cap.Status.EXERCISE}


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
    local_authority: Agency | None = None


def judge(
    case: Case,
    now: datetime,
    *,
    approvals: float = 0,
    not_before: datetime | None = None,
    at_least: Sequence[chain.Level] = (),
) -> Verdict:
    """Raises Forbidden for what lies outside the agency's authority."""
    message = case.message
    originals = corrections.originals(message)
    # A peer replies in its own name and in private, whatever it may warn of.
    if case.agency and not (message.msg_type in replies.KINDS and peers.posting_as(case.agency)):
        guarded = relays.needing_authority(case.agency, originals)
        authority.check(case.agency, case, guarded)
    beside = siblings.of(case, originals)
    originals += beside.replaced
    lineage = corrections.lineage(originals)
    local = local_authorities.of(case, originals)
    levels = chain.required(case.agency, message, originals, now, local) or [*at_least] if case.agency else []
    verdict = Verdict(
        levels=levels,
        local_authority=local,
        cleared=approvals >= len(levels),
        release_at=_release_time(case, now, not_before),
        state=State.RELEASED,
        findings=[*case.targeting.findings, *_correction_findings(case, originals)],
        gaps=[],
        originals=originals,
        overtaken_by=relays.arrived_first(case) + beside.replacing,
        # A correction is as urgent as what it corrects.
        priority=max([timing.top_priority(message), *(alert.priority for alert in lineage)]),
        # While people believe a warning they must hear that it is off, whatever times the Cancel carries.
        expires_at=max([timing.last_expiry(message), *(a.expires_at for a in lineage if case.is_cancel)]),
    )
    verdict.state = _state(case, verdict, now, follows_a_release=bool(lineage))
    verdict.gaps += _unheard(case, verdict, beside.standing)
    found = set(verdict.findings)
    verdict.findings += [gap for gap in verdict.gaps if gap not in found]
    return verdict


def _state(case: Case, verdict: Verdict, now: datetime, *, follows_a_release: bool) -> State:
    message = case.message
    if message.status not in _DELIVERED_STATUSES or message.msg_type in replies.KINDS:
        # A test partner may be a cell network or a public page, so one person's words must not reach it.
        waits = silent_tests.is_silent_test(message) and not verdict.cleared and verdict.expires_at > now
        return State.IN_REVIEW if waits and silent_tests.has_partner(case.agency) else State.LOGGED
    if verdict.overtaken_by:
        return min(corrections.ENDS_AS[correction.msg_type] for correction in verdict.overtaken_by)
    if message.sent - now > FURTHEST_AHEAD:
        why = (
            f"It is dated {message.sent:%Y-%m-%d}, far in the future. Check the year and the sender's clock."
        )
        verdict.gaps = [_error("sent-far-ahead", "/alert/sent", why)]
        return State.HELD
    if verdict.expires_at <= now:
        return State.EXPIRED
    verdict.gaps = _gaps(case)
    if not (corrections.references(message) if case.is_cancel else _can_reach(case) or follows_a_release):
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
        return gaps + _private_gaps(case)
    gaps += [finding for finding in case.targeting.findings if finding.level is cap.Level.ERROR]
    bulletins = case.targeting.bulletins
    if not bulletins or not all(bulletin.targets for bulletin in bulletins):
        which = "One of its info blocks" if case.targeting.targets else "It"
        why = f"{which} names no area, so it cannot reach anyone who has not been warned already."
        gaps.append(_error("area-missing", "/alert/info", why))
    return gaps


def _can_reach(case: Case) -> bool:
    readership = case.readership
    if readership is None or not (readership.peers or readership.officers):
        return case.has_audience
    has_a_way = readership.is_here or any(peer.is_open_to(case.agency) for peer in readership.peers)
    return has_a_way and bool(case.message.infos)


def _private_gaps(case: Case) -> list[cap.Finding]:
    readership = case.readership or Readership()
    gaps = [
        _error(
            "address-closed",
            "/alert/addresses",
            f"It cannot go to {', '.join(there)}: the channel {peer} is off, is not this agency's to use, "
            "or leads back to where it came from.",
        )
        for peer, there in readership.peers.items()
        if not peer.is_open_to(case.agency)
    ]
    is_mute = not case.message.infos and not corrections.references(case.message)
    if is_mute and (readership.peers or readership.officers):
        gaps.append(_error("says-nothing", "/alert/info", "It has no info block, so it has nothing to say."))
    return gaps


def _correction_findings(case: Case, originals: list[Alert]) -> list[cap.Finding]:
    def warning(code: str, why: str) -> cap.Finding:
        return cap.Finding(cap.Level.WARNING, code, "/alert/references", why)

    if corrections.references(case.message) and not originals:
        outcome = "Should it arrive, it will not go out." if case.is_cancel else "This one is treated as new."
        return [
            warning("reference-unknown", f"No {case.message.status} alert it refers to is here. {outcome}")
        ]
    if siblings.closed_unnamed(case, originals):
        why = (
            "It names only part of the ground, but would end the whole warning and tell everyone so. "
            "To lift a warning in part, send an Update with a further statement for that part."
        )
        return [warning(CLOSES_MORE, why)]
    if not case.is_cancel and any(original.state == State.CANCELLED for original in originals):
        return [warning("reference-cancelled", "The alert it updates was cancelled. This brings it back.")]
    return []


def _unheard(case: Case, verdict: Verdict, standing: list[Alert]) -> list[cap.Finding]:
    """Ways in which a correction leaves people or systems believing something else."""
    in_force = [original for original in verdict.originals if original.state == State.RELEASED]
    if verdict.state is State.EXPIRED and in_force:
        why = "It arrived expired. The warning it updates has ended, and nobody has been told so."
        return [_error("ended-unheard", "/alert/info/expires", why)]
    if verdict.state not in (State.RELEASED, State.IN_REVIEW, State.SCHEDULED):
        return []
    gaps = [
        _error(
            "successor-live",
            "/alert/references",
            f"The update {alert.identifier} stays in force. To cancel it, list it too.",
        )
        for alert in (standing if case.is_cancel else ())
    ]
    if case.readership is not None and any(original.is_public for original in in_force):
        why = "It corrects a public alert but is not public, so feeds will not get it. " + (
            "Sirens, broadcasts and other systems are told only that the alert is cancelled."
            if case.is_cancel
            else "Sirens, broadcasts and other systems go on with the public alert until it expires."
        )
        gaps.append(_error("correction-not-public", "/alert/scope", why))
    return gaps


def _error(code: str, path: str, why: str) -> cap.Finding:
    return cap.Finding(cap.Level.ERROR, code, path, why)
