"""Calling on people when an alert needs them."""

import logging
import textwrap
from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone

from tocsin import broker, cap
from tocsin.alerts.models import Alert, Notice
from tocsin.directory.agencies import officers_of
from tocsin.directory.models import Agency, Channel, Hub, User

logger = logging.getLogger(__name__)

HELD = "Alert HELD, nobody has been warned"
WAITING = "Alert waits for approval"
REMINDER = "Reminder, alert still waits for approval"
UNANSWERED = "No approver has answered, nobody has been warned"
PARTLY_SENT = "Alert misses some of those it is meant for"
UNSENT = "Alert has reached no recipient"

_WORTH_TELLING_FOR = timedelta(hours=24)


def send(
    addresses: Iterable[str],
    subject: str,
    text: str,
    *,
    life: timedelta = _WORTH_TELLING_FOR,
    alert: Alert | None = None,
    channel: Channel | None = None,
    avoiding: Channel | None = None,
) -> Notice:
    """Queues a message to phone numbers and email addresses, ahead of every warning."""
    notice = Notice.objects.create(
        alert=alert,
        channel=channel,
        avoiding=avoiding,
        subject=subject,
        text=text,
        addresses=list(dict.fromkeys(addresses)),
        expires_at=timezone.now() + life,
    )
    broker.call("plan")
    return notice


def nearest_officers(agency: Agency) -> list[str]:
    """The agency's or, when it has none, those of the nearest agency above it."""
    return next(filter(None, map(officers_of, agency.chain())), [])


def tell_officers(alert: Alert, subject: str, detail: str = "") -> None:
    officers = nearest_officers(alert.agency)
    logger.warning("%s: alert %s.%s", subject, alert.pk, "" if officers else " There is no officer to tell.")
    tell(alert, officers, subject, detail)


def tell_users(alert: Alert, users: Iterable[User], subject: str, detail: str = "") -> None:
    tell(alert, (address for user in users for address in user.addresses), subject, detail)


def tell(alert: Alert, addresses: Iterable[str], subject: str, detail: str = "") -> None:
    """The link comes before the detail, so that an SMS which must be cut keeps it."""
    practice = "" if alert.status == cap.Status.ACTUAL else f"{alert.status.upper()}. "
    link = Hub.get().url + alert.console_path
    title = str(alert) if alert.msg_type == cap.MsgType.ALERT else f"{alert.msg_type}: {alert}"
    text = f'"{textwrap.shorten(title, 70, placeholder="...")}" from {alert.agency}. {link} {detail}'
    send(addresses, practice + subject, text.strip(), alert=alert)
