"""Who was sent the alerts that a correction corrects."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Q, QuerySet

from tocsin.alerts import corrections
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.channels.broadcast import Broadcast
from tocsin.database.pieces import in_pieces
from tocsin.delivery import airings, archive
from tocsin.delivery.models import GONE_OUT, Delivery, Status, Variant
from tocsin.directory.models import Recipient
from tocsin.tailoring.routes import NOT_PERMITTED, Route
from tocsin.tailoring.tailor import Destination, Follower
from tocsin.tailoring.wording import Earlier

UNCHANGED = "Nothing has changed for them."
_PAGE = 5000


class LedgerHistory:
    def __init__(self, case: Case, originals: Iterable[Alert]) -> None:
        self.lineage = corrections.lineage(originals)
        # Whoever had an Update that stands outside this line may have been told otherwise since.
        others = corrections.successors(self.lineage)
        is_last_word = not any(a.released_at and a.identifier != case.message.identifier for a in others)
        self._told = {
            v.pk: (Earlier(v.language, v.headline, v.expires_at), v.fingerprint if is_last_word else "")
            for v in Variant.objects.filter(plan__alert__in=self.lineage)
        }
        self._reached = Q(handed_over=True)
        if case.message.infos and not case.has_audience and not case.is_cancel:
            # It stops the warning but has no ground of its own, so it must take over those not yet sent it.
            self._reached |= Q(status__lte=Status.SKIPPED) & ~Q(detail__in=[UNCHANGED, NOT_PERMITTED])

    def of(self, addresses: list[str]) -> dict[Destination, Follower]:
        found: dict[Destination, Follower] = {}
        for alert in self.lineage:  # Oldest first, so that the latest word stands.
            found |= self._read_archived(archive.sent_to(addresses, plan__alert=alert))
            for some in in_pieces(addresses, _PAGE):
                found |= self._read(self._handed_over(alert).filter(address__in=some))
        return found

    def pages(self) -> Iterator[dict[Destination, Follower]]:
        """Newest alert first. An address comes once for each alert it was sent."""
        for alert in reversed(self.lineage):
            addresses = self._handed_over(alert).order_by("address").values_list("address", flat=True)
            after = ""
            while page := list(addresses.filter(address__gt=after)[:_PAGE]):
                yield self._read(self._handed_over(alert).filter(address__gt=after, address__lte=page[-1]))
                after = page[-1]
            yield from map(self._read_archived, archive.pages(plan__alert=alert))

    def aired(self, route: Route) -> tuple[Broadcast, ...] | None:
        return airings.earlier(self.lineage, route.channel, route.name)

    def _read(self, deliveries: QuerySet[Delivery]) -> dict[Destination, Follower]:
        person = ("recipient_id", "recipient__category_id", "recipient__language")
        return self._followers(deliveries.values_list("address", "medium", *person, "variant_id", "status"))

    def _read_archived(self, deliveries: Iterable[Delivery]) -> dict[Destination, Follower]:
        reached = [one for one in deliveries if one.handed_over]
        people = Recipient.objects.only("category", "language").in_bulk({d.recipient_id for d in reached})
        known = {pk: (person.category_id, person.language) for pk, person in people.items()}
        return self._followers(
            (
                d.address,
                d.medium,
                d.recipient_id,
                *known.get(d.recipient_id, (None, None)),
                d.variant_id,
                d.status,
            )
            for d in reached
        )

    def _followers(self, rows: Iterable[tuple[Any, ...]]) -> dict[Destination, Follower]:
        found = {}
        for address, medium, recipient, category, language, variant, status in rows:
            earlier, fingerprint = self._told[variant]
            known = fingerprint if status in GONE_OUT else ""
            language = earlier.language if language is None else language  # They may have left the directory.
            found[address, medium] = Follower(recipient, category, language, earlier, known)
        return found

    def _handed_over(self, alert: Alert) -> QuerySet[Delivery]:
        return Delivery.objects.filter(self._reached, plan__alert=alert)
