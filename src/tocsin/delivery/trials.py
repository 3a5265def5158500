"""Sending a test through one channel."""

import uuid
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from shapely import GeometryCollection

from tocsin import cap
from tocsin.alerts import notices
from tocsin.alerts.models import Notice
from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Broadcast, Words
from tocsin.delivery.models import Delivery
from tocsin.directory import addresses, channels
from tocsin.directory.models import Address, Channel, Hub
from tocsin.errors import Problem
from tocsin.readers import cells
from tocsin.tailoring import broadcasts
from tocsin.tailoring.broadcasts import Prospect

_SUBJECT = "TEST"
_LIFE = timedelta(minutes=1)


@transaction.atomic
def send(channel: Channel, address: str, *, actor: str) -> Notice:
    """Queues a message that says it is a test. A channel to another system needs no address."""
    medium, hub = channels.load(channel).medium, Hub.get()
    if medium is Medium.PUSH:
        to = _browsers_of(address.strip())
    else:
        to = [channel.name if medium is Medium.CAP else addresses.normalise(medium, address, hub.country)]
    log.record(actor, "channel.tested", f"channel:{channel.name}")
    return notices.send(to, _SUBJECT, _text(channel), life=_LIFE, channel=channel)


def prospect(row: Channel) -> Prospect:
    """What a channel that serves an area would do with a test. Some put it on the air."""
    now, channel = timezone.now(), channels.load(row)
    unsaved = Notice(subject=_SUBJECT, text=_text(row), created_at=now, expires_at=now + _LIFE)
    declined = broadcasts.declined_by(channel, test := broadcast(unsaved, 1))
    return Prospect(row.name, declined, [] if declined else broadcasts.shown_by(channel, test))


def result(notice: Notice) -> Delivery | None:
    """None until the worker has taken the test up. Of a recipient's browsers, the one that got furthest."""
    return Delivery.objects.filter(plan__notice=notice).order_by("-handed_over", "-status").first()


def message(notice: Notice) -> cap.Alert:
    """What another system gets as a test: a message of status Test, with no info."""
    return cap.Alert(
        identifier=str(uuid.uuid5(uuid.NAMESPACE_URL, f"{Hub.get().url}/{notice.pk}")),
        sender=Hub.get().url,
        sent=notice.created_at.replace(microsecond=0),
        status=cap.Status.TEST,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
        note=notice.text,
    )


def broadcast(notice: Notice, number: int) -> Broadcast:
    hub = Hub.get()
    return Broadcast(
        alert=message(notice),
        number=number,
        words={"en": Words(f"{notice.subject}: ", notice.text, "", "", "")},
        ground=GeometryCollection(),
        places=frozenset(),
        expires_at=notice.expires_at.timestamp(),
        page_url="",
        earlier=(),
        profile=hub.profile,
        zone=hub.zone,
    )


def _text(channel: Channel) -> str:
    return f"This is a test of the channel {channel.name} at {Hub.get().name}. There is no danger."


def _browsers_of(code: str) -> list[str]:
    """A subscription cannot be typed in, so the test goes to those of a recipient."""
    subscriptions = Address.objects.filter(recipient__code=code, medium=Medium.PUSH)
    if found := list(subscriptions.values_list("value", flat=True)):
        return found
    raise Problem(
        _("No recipient with the id %s has a browser that takes notifications.") % cells.quoted(code)
    )
