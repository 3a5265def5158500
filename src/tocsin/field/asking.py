"""Sending a check-in, a few at a time and only while a channel has nothing better to do."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from tocsin.alerts.models import Alert
from tocsin.channels.base import Medium
from tocsin.delivery import health, planning, singles
from tocsin.delivery.models import Batch
from tocsin.directory.models import Hub
from tocsin.field import letters, links
from tocsin.field.models import CheckIn, Probe, Reach
from tocsin.tailoring.routes import Route, Routes
from tocsin.villages import opening, reply_handlers
from tocsin.villages.models import Answer

# In one round, for each medium. So few cannot build a queue at a gateway, where no warning could pass them.
AT_A_TIME = 10
_LOOKED_AT = 500


def is_warning_on_its_way() -> bool:
    """Until it is planned, nobody knows which channels it needs or which villages it concerns."""
    is_planning = planning.unplanned().filter(alert__isnull=False).exists()
    return is_planning or Alert.objects.live().filter(plan=None).exists() or opening.waiting().live().exists()


def ask_some(check_in: CheckIn) -> None:
    routes, hub, busy = Routes(None), Hub.get(), _busy()
    # While an SMS would answer a warning, an OK to this would be taken for an acknowledgement.
    askable = _due(check_in).exclude(result__key__in=_under_warning())
    for medium in letters.MEDIA:
        room = AT_A_TIME
        for probe in askable.filter(medium=medium).select_related("recipient").order_by("pk")[:_LOOKED_AT]:
            able = routes.for_address(medium, probe.address)
            if not able:
                _due(check_in).filter(pk=probe.pk).update(reach=Reach.FAILED, detail="No channel serves it.")
            elif route := next((one for one in able if one.channel not in busy), None):
                _ask(probe, route, hub)
                if not (room := room - 1):
                    break


def give_up(check_in: CheckIn) -> None:
    warned = _due(check_in).filter(result__key__in=_under_warning())
    warned.update(reach=Reach.EXCUSED, detail="They had a warning to answer.")
    _due(check_in).update(reach=Reach.EXCUSED, detail="The check-in ended first.")


def _due(check_in: CheckIn) -> QuerySet[Probe]:
    return Probe.objects.filter(result__check_in=check_in, reach=Reach.DUE)


def _under_warning() -> QuerySet[Answer, str]:
    return Answer.objects.filter(alert__in=reply_handlers.answerable()).values_list("key", flat=True)


def _busy() -> set[int]:
    """The channels that are down, have anything of more weight to send, or have yet to try the last few."""
    waiting = Batch.objects.filter(Q(priority__gt=singles.PRIORITY) | Q(attempt=0))
    return {*waiting.values_list("channel", flat=True).distinct(), *health.down()}


@transaction.atomic
def _ask(probe: Probe, route: Route, hub: Hub) -> None:
    row = Probe.objects.filter(pk=probe.pk)
    if probe.recipient and row.filter(reach=Reach.DUE).update(reach=Reach.SILENT, asked_at=timezone.now()):
        say, url = letters.words(probe.recipient, hub), links.url_of(probe.recipient)
        ways = [say.reply_here] if route.medium == Medium.SMS else []
        text = " ".join([f"{hub.name}:", say.check_in, *ways, *([f"{url}/{probe.pk}"] if url else [])])
        row.update(delivery=letters.send(probe.recipient, probe.address, route, say.check_in, text))
