"""What a village says, however it says it. Each function takes an answer that is `locked`."""

from datetime import datetime

from django.utils import timezone

from tocsin.delivery import ledger
from tocsin.delivery.models import Status
from tocsin.villages import officers, reminders, understanding
from tocsin.villages.models import Answer, Event, Means, Message, Standing

Kind = Event.Kind
REPORTS = (Kind.ACTIVATED, Kind.HELP, Kind.CALL_ME)
LOST = {Status.FAILED, Status.SKIPPED}


def locked(pk: int) -> Answer:
    return Answer.objects.select_for_update().get(pk=pk)


def save(answer: Answer) -> None:
    answer.standing = _standing(answer)
    answer.save()


def acknowledge(answer: Answer, means: Means, who: str, at: datetime | None = None) -> None:
    """The first counts, and ends the chase."""
    if answer.acknowledged_at:
        return
    answer.acknowledged_at, answer.means, answer.acknowledged_by = at or timezone.now(), means, who
    answer.due_at = None
    answer.events.create(kind=Kind.ACKNOWLEDGED, at=answer.acknowledged_at, who=who, detail=str(means.label))
    reminders.call_off(answer)
    if means != Means.NEIGHBOUR:
        reminders.recall_neighbours(answer)
    save(answer)


def acknowledge_message(answer: Answer, message: Message, means: Means) -> None:
    """Answering a message shows that it came, whether or not there was a receipt."""
    now = timezone.now()
    answer.sent_at, answer.delivered_at = answer.sent_at or now, answer.delivered_at or now
    ledger.hand_over([message.delivery_id])
    ledger.advance([message.delivery_id], Status.ACKNOWLEDGED)
    answer.messages.filter(pk=message.pk).update(status=Status.ACKNOWLEDGED)
    acknowledge(answer, means, message.reader)
    save(answer)


def understand(answer: Answer, hazard: str, priority: str, who: str) -> None:
    """Either may be empty, if it was not given. The first try is kept, for scoring drills."""
    now, said = timezone.now(), understanding.described(answer, hazard, priority)
    is_first = answer.understood_at is None
    if answer.misunderstood_at is None:
        answer.understood_at = answer.understood_at or now
        answer.understood_hazard = hazard or answer.understood_hazard
        answer.understood_priority = priority or answer.understood_priority
    if not understanding.is_right(answer, hazard, priority):
        if not answer.is_misunderstood:
            answer.misunderstood_at, answer.put_right_at = answer.misunderstood_at or now, None
            answer.events.create(kind=Kind.MISUNDERSTOOD, who=who, detail=said)
            truth = understanding.described(answer, answer.hazard, answer.priority)
            officers.tell(answer, officers.MISUNDERSTOOD, f"Their answer: {said}. The warning: {truth}.")
    elif answer.is_misunderstood:
        if understanding.is_whole(answer, hazard, priority):
            answer.put_right_at = now
            answer.events.create(kind=Kind.UNDERSTOOD, who=who, detail=said)
    elif is_first:
        answer.events.create(kind=Kind.UNDERSTOOD, who=who, detail=said)
    save(answer)


def report(answer: Answer, kind: Event.Kind, who: str, words: str = "") -> None:
    """Saying it again, before an officer has dealt with it, changes nothing."""
    if kind == Kind.ACTIVATED:
        if answer.activated_at is None:
            answer.activated_at = timezone.now()
            answer.events.create(kind=kind, who=who)
            save(answer)
        return
    answer = latest(answer)  # The officer is looking at that one, whichever message they answered.
    flag, subject = ("needs_help", officers.HELP) if kind == Kind.HELP else ("wants_call", officers.CALL_ME)
    if not getattr(answer, flag):
        setattr(answer, flag, True)
        answer.events.create(kind=kind, who=who, detail=words)
        save(answer)
        officers.tell(answer, subject, words)


def carry(answer: Answer, errand: Message, *, is_done: bool) -> None:
    """A neighbour's word on a request."""
    who = f"{errand.reader} ({errand.carrier})"
    ledger.hand_over([errand.delivery_id])
    ledger.advance([errand.delivery_id], Status.ACKNOWLEDGED)
    if is_done:
        acknowledge(answer, Means.NEIGHBOUR, who)
    elif not answer.acknowledged_at and not answer.events.filter(kind=Kind.DECLINED, who=who).exists():
        answer.events.create(kind=Kind.DECLINED, who=who)
        answer.due_at = answer.due_at and timezone.now()
        save(answer)


def latest(answer: Answer) -> Answer:
    newest = answer.newest
    return answer if newest is answer else locked(newest.pk)


def _standing(answer: Answer) -> Standing:
    if answer.is_misunderstood:
        return Standing.MISUNDERSTOOD
    if answer.acknowledged_at:
        return Standing.ACKNOWLEDGED
    if answer.delivered_at:
        return Standing.DELIVERED
    hopeful = answer.messages.filter(errand=None).exclude(status__in=LOST)
    return Standing.SILENT if hopeful.exists() else Standing.FAILED
