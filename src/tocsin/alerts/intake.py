"""Taking an alert in, and acting on the verdict."""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import asking, authority, chain, corrections, lifecycle, notices, timing
from tocsin.alerts.case import Case
from tocsin.alerts.judging import Verdict, judge
from tocsin.alerts.models import Alert, Content, Incident, State, key_of
from tocsin.audit import log
from tocsin.directory.models import Agency, Hub
from tocsin.errors import Problem

_NEVER_ACTS = {State.LOGGED, State.HELD, State.IN_REVIEW, State.SCHEDULED}


class Conflict(Problem):
    """The same sender, identifier and sent time came before, with other content."""


class Submission(NamedTuple):
    alert: Alert
    is_new: bool


def read(xml: bytes) -> cap.Reading:
    profile = Hub.get().profile
    return cap.read(xml, timezone=profile.timezone, date_order=profile.date_order)


def submit(xml: bytes, agency: Agency, *, actor: str, as_draft: bool = False) -> Submission:
    """Stores an alert and all that follows from it in one commit, or raises and stores nothing."""
    reading = read(xml)
    message = reading.alert
    findings = [*reading.findings, *authority.check_signature(agency, xml)]
    as_json = cap.to_json(message)
    digest = hashlib.sha256(as_json.encode()).hexdigest()
    case = Case(message, agency)  # The slow part, kept outside the write lock.
    with transaction.atomic():
        if seen := Alert.objects.filter(key=key_of(message.reference)).first():
            return Submission(_repeat(seen, digest, agency), is_new=False)
        alert = Alert(agency=agency, key=key_of(message.reference), verbatim=as_draft)
        describe(alert, message, findings)
        Content.objects.create(alert=alert, received=xml, received_digest=digest, message=as_json)
        log.record(actor, "alert.received", str(alert.pk), f"SHA-256 {hashlib.sha256(xml).hexdigest()}")
        if not as_draft:
            advance(alert, case, actor=actor)
    return Submission(alert, is_new=True)


def describe(alert: Alert, message: cap.Alert, findings: Iterable[cap.Finding]) -> None:
    """Saves the alert with the columns that are copied from its CAP."""
    alert.message = message
    alert.sender, alert.identifier = message.sender, message.identifier
    alert.status, alert.msg_type, alert.scope = message.status, message.msg_type, message.scope
    lead = max(message.infos, key=lambda info: timing.priority(message, info), default=None)
    alert.headline = " ".join((lead.headline or lead.event).split()) if lead else ""
    alert.severity = lead.severity if lead else ""
    alert.expires_at = timing.last_expiry(message)
    alert.changed_at = timezone.now()
    alert.findings = [finding.as_dict() for finding in findings]
    alert.save()
    incidents = (Incident.objects.get_or_create(code=c, defaults={"title": c})[0] for c in message.incidents)
    alert.incidents.set(incidents)


def now_in_hub_zone() -> datetime:
    return timezone.now().astimezone(Hub.get().zone).replace(microsecond=0)


def stamp(alert: Alert) -> None:
    """Dates an alert of our own as of now, and likewise one whose wrong date an officer has looked into."""
    now = now_in_hub_zone()
    if alert.composed or alert.message.sent - now > timing.FURTHEST_AHEAD:
        alert.message = replace(alert.message, sent=now)
        Content.objects.filter(alert=alert).update(message=cap.to_json(alert.message))
    if alert.composed:
        alert.key = key_of(alert.message.reference)
        alert.save(update_fields=["key"])


@transaction.atomic
def advance(alert: Alert, case: Case, *, actor: str, approved: bool = False) -> Verdict:
    """Judges an alert as things stand now, and moves it where the verdict says."""
    approvals = math.inf if approved else len(chain.approvals(alert))
    verdict = judge(case, timezone.now(), approvals=approvals, not_before=alert.not_before)
    alert.priority, alert.expires_at, alert.release_at = (
        verdict.priority,
        verdict.expires_at,
        verdict.release_at,
    )
    alert.findings += [found for f in verdict.findings if (found := f.as_dict()) not in alert.findings]
    # A correction with no words of its own goes by its original's, unless that would make them public.
    borrowed = (
        original.headline for original in verdict.originals if original.is_public or not alert.is_public
    )
    alert.headline = alert.headline or next(borrowed, "")
    alert.save(update_fields=["priority", "expires_at", "release_at", "findings", "headline"])
    lifecycle.move(alert, verdict.state, actor=actor)
    # A correction that is too late to be sent still ends what it corrects, if it has its approvals.
    if verdict.cleared and verdict.state not in _NEVER_ACTS:
        corrections.take_effect(alert, verdict.originals, actor=actor)
        corrections.join_late(alert, verdict.overtaken_by)
    _call_people(alert, verdict)
    return verdict


def _call_people(alert: Alert, verdict: Verdict) -> None:
    if verdict.state is State.IN_REVIEW:
        asking.begin(alert)
    elif gaps := " ".join(dict.fromkeys(gap.message for gap in verdict.gaps)):
        notices.tell_officers(
            alert, notices.HELD if verdict.state is State.HELD else notices.PARTLY_SENT, gaps
        )


def _repeat(seen: Alert, digest: str, agency: Agency) -> Alert:
    if not authority.may_see(agency, seen):
        raise Conflict("Another agency has already used this sender, identifier and sent time.")
    if not Content.objects.filter(alert=seen, received_digest=digest).exists():
        raise Conflict(
            f"This sender, identifier and sent time belong to alert {seen.pk}, which says something else. "
            "To change an alert, send an Update with an identifier of its own."
        )
    return seen
