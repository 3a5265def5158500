"""Sending a test through one channel."""

import uuid
from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import notices
from tocsin.alerts.models import Notice
from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Words
from tocsin.delivery.models import Delivery
from tocsin.directory import addresses, cells, channels
from tocsin.directory.models import Address, Channel, Hub
from tocsin.errors import Problem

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
    text = f"This is a test of the channel {channel.name} at {hub.name}. There is no danger."
    return notices.send(to, "TEST", text, life=_LIFE, channel=channel)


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


def words(notice: Notice) -> dict[str, Words]:
    return {"en": Words(f"{notice.subject}: ", notice.text, "", "", "")}


def _browsers_of(code: str) -> list[str]:
    """A subscription cannot be typed in, so the test goes to those of a recipient."""
    subscriptions = Address.objects.filter(recipient__code=code, medium=Medium.PUSH)
    if found := list(subscriptions.values_list("value", flat=True)):
        return found
    raise Problem(
        _("No recipient with the id %s has a browser that takes notifications.") % cells.quoted(code)
    )
