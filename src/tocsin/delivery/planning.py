"""Turning released alerts and notices into deliveries and batches."""

import logging
import time
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import lifecycle, neighbours, notices, timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, Notice, State
from tocsin.alerts.silent_tests import is_silent_test
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Broadcast
from tocsin.database import outages
from tocsin.database.turns import concurrent
from tocsin.delivery import airings, batches, leases, ledger, officers, variants
from tocsin.delivery.history import UNCHANGED, LedgerHistory
from tocsin.delivery.models import Batch, Plan, Status
from tocsin.directory.models import Recipient
from tocsin.exchange import routing
from tocsin.tailoring.routes import Route
from tocsin.tailoring.tailor import Letter, Tailor

logger = logging.getLogger(__name__)

# A sender notices a correction within a tenth of a second. One that takes longer is stuck on its gateway.
_SETTLE_SECONDS = 1.0
_RETRY_AFTER = timedelta(seconds=5)
_NOBODY = cap.Finding(
    cap.Level.WARNING,
    "reaches-nobody",
    "/alert",
    "No recipient is in its area, takes it and has an address that a channel serves.",
)


def unplanned() -> QuerySet[Plan]:
    alerts = Plan.objects.filter(alert__state=State.RELEASED, planned_revision__lt=F("alert__revision"))
    others = Plan.objects.filter(Q(notice__isnull=False) | Q(alert__state=State.LOGGED), planned_revision=0)
    return Plan.objects.filter(Q(pk__in=alerts) | Q(pk__in=others))


def open_silent_tests() -> None:
    """They are only logged, and there may be very many, so they are looked for less often than warnings."""
    logged = Alert.objects.filter(state=State.LOGGED, expires_at__gt=timezone.now(), plan=None)
    for alert in filter(is_silent_test, logged.filter(status=cap.Status.TEST, scope=cap.Scope.PUBLIC)):
        Plan.objects.get_or_create(alert=alert, defaults={"priority": alert.priority})


def plan_next(owner: str, *, above: int = -1) -> bool:
    """Plans the most urgent thing that waits, if its priority is above the given one. False if none does."""
    _open_plans()
    waiting = unplanned().filter(leases.free(), priority__gt=above).exclude(owner=owner)
    plan = waiting.order_by("-priority", "pk").first()
    if plan is None:
        return False
    row = Plan.objects.filter(pk=plan.pk)
    if leases.take(waiting.filter(pk=plan.pk), owner):  # Another planner may have finished it since.
        try:
            with leases.kept(row, owner):
                _Planning(plan, owner).run()
        except Exception as error:
            if outages.is_passing(error):
                raise
            # One alert that cannot be planned must not keep the others waiting.
            logger.exception("Plan %s failed and will be tried again.", plan.pk)
            row.filter(owner=owner).update(owner="", lease_ends_at=timezone.now() + _RETRY_AFTER)
            officers.report_failure(plan)
    return True


def _open_plans() -> None:
    for pk, priority in Alert.objects.filter(state=State.RELEASED, plan=None).values_list("pk", "priority"):
        Plan.objects.get_or_create(alert_id=pk, defaults={"priority": priority})
    for notice in Notice.objects.filter(expires_at__gt=timezone.now(), plan=None):
        Plan.objects.get_or_create(notice=notice, defaults={"priority": timing.NOTICE_PRIORITY})


class _Planning:
    """Each page is committed as it is ready, so that sending starts after the first."""

    def __init__(self, plan: Plan, owner: str) -> None:
        self._plan = plan
        self._row = Plan.objects.filter(pk=plan.pk)
        self._owner = owner
        self._variants = variants.Variants(plan.pk)
        self._broadcasts: dict[int, Broadcast] = {}
        self._findings: list[cap.Finding] = []

    def run(self) -> None:
        revision = self._plan.alert.revision if self._plan.alert else 1
        for letters in self._pages():
            # Signing is slow, so it is done outside the transaction.
            new = self._variants.rows({letter[3] for letter in letters})
            with concurrent():
                if not leases.renew(self._row.exclude(alert__state__in=lifecycle.ENDED), self._owner):
                    break
                self._variants.store(new)
                self._enter(letters)
            while plan_next(self._owner, above=self._plan.priority):
                pass
        findings = [finding.as_dict() for finding in self._findings]
        leases.give_up(self._row, self._owner, planned_revision=revision, findings=findings)

    def _pages(self) -> Iterator[list[Letter]]:
        if self._plan.notice:
            yield officers.letters(self._plan.notice)
        elif alert := self._plan.alert:
            case = Case(alert.message, alert.agency)
            history = LedgerHistory(case, alert.corrects.all())
            _stop(history.lineage)
            tailor = Tailor(case, alert, history, timezone.now())
            self._broadcasts = tailor.broadcasts.told
            is_for_agencies = yield from routing.letters(tailor, case, alert, history)
            if is_silent_test(alert):
                return
            neighbours.tell_bordering(alert)
            self._findings = tailor.findings
            officers.report_templates(alert, self._findings)
            if not is_for_agencies and not self._plan.deliveries.exclude(recipient=None).exists():
                self._findings.append(_NOBODY)
                if alert.status == cap.Status.ACTUAL and not case.is_cancel and Recipient.objects.exists():
                    notices.tell_officers(alert, notices.UNSENT, _NOBODY.message)

    def _enter(self, letters: list[Letter]) -> None:
        alike: dict[tuple[Route, variants.Turn, bool], list[ledger.Row]] = defaultdict(list)
        for route, address, recipient, wording, is_skipped in letters:
            variant, turn = self._variants.stored[wording]
            alike[route, turn, is_skipped].append((address, recipient, variant))
        for (route, (priority, expires_at), is_skipped), rows in alike.items():
            if not is_skipped and rows[0][:2] == (route.name, None) and route.medium == Medium.CAP:
                self._air(route)
            for start in range(0, len(rows), batches.SIZE):
                entries = ledger.enter(
                    self._plan.pk, route.channel, route.medium, rows[start : start + batches.SIZE]
                )
                if is_skipped:
                    ledger.advance(
                        [entry[0] for entry in entries], Status.SKIPPED, route.declined or UNCHANGED
                    )
                elif entries:
                    batches.enqueue(
                        self._plan, route.channel, entries, priority=priority, expires_at=expires_at
                    )

    def _air(self, route: Route) -> None:
        plan = self._plan
        # A correction that was declined is planned again when a late alert links it to what the channel has.
        plan.deliveries.filter(address=route.name, medium=Medium.CAP, status=Status.SKIPPED).delete()
        if plan.notice:
            airings.store(plan.pk, route.channel, {})
        elif broadcast := self._broadcasts.get(route.channel):
            airings.store(plan.pk, route.channel, broadcast.words)
            airings.store_extent(plan.pk, broadcast)


def _stop(lineage: list[Alert]) -> None:
    """Fixes who was sent the corrected alerts: waits briefly for what is on its way, then assumes it went."""
    unreported = Batch.objects.filter(plan__alert__in=lineage).exclude(owner="")
    deadline = time.monotonic() + _SETTLE_SECONDS
    while unreported.filter(leases.held()).exists() and time.monotonic() < deadline:
        time.sleep(0.02)
    for batch in unreported:
        batches.doubt(batch)
