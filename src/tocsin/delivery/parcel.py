"""A claimed batch, with all that is needed to send it and no further look at the database."""

import time
from collections import deque
from collections.abc import Iterable
from functools import partial
from urllib.parse import urlsplit

from django.utils import timezone

from tocsin.alerts import corrections, timing
from tocsin.cap import edxl
from tocsin.channels.base import Medium, Message
from tocsin.delivery import airings, documents, links, speaking
from tocsin.delivery.batches import Outcome
from tocsin.delivery.ledger import Entry
from tocsin.delivery.models import Batch, Plan, Variant
from tocsin.directory.models import Hub
from tocsin.tailoring import wording

_SHARED_SECONDS = 5


class _Shared:
    """What one plan's parcels have in common. Reading it anew for each would take as long as sending them."""

    def __init__(self, batch: Batch, medium: Medium) -> None:
        self.hub_url = Hub.get().url
        self.variants: dict[int, Variant] = {}
        self.cap = documents.of(batch, medium)
        self.thread = _thread(batch.plan)
        self.page = _page(batch.plan, self.hub_url)
        self.receipts = self.hub_url + links.RECEIPT_PATH
        self._read_at = time.monotonic()

    def is_fresh(self) -> bool:
        return time.monotonic() - self._read_at < _SHARED_SECONDS


class Parcel:
    def __init__(self, batch: Batch, medium: Medium, others: Iterable["Parcel"] = ()) -> None:
        """`others` are those that the same lane has in hand."""
        self.batch = batch
        self.waiting: deque[Entry] = deque(batch.entries)
        self.in_flight = 0
        self.outcomes: list[tuple[Entry, Outcome]] = []
        self.references: list[tuple[str, int]] = []
        self.may_be_passed_on = True  # Until that has been tried.
        self.expires_at = batch.expires_at.timestamp()
        self._medium = medium
        self._broadcast = airings.load(batch.plan, batch.channel) if medium is Medium.CAP else None
        self._in_force = partial(airings.in_force, batch.channel) if medium is Medium.CAP else list
        self._is_email = medium is Medium.EMAIL and batch.plan.alert_id is not None
        self._is_cap = medium is Medium.CAP
        alike = (other._shared for other in others if other.batch.plan_id == batch.plan_id)
        self._shared: _Shared = next(filter(_Shared.is_fresh, alike), None) or _Shared(batch, medium)
        self._variants = self._shared.variants
        if new := {entry[2] for entry in batch.entries}.difference(self._variants):
            self._variants.update(Variant.objects.in_bulk(new))
        self._speaking = speaking.Speaking(batch.plan, medium) if medium in speaking.MEDIA else None

    def message(self, entry: Entry) -> Message:
        delivery, address, variant_id = entry
        variant, shared = self._variants[variant_id], self._shared
        message_id, text, link = links.message_id(delivery), variant.text, shared.page
        if variant.personal_link or not ((link and variant.in_scope) or self._is_cap):
            link = wording.personal_link(shared.hub_url, links.personal_token(delivery))
        if variant.personal_link:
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
            receipt_url=shared.receipts + links.receipt_token(delivery, self.batch.channel_id),
            link=link,
            thread=shared.thread,
            broadcast=self._broadcast,
            in_force=self._in_force,
        )
        if self._is_email:
            message.leave_link = shared.hub_url + links.LEAVE_PATH + links.leave_token(delivery)
        if self._speaking:
            self._speaking.fill(message, variant_id)
        return message

    def _document(self, variant: Variant, message_id: str, address: str) -> bytes:
        if not variant.document:
            return self._shared.cap if variant.in_scope else b""
        if not variant.enveloped:
            return bytes(variant.document)
        return edxl.wrap(
            bytes(variant.document),
            distribution_id=message_id,
            sender_id=f"tocsin@{urlsplit(self._shared.hub_url).hostname}",
            sent=timezone.now().replace(microsecond=0),
            addresses=[("url", address)],
        )


def _page(plan: Plan, hub_url: str) -> str:
    """Empty for an alert that only a personal link opens."""
    if plan.alert is None:
        return f"{hub_url}/"
    return hub_url + plan.alert.page_path if plan.alert.is_public else ""


def _thread(plan: Plan) -> str:
    if plan.alert is None:
        return f"notice{plan.notice_id}"
    return next(iter(corrections.lineage(plan.alert.corrects.all())), plan.alert).pk.hex
