"""Opening an answer for each village that an alert concerns."""

from collections import defaultdict
from copy import copy

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert, AlertQuerySet, State
from tocsin.delivery.history import UNCHANGED
from tocsin.delivery.models import Delivery, Plan
from tocsin.directory.models import Address, Hub, Recipient
from tocsin.villages import pacing, parties, turns
from tocsin.villages.concern import Concern
from tocsin.villages.models import Answer, Message, Roll, Standing, Step
from tocsin.villages.parties import Party
from tocsin.villages.told import Told

_PER_TRANSACTION = 200
_BEGUN = -1
_Sent = list[tuple[Recipient, Delivery]]


def waiting() -> AlertQuerySet:
    """Released alerts that may have answers to open, oldest first."""
    behind = Q(roll=None) | Q(roll__revision__lt=F("plan__planned_revision"))
    released = Alert.objects.filter(behind, released_at__isnull=False, plan__isnull=False)
    return released.exclude(msg_type=cap.MsgType.CANCEL).order_by("released_at", "received_at")


def catch_up(alert: Alert) -> None:
    """With what it corrects, from which it takes over. Doing it twice is harmless."""
    for each in corrections.lineage([alert]):
        if waiting().filter(pk=each.pk).exists():
            _open(each)


def _open(alert: Alert) -> None:
    planned = Plan.objects.values_list("planned_revision", flat=True).get(alert=alert)
    sent = _sent(alert)
    # Responders are planned first and all together, so there is no need to wait for the public.
    if not (planned or sent or alert.state != State.RELEASED):
        return
    if everyone := parties.every():
        concern = Concern(alert)
        for some in turns.of(everyone, _PER_TRANSACTION):
            masks = {party: concern.mask(party) for party in some}
            with transaction.atomic():
                Roll.objects.select_for_update().get_or_create(alert=alert, defaults={"revision": _BEGUN})
                opener = _Opener(concern, [party.key for party in masks])
                for party, mask in masks.items():
                    opener.consider(party, mask, sent)
    Roll.objects.update_or_create(alert=alert, defaults={"revision": planned})


def _sent(alert: Alert) -> dict[tuple[str, str], Delivery]:
    """By address, since responders who share one are sent a single message."""
    theirs = Address.objects.filter(
        Q(recipient__category__responder=True) | Q(recipient__contact__isnull=False)
    )
    rows = Delivery.objects.filter(plan=alert.plan, reminder=0, address__in=theirs.values("value"))
    return {(row.address, row.medium): row for row in rows.filter(variant__in_scope=True)}


class _Opener:
    def __init__(self, concern: Concern, keys: list[str]) -> None:
        self._concern, self._alert, self._hub = concern, concern.alert, concern.case.hub
        self._open = {answer.key: answer for answer in self._alert.answers.filter(key__in=keys)}
        self._earlier = {
            answer.key: answer
            for alert in corrections.lineage(self._alert.corrects.all())
            for answer in alert.answers.filter(key__in=keys).select_for_update()
        }
        self._linked = defaultdict[int, set[int]](set)
        for answer, delivery in Message.objects.filter(answer__in=self._open.values()).values_list(
            "answer", "delivery"
        ):
            self._linked[answer].add(delivery)

    def consider(self, party: Party, mask: int, sent: dict[tuple[str, str], Delivery]) -> None:
        theirs = [
            (person, delivery)
            for person in party.contacts
            for address in person.addresses.all()
            if (delivery := sent.get((address.value, address.medium)))
        ]
        if answer := self._open.get(party.key) or self._new(party, mask, theirs):
            Message.objects.bulk_create(
                (
                    Message(answer=answer, delivery=delivery, address=delivery.address, reader=str(person))
                    for person, delivery in theirs
                    if delivery.pk not in self._linked[answer.pk]
                ),
                ignore_conflicts=True,
            )

    def _new(self, party: Party, mask: int, sent: _Sent) -> Answer | None:
        earlier = self._earlier.get(party.key)
        if not (told := self._told(party, mask, sent, earlier)):
            return None
        gist = told[0]["hazard"], told[0]["priority"]
        is_same = any(delivery.detail == UNCHANGED for _, delivery in sent)
        if earlier and is_same and gist == (earlier.hazard, earlier.priority):
            return self._continued(earlier, told)
        answer = Answer(alert=self._alert, key=party.key, name=party.name, village=party.village, told=told)
        answer.responder = None if party.village else party.primaries[0]
        (answer.lat, answer.lon), (answer.hazard, answer.priority) = party.position, gist
        answer.due_at = pacing.next_due(answer, self._hub, self._alert.released_at or timezone.now())
        if earlier:
            _take_over(answer, earlier, self._hub)
        if not sent:
            answer.standing = Standing.FAILED
        if not any(person in party.primaries for person, _ in sent):
            answer.due_at = timezone.now() if answer.due_at or answer.step == Step.FIRST else None
        answer.save()
        # The neighbour is sent the Update, and may yet confirm.
        if earlier and earlier.acknowledged_at is None:
            _keep(earlier.messages.exclude(errand=None), answer)
        return answer

    def _told(self, party: Party, mask: int, sent: _Sent, earlier: Answer | None) -> list[Told]:
        concern = self._concern
        if not concern.case.has_audience:  # An Update with no ground takes over whoever had the warning.
            if earlier and not concern.case.message.infos:
                return [one | {"blocks": []} for one in earlier.told]
            return concern.told(mask) if earlier else []
        is_sent = any(person in party.primaries and concern.may_tell(person) for person, _ in sent)
        return concern.told(mask) if mask and (is_sent or concern.is_meant_for(party, mask)) else []

    def _continued(self, earlier: Answer, told: list[Told]) -> Answer:
        """Nothing new was sent, so the earlier messages go on counting."""
        answer = copy(earlier)
        answer.pk, answer._state.adding = None, True
        answer.alert, answer.told, answer.follows, answer.is_news = self._alert, told, earlier, False
        answer.save()
        _keep(earlier.messages.all(), answer)
        _hand_on(earlier)
        return answer


def _take_over(answer: Answer, earlier: Answer, hub: Hub) -> None:
    """A stream of Updates must not keep a silent village from ever reaching the officer."""
    answer.follows, answer.needs_help, answer.wants_call = earlier, earlier.needs_help, earlier.wants_call
    _hand_on(earlier)
    if earlier.is_misunderstood:
        answer.listed_at = earlier.misunderstood_at
    if earlier.acknowledged_at is None and answer.due_at:
        answer.step, answer.listed_at = earlier.step, earlier.listed_at
        soonest = min(answer.due_at, earlier.due_at or answer.due_at)
        answer.due_at = soonest if pacing.next_step(answer, hub) else None


def _keep(messages: QuerySet[Message], answer: Answer) -> None:
    kept = messages.values("delivery_id", "address", "reader", "step", "status", "carrier", "errand")
    Message.objects.bulk_create(Message(answer=answer, **fields) for fields in kept)


def _hand_on(earlier: Answer) -> None:
    Answer.objects.filter(pk=earlier.pk).update(needs_help=False, wants_call=False)
