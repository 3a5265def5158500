"""What comes back: gateways' receipts and people's acknowledgements."""

from collections.abc import Mapping

from django.db import transaction

from tocsin import channels
from tocsin.delivery import ledger, links
from tocsin.delivery.models import Delivery, Status


def take_receipt(message_id: str, fields: Mapping[str, str]) -> bool:
    """False when the id names no delivery."""
    pk = links.from_message_id(message_id)
    kind = pk and Delivery.objects.filter(pk=pk).values_list("channel__kind", flat=True).first()
    if not pk or not kind:
        return False
    if receipt := channels.channel_type(kind).read_receipt(fields):
        _learn(pk, Status.DELIVERED if receipt.delivered else Status.FAILED, receipt.detail)
    return True


def find_by_token(token: str) -> Delivery | None:
    pk = links.from_personal_token(token)
    of_alerts = Delivery.objects.filter(plan__alert__isnull=False).select_related("plan__alert", "variant")
    return of_alerts.filter(pk=pk).first() if pk else None


def acknowledge(delivery: Delivery) -> None:
    _learn(delivery.pk, Status.ACKNOWLEDGED, "")
    delivery.status = Status.ACKNOWLEDGED


@transaction.atomic
def _learn(pk: int, status: Status, detail: str) -> None:
    ledger.hand_over([pk])  # The answer may come before the sender has recorded the send.
    ledger.advance([pk], status, detail)
