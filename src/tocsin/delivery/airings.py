"""What each channel that serves a whole area was told, kept so that retries and corrections find the same."""

from collections.abc import Mapping

import shapely
from django.db.models import Max

from tocsin.alerts import corrections
from tocsin.alerts.models import Alert
from tocsin.channels.announcements import STORED
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Broadcast, Words
from tocsin.delivery import trials
from tocsin.delivery.models import Airing, Delivery, Extent, Plan
from tocsin.directory import counties
from tocsin.directory.models import Channel, Hub


def store(plan: int, channel: int, words: Mapping[str, Words]) -> None:
    """Call it in a transaction. The channel's row is locked, so that two planners never take one number."""
    Channel.objects.select_for_update(no_key=True).get(pk=channel)
    ours = Airing.objects.filter(channel=channel)
    if not ours.filter(plan=plan).exists():
        number = (ours.aggregate(last=Max("number"))["last"] or 0) + 1
        listed = [[language, *said] for language, said in words.items()]
        Airing.objects.create(plan_id=plan, channel_id=channel, number=number, words=listed)


def store_extent(plan: int, broadcast: Broadcast) -> None:
    extent = {"ground": broadcast.ground.wkb, "places": sorted(broadcast.places)}
    extent["announcements"] = STORED.dump_python(broadcast.announcements, mode="json")
    Extent.objects.update_or_create(plan_id=plan, defaults=extent)


def load(plan: Plan, channel: Channel) -> Broadcast | None:
    airing = Airing.objects.filter(plan=plan, channel=channel).first()
    if airing is None:
        return None
    if plan.notice:
        return trials.broadcast(plan.notice, airing.number)
    lineage = corrections.lineage(Alert.objects.filter(corrections__plan=plan))
    return _broadcast(airing, earlier(lineage, channel.pk, channel.name) or ())


def earlier(lineage: list[Alert], channel: int, name: str) -> tuple[Broadcast, ...] | None:
    """Of these alerts, those that the channel has or may have. None if there are none."""
    sent = Delivery.objects.filter(plan__alert__in=lineage, address=name, medium=Medium.CAP, handed_over=True)
    if not lineage or not (plans := list(sent.values_list("plan", flat=True))):
        return None
    airings = Airing.objects.filter(plan__in=plans, channel=channel)
    found: tuple[Broadcast, ...] = ()
    for airing in airings.order_by("number"):
        found += (_broadcast(airing, found),)
    return found


def _broadcast(airing: Airing, before: tuple[Broadcast, ...]) -> Broadcast:
    hub, alert = Hub.get(), Alert.objects.get(plan=airing.plan_id)
    extent = Extent.objects.get(plan=airing.plan_id)
    return Broadcast(
        alert=alert.message,
        number=airing.number,
        words={language: Words(*said) for language, *said in airing.words},
        ground=shapely.from_wkb(bytes(extent.ground)),
        places=frozenset(extent.places),
        expires_at=alert.expires_at.timestamp(),
        page_url=hub.url + alert.page_path if alert.is_public else "",
        earlier=before,
        profile=hub.profile,
        zone=hub.zone,
        counties=counties.names(alert.message),
        announcements=STORED.validate_python(extent.announcements),
    )
