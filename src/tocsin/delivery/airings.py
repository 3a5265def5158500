"""What each channel that serves a whole area was told, kept so that retries and corrections find the same."""

from collections.abc import Mapping
from contextlib import closing

import shapely
from django.db import connection
from django.db.models import Max, Q

from tocsin import cap
from tocsin.alerts import corrections, public_face
from tocsin.alerts.models import Alert
from tocsin.channels.announcements import STORED
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Broadcast, Words
from tocsin.delivery import ledger, trials
from tocsin.delivery.models import Airing, Delivery, Extent, Plan, Status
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


def in_force(channel: Channel) -> list[Broadcast]:
    """The warnings that the channel has or is about to get, oldest first. A channel's own thread asks.

    It may put any of them on the air, so from here on their corrections must follow.
    """
    with closing(connection):
        live = Alert.objects.live().exclude(msg_type=cap.MsgType.CANCEL)
        ours = Delivery.objects.filter(plan__alert__in=live, address=channel.name, medium=Medium.CAP)
        sent = list(ours.filter(Q(handed_over=True) | Q(status=Status.QUEUED)).select_related("plan"))
        ledger.hand_over([delivery.pk for delivery in sent if not delivery.handed_over])
        found = filter(None, (load(delivery.plan, channel) for delivery in sent))
        return sorted(found, key=lambda broadcast: broadcast.number)


def _broadcast(airing: Airing, before: tuple[Broadcast, ...]) -> Broadcast:
    hub, alert = Hub.get(), Alert.objects.get(plan=airing.plan_id)
    extent = Extent.objects.get(plan=airing.plan_id)
    if (face := public_face.of(alert)) is None:
        raise ValueError("Only what has a public face is ever aired.")
    return Broadcast(
        alert=face,
        number=airing.number,
        words={language: Words(*said) for language, *said in airing.words},
        ground=shapely.from_wkb(bytes(extent.ground)),
        places=frozenset(extent.places),
        expires_at=alert.expires_at.timestamp(),
        page_url=hub.url + alert.page_path if alert.is_public else "",
        earlier=before,
        profile=hub.profile,
        zone=hub.zone,
        counties=counties.names(face),
        announcements=STORED.validate_python(extent.announcements),
    )
