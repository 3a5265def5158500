"""What a check-in has found: from the ledger, from replies and heartbeats, and from officers' calls."""

from collections import defaultdict
from datetime import timedelta

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.delivery.models import Delivery, Device, Incoming, Status
from tocsin.directory import stops
from tocsin.directory.models import Recipient, User
from tocsin.errors import Problem
from tocsin.field.models import CheckIn, Probe, Reach, Result, Verdict

# How long before a check-in a device's heartbeat still counts.
HEARTBEAT_LASTS = timedelta(hours=1)

_OF_STATUS = {Status.DELIVERED: Reach.DELIVERED, Status.FAILED: Reach.FAILED, Status.SKIPPED: Reach.EXCUSED}
_UNTRIED = {Reach.EXCUSED, Reach.BY_HAND}
_MAY_YET_ANSWER = {Reach.DUE, Reach.BY_HAND, Reach.SILENT, Reach.DELIVERED}


@transaction.atomic
def catch_up(check_in: CheckIn) -> None:
    unheard = Probe.objects.filter(result__check_in=check_in).exclude(reach=Reach.HEARD)
    _read_ledger(unheard)
    _read_replies(unheard, check_in)
    _read_heartbeats(unheard, check_in)
    _read_stops(check_in)
    _judge(check_in.results.all(), is_open=check_in.is_open)


@transaction.atomic
def answer_by_page(person: Recipient, number: int) -> bool:
    """False unless it is theirs and its check-in is open."""
    probes = Probe.objects.filter(pk=number, recipient=person, result__check_in__is_open=True)
    probes.exclude(reach=Reach.HEARD).update(
        reach=Reach.HEARD, heard_at=timezone.now(), detail="By the page."
    )
    _judge(Result.objects.filter(probes__in=probes), is_open=True)
    return probes.exists()


@transaction.atomic
def note_call(probe: Probe, user: User, *, is_reached: bool) -> None:
    if not CheckIn.objects.filter(results=probe.result_id, is_open=True).exists():
        raise Problem(_("This check-in has ended, and its results stand."))
    if is_reached:
        facts = {"reach": Reach.HEARD, "heard_at": timezone.now(), "detail": f"Rung by {user}."}
    else:
        facts = {"reach": Reach.FAILED, "detail": f"{user} rang, and did not reach them."}
    Probe.objects.filter(pk=probe.pk).exclude(reach=Reach.HEARD).update(**facts)
    _judge(Result.objects.filter(pk=probe.result_id), is_open=True)
    log.record(user.actor, "check_in.called", probe.result.key, str(facts["reach"]))


def verdict(contacts: set[str], devices: set[str], *, is_open: bool) -> Verdict:
    """Of the reaches of all a village's addresses, and of all its devices."""
    reaches = contacts | devices
    if reaches == {Reach.HEARD}:
        return Verdict.READY
    if is_open and Reach.HEARD not in contacts and contacts & _MAY_YET_ANSWER:
        return Verdict.WAITING
    if reaches & {Reach.HEARD, Reach.DELIVERED}:
        return Verdict.PARTLY
    return Verdict.UNCHECKED if contacts and contacts <= _UNTRIED else Verdict.UNREACHABLE


def _read_ledger(unheard: QuerySet[Probe]) -> None:
    detail = Subquery(Delivery.objects.filter(pk=OuterRef("delivery")).values("detail"))
    for status, reach in _OF_STATUS.items():
        unheard.filter(reach=Reach.SILENT, delivery__status=status).update(reach=reach, detail=detail)
    late = unheard.filter(reach=Reach.FAILED, delivery__status=Status.DELIVERED)
    late.update(reach=Reach.DELIVERED, detail="")


def _read_replies(unheard: QuerySet[Probe], check_in: CheckIn) -> None:
    """Whatever they wrote, someone has that phone and it works."""
    written = Incoming.objects.filter(received_at__range=(check_in.begun_at, check_in.ends_at))
    first = written.filter(address=OuterRef("address")).order_by("pk").values("received_at")[:1]
    answered = unheard.filter(recipient__isnull=False, address__in=written.values("address"))
    answered.update(reach=Reach.HEARD, heard_at=Subquery(first), detail="By SMS.")


def _read_stops(check_in: CheckIn) -> None:
    """STOP shows that the phone works, and that no warning will be sent to it."""
    probes = Probe.objects.filter(result__check_in=check_in, recipient__isnull=False)
    addresses, is_stopped = probes.exclude(reach=Reach.FAILED).values_list("pk", "address"), stops.checker()
    stopped = [pk for pk, address in addresses if is_stopped(address)]
    probes.filter(pk__in=stopped).update(reach=Reach.FAILED, heard_at=None, detail=stops.STOPPED)


def _read_heartbeats(unheard: QuerySet[Probe], check_in: CheckIn) -> None:
    last = Device.objects.filter(name=OuterRef("address")).order_by("-heard_at")
    devices = unheard.filter(medium=Probe.DEVICE)
    devices.filter(address__in=Device.objects.values("name")).update(
        heard_at=Subquery(last.values("heard_at")[:1]), detail=Subquery(last.values("detail")[:1])
    )
    devices.filter(heard_at__gte=check_in.begun_at - HEARTBEAT_LASTS).update(reach=Reach.HEARD)


def _judge(results: QuerySet[Result], *, is_open: bool) -> None:
    reaches: dict[tuple[int, bool], set[str]] = defaultdict(set)
    for result, medium, reach in Probe.objects.filter(result__in=results).values_list(
        "result", "medium", "reach"
    ):
        reaches[result, medium == Probe.DEVICE].add(reach)
    changed = [
        Result(pk=pk, verdict=new)
        for pk, old in results.values_list("pk", "verdict")
        if (new := verdict(reaches[pk, False], reaches[pk, True], is_open=is_open)) != old
    ]
    Result.objects.bulk_update(changed, ["verdict"], batch_size=500)
