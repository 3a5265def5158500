"""A second try at the messages that failed."""

from itertools import groupby

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import lifecycle
from tocsin.alerts.models import Alert
from tocsin.audit import log
from tocsin.database.pieces import in_pieces
from tocsin.delivery import batches
from tocsin.delivery.models import Delivery, Status, Variant
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User


@transaction.atomic
def resend_failed(alert: Alert, user: User) -> int:
    """Queues them again under their old ids, and returns how many."""
    access.demand(user, Right.OPERATE, alert.agency)
    if not Alert.objects.live().filter(pk=alert.pk).exists():
        raise lifecycle.WrongState(_("The alert is no longer in force, so nothing was sent again."))
    count = queue_again(alert, Delivery.objects.all())
    log.record(user.actor, "alert.resent", str(alert.pk), f"{count} failed messages.")
    return count


def queue_again(alert: Alert, deliveries: QuerySet[Delivery]) -> int:
    """Those of them that are the alert's, failed and unexpired. Call it in a transaction."""
    variants = Variant.objects.filter(plan__alert=alert, expires_at__gt=timezone.now()).in_bulk()
    failed = deliveries.filter(plan__alert=alert, status=Status.FAILED, variant__in=variants)
    in_order = failed.select_for_update(of=["self"]).order_by("channel", "variant", "pk")
    rows = list(in_order.values_list("channel", "pk", "address", "variant"))
    for (channel, pk), alike in groupby(rows, key=lambda row: (row[0], row[3])):
        entries, variant = [row[1:] for row in alike], variants[pk]
        for some in in_pieces(entries, batches.SIZE):
            # These alone: senders do not wait their turn, and may have recorded more failures since.
            Delivery.objects.filter(pk__in=[entry[0] for entry in some]).update(status=Status.QUEUED)
            batches.enqueue(
                alert.plan, channel, some, priority=variant.priority, expires_at=variant.expires_at
            )
    return len(rows)
