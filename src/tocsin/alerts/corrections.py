"""How Updates and Cancels find, and end, the alerts they refer to."""

from collections import Counter
from collections.abc import Iterable

from django.db.models import F

from tocsin import cap
from tocsin.alerts import lifecycle, notices
from tocsin.alerts.models import PASTED_COPY, Alert, State, Withdrawal, key_of
from tocsin.directory import access
from tocsin.directory.models import Agency

# What each kind of correction makes of the alerts it names.
ENDS_AS: dict[str, State] = {cap.MsgType.UPDATE: State.SUPERSEDED, cap.MsgType.CANCEL: State.CANCELLED}


def references(message: cap.Alert) -> list[cap.Reference]:
    if message.msg_type not in ENDS_AS:
        return []
    return [r for r in message.references if isinstance(r, cap.Reference) and r != message.reference]


def originals(message: cap.Alert) -> list[Alert]:
    """The stored alerts that a message corrects. Practice never touches a real alert, nor the reverse."""
    peers = Alert.objects.filter(~PASTED_COPY, status=message.status).exclude(key=key_of(message.reference))
    found = []
    for reference in references(message):
        namesakes = list(peers.filter(sender=reference.sender, identifier=reference.identifier))
        exact = [alert for alert in namesakes if alert.key == key_of(reference)]
        # An identifier is unique to its sender, so a slip in the time leaves no doubt.
        found += exact or (namesakes if len(namesakes) == 1 else [])
    return list(dict.fromkeys(found))


def lineage(originals: Iterable[Alert]) -> list[Alert]:
    """Those that were released among the originals, what they corrected, and so on back; oldest first."""
    released = [alert for alert in _reachable(originals, "corrections__in") if alert.released_at]
    at_once = Counter(alert.released_at for alert in released)

    def depth(alert: Alert) -> int:
        """Of two that were released in one instant, a correction comes after what it corrects."""
        return len(_reachable([alert], "corrections__in")) if at_once[alert.released_at] > 1 else 0

    return sorted(released, key=lambda alert: (alert.released_at, depth(alert), alert.received_at, alert.key))


def first_of(alert: Alert) -> Alert:
    """The warning with which its line of corrections began."""
    return next((one for one in lineage([alert]) if not one.corrects.exists()), alert)


def successors(alerts: Iterable[Alert]) -> set[Alert]:
    """What corrects the alerts, what corrects those, and so on."""
    return _reachable(alerts, "corrects__in").difference(alerts)


def arrived_first(message: cap.Alert, agency: Agency | None) -> list[Alert]:
    """The corrections of this message that overtook it on the way here."""
    earlier = Alert.objects.filter(withdrawals__key=key_of(message.reference), status=message.status)
    return [c for c in earlier.distinct() if agency is None or access.answers_for(c.agency, agency)]


def take_effect(correction: Alert, originals: list[Alert], *, actor: str) -> None:
    keys = {key_of(reference) for reference in references(correction.message)}
    Withdrawal.objects.bulk_create(Withdrawal(correction=correction, key=key) for key in keys)
    correction.corrects.add(*originals)
    for original in originals:
        if lifecycle.can_move(original, ending := ENDS_AS[correction.msg_type]):
            lifecycle.move(original, ending, actor=actor, why=f"By {correction.pk}.")
    _recall_rivals(originals, actor=actor)


def _recall_rivals(ended: list[Alert], *, actor: str) -> None:
    """An Update that waits was written for how things stood before. It could bring back a false alarm."""
    waiting = Alert.objects.filter(state__in=[State.IN_REVIEW, State.SCHEDULED], msg_type=cap.MsgType.UPDATE)
    for rival in waiting if ended else ():
        if set(ended).isdisjoint(originals(rival.message)):
            continue
        if rival.composed:
            why = "The alert that it updates has since been corrected."
            lifecycle.move(rival, State.DRAFT, actor=actor, why=why)
            notices.tell_users(rival, rival.writers.all(), "Your update is a draft again", why)
        else:  # It has no author here, so its approvers are made to read it again.
            Alert.objects.filter(pk=rival.pk).update(version=F("version") + 1)


def join_late(alert: Alert, corrections: list[Alert]) -> None:
    """Fills the gap that a late alert left, so that its corrections reach those who had its forerunners."""
    alert.corrections.add(*corrections)
    if alert.corrects.exists():
        Alert.objects.filter(pk__in=[later.pk for later in successors([alert])]).update(
            revision=F("revision") + 1
        )


def _reachable(start: Iterable[Alert], link: str) -> set[Alert]:
    found, frontier = set[Alert](), set(start)
    while frontier:
        found |= frontier
        frontier = set(Alert.objects.filter(**{link: frontier})) - found
    return found
