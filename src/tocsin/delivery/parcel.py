"""A claimed batch, with all that is needed to send it and no further look at the database."""

from collections import deque
from urllib.parse import urlsplit

from django.utils import timezone

from tocsin.alerts import timing
from tocsin.alerts.models import Content
from tocsin.cap import edxl
from tocsin.channels.base import Medium, Message
from tocsin.delivery import health, language_codes, links, speaking
from tocsin.delivery.batches import Outcome
from tocsin.delivery.ledger import Entry
from tocsin.delivery.models import Batch, Variant
from tocsin.directory.models import Hub
from tocsin.exchange import packing
from tocsin.tailoring import wording

_CARRY_CAP = (Medium.CAP, Medium.EMAIL)


class Parcel:
    def __init__(self, batch: Batch, medium: Medium) -> None:
        self.batch = batch
        self.waiting: deque[Entry] = deque(batch.entries)
        self.in_flight = 0
        self.outcomes: list[tuple[Entry, Outcome]] = []
        self.expires_at = batch.expires_at.timestamp()
        self._medium = medium
        self._hub_url = Hub.get().url
        self._variants = Variant.objects.in_bulk({entry[2] for entry in batch.entries})
        self._cap = _cap(batch, medium)
        self._speaking = speaking.Speaking(batch.plan, medium) if medium in speaking.MEDIA else None

    def message(self, entry: Entry) -> Message:
        delivery, address, variant_id = entry
        variant = self._variants[variant_id]
        message_id, text = links.message_id(delivery), variant.text
        if variant.personal_link:
            link = wording.personal_link(self._hub_url, links.personal_token(delivery))
            text = wording.ending_with(text, link, self._medium)
        message = Message(
            id=message_id,
            address=address,
            subject=variant.subject,
            text=text,
            language=variant.language,
            priority=timing.gateway_priority(variant.priority),
            expires_at=self.expires_at,
            cap=self._document(variant, message_id, address),
            receipt_url=f"{self._hub_url}{links.RECEIPT_PATH}{message_id}",
        )
        if self._speaking:
            self._speaking.fill(message, variant_id)
        return message

    def _document(self, variant: Variant, message_id: str, address: str) -> bytes:
        if not variant.document:
            return self._cap if variant.in_scope else b""
        if not variant.enveloped:
            return bytes(variant.document)
        return edxl.wrap(
            bytes(variant.document),
            distribution_id=message_id,
            sender_id=f"tocsin@{urlsplit(self._hub_url).hostname}",
            sent=timezone.now().replace(microsecond=0),
            addresses=[("url", address)],
        )


def _cap(batch: Batch, medium: Medium) -> bytes:
    if medium is Medium.URL and batch.plan.notice:
        return health.test_cap(batch.plan.notice)
    if medium not in _CARRY_CAP:
        return b""
    if (envelope := packing.for_peer(batch)) is not None:
        return envelope
    if notice := batch.plan.notice:
        return health.test_cap(notice) if medium is Medium.CAP else b""
    signed = bytes(Content.objects.values_list("signed", flat=True).get(alert__plan=batch.plan_id))
    return language_codes.as_wanted_by(batch.channel, signed)
