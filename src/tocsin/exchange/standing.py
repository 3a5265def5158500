"""Where an alert came from, and how it stands with each peer."""

from typing import NamedTuple

from django.db.models import QuerySet

from tocsin.alerts import peers
from tocsin.alerts.models import Alert, Reply
from tocsin.delivery.models import Delivery


class Standing(NamedTuple):
    origin: peers.Peer | None
    our_reply: Reply | None  # The latest that the origin was given.
    deliveries: QuerySet[Delivery]


def of(alert: Alert) -> Standing:
    everyone = peers.every()
    origin = next((peer for peer in everyone if peer.posts_as(alert.agency) and not alert.composed), None)
    replies = Reply.objects.filter(original_key=alert.key).select_related("notice").order_by("pk")
    deliveries = Delivery.objects.filter(
        plan__alert=alert,
        address__in=[peer.channel.name for peer in everyone],  # The ledger's index is by address.
        channel__in=[peer.channel for peer in everyone],
    )
    our_reply = replies.filter(notice__channel=origin.channel).last() if origin else None
    return Standing(origin, our_reply, deliveries.order_by("address"))
