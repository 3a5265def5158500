"""An alert as an SMS, laid out by the code that lays out a hub's."""

from datetime import datetime
from zoneinfo import ZoneInfo, available_timezones

from tocsin import boot, cap, profiles
from tocsin.alerts import timing
from tocsin.formats import sms
from tocsin.tailoring.forms.base import Order, Rendered


def text(order: Order) -> Rendered:
    """What a reader of the whole alert gets from a new hub that has the profile, with `web` as the link."""
    boot.start_django()  # Tailoring's modules name models. Nothing here opens the database.
    from tocsin.channels.fields import DEFAULT_SMS_PARTS
    from tocsin.directory.models import Hub
    from tocsin.tailoring import standalone

    alert, blocks = order.alert, order.blocks()
    zone = profiles.load(order.profile_name).timezone
    moment = next((info.expires for info in blocks if info.expires), alert.sent)
    hub = Hub(profile_name=order.profile_name, timezone=zone.key if zone else _zone_like(moment))
    language = blocks[0].language if blocks else order.language or hub.language
    words, remarks = standalone.short_text(alert, blocks, language, hub, sms_parts=DEFAULT_SMS_PARTS)
    if alert.scope is not cap.Scope.PUBLIC:
        remarks.append(f"The alert is {alert.scope}, so this text is not for the public.")
    size = sms.measure(words)
    remarks.append(f"Parts: {size.parts}, in {size.encoding}.")
    return Rendered(words, order.language_remarks(language) + remarks)


def _zone_like(moment: datetime) -> str:
    """One that shows the moment as its sender wrote it."""
    if not moment.utcoffset():
        return "UTC"
    when = timing.usable(moment)
    # The Etc zones keep one offset all year, so they are tried first.
    names = sorted(available_timezones(), key=lambda name: (not name.startswith("Etc/"), name))
    return next((n for n in names if when.astimezone(ZoneInfo(n)).utcoffset() == moment.utcoffset()), "UTC")
