"""Messages that chase an answer. They are the alert's own, so they stop with it and corrections follow."""

from collections import defaultdict
from datetime import timedelta

from django.db.models import Max
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import notices
from tocsin.channels.base import Medium
from tocsin.database.pieces import in_pieces
from tocsin.delivery import batches, leases, ledger, variants
from tocsin.delivery.models import Batch, Delivery, Status
from tocsin.directory.models import Category, Channel, Hub, Recipient
from tocsin.tailoring import languages
from tocsin.tailoring.routes import Route, Routes
from tocsin.tailoring.wording import Earlier, Manner, Writer
from tocsin.villages.concern import Concern
from tocsin.villages.models import Answer, Message, Step

Way = tuple[Recipient, str, Route]  # A person, an address of theirs and a route to it.

_ANSWERED = "The village answered first."
_WORTH_TELLING_FOR = timedelta(minutes=30)


class Outbox:
    """For one transaction. What it gathers is queued together, since a lane takes one batch at a time."""

    def __init__(self, concern: Concern) -> None:
        self.routes = Routes(concern.case.agency)
        self._concern, self._plan = concern, concern.alert.plan
        self._writer = Writer(concern.case, concern.alert, concern.kinds, [], timezone.now())
        self._variants = variants.Variants(self._plan.pk)
        self._waiting: dict[tuple[int, variants.Turn], list[Message]] = defaultdict(list)

    def add(
        self,
        answer: Answer,
        mask: int,
        way: Way,
        request: str,
        *,
        carrier: str = "",
        errand: int | None = None,
    ) -> None:
        """The whole warning as the village should have had it, with the request near its beginning."""
        person, address, route = way
        manner = Manner((person.category or Category()).vocabulary, responder=True, request=request)
        share = self._concern.coverage.share(mask)
        wording = self._writer.write(share, manner, person.language, route, self._earlier(answer), True)
        self._variants.store(self._variants.rows({wording}))
        variant, turn = self._variants.stored[wording]
        place = {"plan": self._plan, "address": address, "medium": route.medium}
        last = Delivery.objects.filter(**place).aggregate(last=Max("reminder"))["last"] or 0
        delivery = Delivery.objects.create(
            **place, reminder=last + 1, channel_id=route.channel, variant_id=variant, recipient=person
        )
        message = answer.messages.create(
            delivery=delivery,
            address=address,
            reader=str(person),
            step=answer.step,
            carrier=carrier,
            errand=errand,
        )
        self._waiting[route.channel, turn].append(message)

    def queue(self) -> None:
        for (channel, (priority, expires_at)), messages in self._waiting.items():
            for some in in_pieces(messages, batches.SIZE):
                entries = [(one.delivery_id, one.address, one.delivery.variant_id) for one in some]
                batch = batches.enqueue(
                    self._plan, channel, entries, priority=priority, expires_at=expires_at
                )
                Message.objects.filter(pk__in=[one.pk for one in some]).update(batch=batch.pk)
        self._waiting.clear()

    def _earlier(self, answer: Answer) -> Earlier | None:
        """An Update that is only a note has no headline but that of the warning."""
        before = answer.follows if not self._concern.case.message.infos else None
        if before is None:
            return None
        return Earlier(self._concern.case.hub.language, before.alert.headline, self._concern.alert.expires_at)


def call_off(answer: Answer) -> None:
    """Takes back those that have not left."""
    waiting = answer.messages.exclude(step=Step.FIRST).filter(delivery__status=Status.QUEUED)
    rows = dict(waiting.values_list("delivery", "batch"))
    ledger.advance(list(rows), Status.SKIPPED, _ANSWERED)
    # A batch that is being tried again looks at the ledger by itself. A fresh one does not.
    for batch in Batch.objects.filter(leases.free(), pk__in=[pk for pk in rows.values() if pk]):
        row = Batch.objects.filter(leases.free(), pk=batch.pk)
        if entries := [entry for entry in batch.entries if entry[0] not in rows]:
            row.update(entries=entries)
        else:
            row.delete()


def recall_neighbours(answer: Answer) -> None:
    """Nobody should walk towards danger with word that has already come."""
    asked = answer.messages.filter(errand__isnull=False, delivery__handed_over=True)
    for message in asked.exclude(delivery__medium=Medium.VOICE).select_related("delivery__variant"):
        text = languages.words(message.delivery.variant.language, Hub.get()).last_mile.reached
        tell(answer, message, answer.name, text.replace("{village}", answer.name))


def tell(answer: Answer, message: Message, subject: str, text: str, channel: Channel | None = None) -> None:
    """A word to the reader of a message that is no warning, and so asks for no answer."""
    if answer.alert.status == cap.Status.EXERCISE:
        subject = f"{languages.exercise_mark(message.delivery.variant.language, Hub.get())}: {subject}"
    channel = channel or message.delivery.channel
    notices.send([message.address], subject, text, life=_WORTH_TELLING_FOR, channel=channel)
