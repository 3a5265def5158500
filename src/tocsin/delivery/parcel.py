"""A claimed batch, with all that is needed to send it and no further look at the database."""

from collections import deque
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


class Parcel:
    def __init__(self, batch: Batch, medium: Medium) -> None:
        self.batch = batch
        self.waiting: deque[Entry] = deque(batch.entries)
        self.in_flight = 0
        self.outcomes: list[tuple[Entry, Outcome]] = []
        self.references: list[tuple[str, int]] = []
        self.may_be_passed_on = True  # Until that has been tried.
        self.expires_at = batch.expires_at.timestamp()
        self._medium = medium
        self._hub_url = Hub.get().url
        self._variants = Variant.objects.in_bulk({entry[2] for entry in batch.entries})
        self._cap = documents.of(batch, medium)
        self._broadcast = airings.load(batch.plan, batch.channel) if medium is Medium.CAP else None
        self._in_force = partial(airings.in_force, batch.channel)
        self._thread = _thread(batch.plan)
        self._page = _page(batch.plan, self._hub_url)
        self._receipts = self._hub_url + links.RECEIPT_PATH
        self._speaking = speaking.Speaking(batch.plan, medium) if medium in speaking.MEDIA else None

    def message(self, entry: Entry) -> Message:
        delivery, address, variant_id = entry
        variant = self._variants[variant_id]
        message_id, text, link = links.message_id(delivery), variant.text, self._page
        if variant.personal_link or not ((link and variant.in_scope) or self._medium is Medium.CAP):
            link = wording.personal_link(self._hub_url, links.personal_token(delivery))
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
            receipt_url=self._receipts + links.receipt_token(delivery, self.batch.channel_id),
            link=link,
            thread=self._thread,
            broadcast=self._broadcast,
            in_force=self._in_force,
        )
        if self._medium is Medium.EMAIL and self.batch.plan.alert_id:
            message.leave_link = self._hub_url + links.LEAVE_PATH + links.leave_token(delivery)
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


def _page(plan: Plan, hub_url: str) -> str:
    """Empty for an alert that only a personal link opens."""
    if plan.alert is None:
        return f"{hub_url}/"
    return hub_url + plan.alert.page_path if plan.alert.is_public else ""


def _thread(plan: Plan) -> str:
    if plan.alert is None:
        return f"notice{plan.notice_id}"
    return next(iter(corrections.lineage(plan.alert.corrects.all())), plan.alert).pk.hex
