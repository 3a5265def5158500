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
from tocsin.alerts import (
    arrival,
    asking,
    authority,
    chain,
    corrections,
    countdown,
    incident_links,
    lifecycle,
    notices,
    on_call,
    peers,
    replies,
    timing,
)
from tocsin.alerts.case import Case
from tocsin.alerts.judging import Verdict, judge
from tocsin.alerts.models import PASTED_COPY, Alert, Content, State, key_of
from tocsin.alerts.speech import attaching
from tocsin.audit import log
from tocsin.cap.rules import FURTHEST_AHEAD
from tocsin.directory.models import Agency, Hub
from tocsin.errors import Problem

_NEVER_ACTS = {State.LOGGED, State.HELD, State.IN_REVIEW, State.SCHEDULED}


class Conflict(Problem):
    """The same sender, identifier and sent time came before, with other content."""


class Submission(NamedTuple):
    alert: Alert
    is_new: bool


def submit(body: bytes, agency: Agency, *, actor: str, as_draft: bool = False) -> Submission:
    """Stores an alert and all that follows from it in one commit, or raises and stores nothing."""
    # A draft is stored with no check of authority, so pasting would open anyone's encrypted alert.
    xml, reading, message = arrival.unpack(body, may_decrypt=not as_draft)
    findings = [*reading.findings, *authority.check_signature(agency, xml)]
    as_json = cap.to_json(message)
    came_as = as_json if message is reading.alert else cap.to_json(reading.alert)
    digest = hashlib.sha256(came_as.encode()).hexdigest()
    case = Case(message, agency)  # The slow part, kept outside the write lock.
    with transaction.atomic():
        _set_copy_aside(message, actor=actor, only_if_discarded=as_draft)
        if seen := Alert.objects.filter(key=key_of(message.reference)).first():
            _check_repeat(seen, reading.alert, digest, agency)
            replies.tell_repeat(seen, agency)
            return Submission(seen, is_new=False)
        alert = Alert(agency=agency, key=key_of(message.reference), verbatim=as_draft)
        describe(alert, message, findings)
        Content.objects.create(alert=alert, received=body, received_digest=digest, message=as_json)
        log.record(actor, "alert.received", str(alert.pk), f"SHA-256 {hashlib.sha256(body).hexdigest()}")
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
    if lead and (mark := Hub.get().profile.test_mark(message, lead.language)):
        alert.headline = f"{mark}: {alert.headline}"
    alert.severity = lead.severity if lead else ""
    alert.expires_at = timing.last_expiry(message)
    alert.changed_at = timezone.now()
    alert.findings = [finding.as_dict() for finding in findings]
    alert.save()
    incident_links.attach(alert)


def now_in_hub_zone() -> datetime:
    return timezone.now().astimezone(Hub.get().zone).replace(microsecond=0)


def stamp(alert: Alert) -> None:
    """Dates an alert of our own as of now, and likewise one whose wrong date an officer has looked into."""
    now = now_in_hub_zone()
    if alert.composed:
        alert.message = countdown.with_urgency_as_of(alert.message, now)
    if alert.composed or alert.message.sent - now > FURTHEST_AHEAD:
        _rewrite(alert, replace(alert.message, sent=now))
    if alert.composed:
        alert.key = key_of(alert.message.reference)
        alert.save(update_fields=["key"])


@transaction.atomic
def advance(alert: Alert, case: Case, *, actor: str, approved: bool = False) -> Verdict:
    """Judges an alert as things stand now, and moves it where the verdict says."""
    approvals = math.inf if approved else len(chain.approvals(alert))
    now = timezone.now()
    at_least = chain.for_probation(alert, now)
    verdict = judge(case, now, approvals=approvals, not_before=alert.not_before, at_least=at_least)
    alert.priority, alert.expires_at, alert.release_at = (
        verdict.priority,
        verdict.expires_at,
        verdict.release_at,
    )
    known = {frozenset(found.items()) for found in alert.findings}
    alert.findings += [
        found for f in verdict.findings if frozenset((found := f.as_dict()).items()) not in known
    ]
    # A correction with no words of its own goes by its original's, unless that would make them public.
    borrowed = (
        original.headline for original in verdict.originals if original.is_public or not alert.is_public
    )
    alert.headline = alert.headline or next(borrowed, "")
    alert.local_authority = verdict.local_authority
    alert.save(
        update_fields=["priority", "expires_at", "release_at", "findings", "headline", "local_authority"]
    )
    # Not sooner: a draft that comes back may yet be given a wider scope, or be made an Update.
    if alert.composed and verdict.state is State.RELEASED:
        _rewrite(alert, incident_links.with_forerunners(alert))
        _rewrite(alert, attaching.with_speech(alert))
    lifecycle.move(alert, verdict.state, actor=actor)
    # A correction that is too late to be sent still ends what it corrects, if it has its approvals.
    if verdict.cleared and verdict.state not in _NEVER_ACTS:
        corrections.take_effect(alert, verdict.originals, actor=actor)
        corrections.join_late(alert, verdict.overtaken_by)
    _call_people(alert, verdict)
    return verdict


def _call_people(alert: Alert, verdict: Verdict) -> None:
    if verdict.state is State.RELEASED:
        on_call.report_activation(alert)
    if verdict.state is State.IN_REVIEW:
        asking.begin(alert)
    elif gaps := " ".join(dict.fromkeys(gap.message for gap in verdict.gaps)):
        notices.tell_officers(
            alert, notices.HELD if verdict.state is State.HELD else notices.PARTLY_SENT, gaps
        )


def _rewrite(alert: Alert, message: cap.Alert) -> None:
    alert.message = message
    Content.objects.filter(alert=alert).update(message=cap.to_json(message))


def _set_copy_aside(message: cap.Alert, *, actor: str, only_if_discarded: bool) -> None:
    copy = Alert.objects.filter(PASTED_COPY, key=key_of(message.reference)).first()
    if copy is None or (only_if_discarded and copy.state != State.REJECTED):
        return
    Alert.objects.filter(pk=copy.pk).update(key=copy.pk.hex)
    if copy.state != State.REJECTED:
        lifecycle.move(copy, State.REJECTED, actor=actor, why="The alert itself has come in.")


def _check_repeat(seen: Alert, message: cap.Alert, digest: str, agency: Agency) -> None:
    is_same = _says_the_same(seen, message, digest)
    # A public alert may come by a second peer while it is still held or in review here.
    if is_same and seen.scope == cap.Scope.PUBLIC and peers.posting_as(agency):
        return
    if not authority.may_see(agency, seen):
        raise Conflict("Another agency has already used this sender, identifier and sent time.")
    if not is_same:
        raise Conflict(
            f"This sender, identifier and sent time belong to alert {seen.pk}, which says something else. "
            "To change an alert, send an Update with an identifier of its own."
        )


def _says_the_same(seen: Alert, message: cap.Alert, digest: str) -> bool:
    """As what came in or as what went out, whatever its layout, CAP version, time zones and signature."""
    content = Content.objects.filter(alert=seen)
    if content.filter(received_digest=digest).exists() or message == seen.message:
        return True
    signed = bytes(content.values_list("signed", flat=True).get())
    return bool(signed) and message == cap.read(signed).alert
