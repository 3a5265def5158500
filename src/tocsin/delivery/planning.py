"""Turning released alerts and notices into deliveries and batches."""

import logging
import time
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from django.db import connection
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
from tocsin.database.prepared import Rows, prepared
from tocsin.database.turns import concurrent
from tocsin.delivery import airings, batches, leases, ledger, officers, variants
from tocsin.delivery.history import UNCHANGED, LedgerHistory
from tocsin.delivery.models import Batch, Plan, Status
from tocsin.directory.models import Recipient
from tocsin.exchange import routing
from tocsin.tailoring.letters import Letter, Letters
from tocsin.tailoring.routes import Route
from tocsin.tailoring.tailor import Tailor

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
    if _any_unopened_test(now := timezone.now()):
        for alert in filter(is_silent_test, _unopened_tests(now)):
            Plan.objects.get_or_create(alert=alert, defaults={"priority": alert.priority})


def _unopened_tests(now: datetime) -> QuerySet[Alert]:
    logged = Alert.objects.filter(state=State.LOGGED, expires_at__gt=now, plan=None)
    return logged.filter(status=cap.Status.TEST, scope=cap.Scope.PUBLIC)


@prepared
def _any_unopened_test(now: datetime) -> Rows:
    return _unopened_tests(now).order_by().values_list("pk")[:1]


def plan_next(owner: str, *, above: int = -1) -> bool:
    """Plans the most urgent thing that waits, if its priority is above the given one. False if none does."""
    if not _may_be_work(above):
        return False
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


def _may_be_work(above: int) -> bool:
    """Asked twenty times a second, so in SQL: building a query would cost more than running it."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT 1 FROM alerts_alert a LEFT JOIN delivery_plan p ON p.alert_id = a.id WHERE a.state = %s
                AND (p.id IS NULL OR (p.planned_revision < a.revision AND p.priority > %s))
            UNION ALL SELECT 1 FROM alerts_notice n WHERE n.expires_at > %s
                AND NOT EXISTS (SELECT 1 FROM delivery_plan WHERE notice_id = n.id)
            UNION ALL SELECT 1 FROM delivery_plan p LEFT JOIN alerts_alert a ON a.id = p.alert_id
                WHERE p.planned_revision = 0 AND p.priority > %s AND (a.id IS NULL OR a.state = %s)
            LIMIT 1""",
            [
                *(State.RELEASED.value, above),
                *(connection.ops.adapt_datetimefield_value(timezone.now()), above, State.LOGGED.value),
            ],
        )
        return cursor.fetchone() is not None


def _open_plans() -> None:
    """The oldest first, since of equally urgent plans the one opened first goes first."""
    alerts = Alert.objects.filter(state=State.RELEASED, plan=None).order_by("released_at")
    for pk, priority in alerts.values_list("pk", "priority"):
        Plan.objects.get_or_create(alert_id=pk, defaults={"priority": priority})
    for notice in Notice.objects.filter(expires_at__gt=timezone.now(), plan=None).order_by("pk"):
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
            if not self._commit(Letters.of(letters)):
                break
            while plan_next(self._owner, above=self._plan.priority):
                pass
        findings = [finding.as_dict() for finding in self._findings]
        leases.give_up(self._row, self._owner, planned_revision=revision, findings=findings)

    def _commit(self, letters: Letters) -> bool:
        """False if the alert has ended, or has passed to another planner."""
        going_on = self._row.exclude(alert__state__in=lifecycle.ENDED)
        if not letters:
            return going_on.filter(owner=self._owner).exists()
        # Signing is slow, so it is done outside the transaction.
        new = self._variants.rows(set(letters.wordings))
        with concurrent():
            if not leases.renew(going_on, self._owner):
                return False
            self._variants.store(new)
            self._enter(letters)
        return True

    def _pages(self) -> Iterator[Iterable[Letter]]:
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

    def _enter(self, letters: Letters) -> None:
        for (route, is_skipped), some in letters.by_route().items():
            is_for_itself = (some.addresses[0], some.recipients[0]) == (route.name, None)
            if not is_skipped and is_for_itself and route.medium == Medium.CAP:
                self._air(route)
            columns = some.addresses, some.recipients, self._variants.ids_of(some.wordings)
            entries = ledger.enter_columns(self._plan.pk, route.channel, route.medium, columns)
            if is_skipped:
                ledger.advance([entry[0] for entry in entries], Status.SKIPPED, route.declined or UNCHANGED)
                continue
            for (priority, expires_at), share in self._variants.by_turn(entries).items():
                batches.enqueue_all(
                    self._plan, route.channel, share, priority=priority, expires_at=expires_at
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
