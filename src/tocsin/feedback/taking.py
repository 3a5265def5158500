"""Taking a partner's report."""

from django.db import transaction
from django.utils import timezone
from pydantic import TypeAdapter

from tocsin.alerts.models import Alert
from tocsin.audit import log
from tocsin.delivery.models import Delivery, Status
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.models import Channel
from tocsin.errors import Problem
from tocsin.feedback import sharing
from tocsin.feedback.models import Report, Share
from tocsin.feedback.schema import Feedback, Tower
from tocsin.readers import cells

MOST_PARTS = 1000
_TOWERS = TypeAdapter(list[Tower])


class UnknownAlert(Problem):
    pass


def take(channel: Channel, said: Feedback, *, actor: str) -> tuple[Report, bool]:
    """Stores it in place of the last one for the same part and area. True if there was none."""
    alert, index = _alert(channel, said), AreaIndex()
    area = index.find(said.area) if said.area else None
    shares, key = sharing.shares(said, area, index), f"{area or ''}/{said.part}"
    fields = {
        "received_at": timezone.now(),
        "body": said.model_dump_json(exclude={"towers"}, exclude_none=True),
        "towers": _TOWERS.dump_json(said.towers, exclude_none=True).decode(),
    }
    with transaction.atomic():
        if alert.partner_reports.filter(channel=channel).exclude(key=key).count() >= MOST_PARTS:
            raise Problem(f"A partner can report at most {MOST_PARTS:,} parts and areas of one alert.")
        report, is_new = Report.objects.update_or_create(fields, alert=alert, channel=channel, key=key)
        report.shares.all().delete()
        for share in shares:
            share.report = report
        Share.objects.bulk_create(shares)
        log.record(
            actor, "feedback.taken", f"channel:{channel.name}", f"{alert.identifier} {said.part}".strip()
        )
    return report, is_new


def _alert(channel: Channel, said: Feedback) -> Alert:
    """Only among those that the partner was given, so that its token learns nothing of the others."""
    named = Alert.objects.filter(
        identifier=said.identifier, **({"sender": said.sender} if said.sender else {})
    )
    planned = Delivery.objects.filter(address=channel.name, channel=channel)
    given = planned.exclude(status=Status.SKIPPED, handed_over=False)
    found = [
        alert
        for alert in named
        if given.filter(plan__alert=alert).exists() and said.sent in (None, alert.message.sent)
    ]
    if not found:
        raise UnknownAlert(f"No alert {cells.quoted(said.identifier)} was sent to {channel.name}.")
    if len(found) > 1:
        raise Problem(f"{len(found)} alerts have that identifier. Give sender and sent too.")
    return found[0]
