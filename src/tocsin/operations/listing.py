"""All of an alert's messages as CSV."""

from collections.abc import Iterator
from itertools import chain

from tocsin.alerts.models import Alert
from tocsin.database.pieces import in_pieces
from tocsin.delivery import archive
from tocsin.delivery.models import Delivery, Status
from tocsin.directory.models import Channel, Recipient
from tocsin.readers import cells

_COLUMNS = ("id", "recipient", "channel", "medium", "address", "status", "changed_at", "detail")
_PAGE = 500


def lines(alert: Alert) -> Iterator[str]:
    yield cells.as_csv([_COLUMNS])
    channels = dict(Channel.objects.values_list("pk", "name"))
    for page in _pages(alert):
        people = Recipient.objects.filter(pk__in=[one.recipient_id for one in page])
        codes: dict[int | None, str] = dict(people.values_list("pk", "code"))
        yield cells.as_csv(
            (
                one.pk,
                cells.escape(codes.get(one.recipient_id, "")),
                cells.escape(channels[one.channel_id]),
                one.medium,
                one.address if one.address.lstrip("+").isdigit() else cells.escape(one.address),
                Status(one.status).label,
                one.changed_at.isoformat() if one.changed_at else "",
                cells.escape(" ".join(one.detail.split())),
            )
            for one in page
        )


def _pages(alert: Alert) -> Iterator[list[Delivery]]:
    """The ledger first, so that one which is archived meanwhile is listed twice and not missed."""
    rows = Delivery.objects.filter(plan__alert=alert).iterator(_PAGE)
    return chain(in_pieces(rows, _PAGE), archive.pages(plan__alert=alert))
