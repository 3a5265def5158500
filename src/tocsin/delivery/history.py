"""Who was sent the alerts that a correction corrects."""

from collections.abc import Iterator

from django.db.models import QuerySet

from tocsin.alerts.models import Alert
from tocsin.delivery.models import GONE_OUT, Delivery, Variant
from tocsin.tailoring.tailor import Destination, Follower
from tocsin.tailoring.wording import Earlier

_PAGE = 5000


class LedgerHistory:
    def __init__(self, lineage: list[Alert]) -> None:
        self.lineage = lineage
        self._told = {
            variant.pk: (
                Earlier(alert, variant.language, variant.headline, variant.in_scope),
                variant.fingerprint,
            )
            for alert in lineage
            for variant in Variant.objects.filter(plan__alert=alert)
        }

    def of(self, addresses: list[str]) -> dict[Destination, Follower]:
        found: dict[Destination, Follower] = {}
        for alert in self.lineage:  # Oldest first, so that the latest word stands.
            for start in range(0, len(addresses), _PAGE):
                found |= self._read(_handed_over(alert).filter(address__in=addresses[start : start + _PAGE]))
        return found

    def pages(self) -> Iterator[dict[Destination, Follower]]:
        """Newest alert first. An address comes once for each alert it was sent."""
        for alert in reversed(self.lineage):
            addresses = _handed_over(alert).order_by("address").values_list("address", flat=True)
            after = ""
            while page := list(addresses.filter(address__gt=after)[:_PAGE]):
                yield self._read(_handed_over(alert).filter(address__gt=after, address__lte=page[-1]))
                after = page[-1]

    def _read(self, deliveries: QuerySet[Delivery]) -> dict[Destination, Follower]:
        found = {}
        for address, medium, recipient, category, language, variant, status in deliveries.values_list(
            "address",
            "medium",
            "recipient_id",
            "recipient__category_id",
            "recipient__language",
            "variant_id",
            "status",
        ):
            earlier, fingerprint = self._told[variant]
            known = fingerprint if status in GONE_OUT else ""
            language = earlier.language if language is None else language  # They may have left the directory.
            found[address, medium] = Follower(recipient, category, language, earlier, known)
        return found


def _handed_over(alert: Alert) -> QuerySet[Delivery]:
    return Delivery.objects.filter(plan__alert=alert, handed_over=True)
