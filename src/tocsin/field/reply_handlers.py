"""Responders' SMS that STOP and the answers to a warning have left over."""

from datetime import timedelta

from django.utils import timezone

from tocsin.channels.base import Medium
from tocsin.delivery.models import Incoming
from tocsin.directory.models import Hub, Recipient
from tocsin.field import letters, links, reporting, texting
from tocsin.field.models import Report
from tocsin.tailoring.routes import route_of
from tocsin.villages import reply_handlers

# Lest the hub and a phone that answers by itself write to each other for ever.
_MOST_ANSWERED_IN_AN_HOUR = 10


def hear(incoming: Incoming) -> bool:
    """A check-in needs no handler: it counts any message from a number as an answer."""
    holders = Recipient.objects.filter(category__responder=True, addresses__value=incoming.address)
    if (person := holders.order_by("pk").first()) is None:
        return False
    hub = Hub.get()
    meaning, say = texting.read(incoming.text, hub.profile), letters.words(person, hub)
    warned = reply_handlers.talked_of(incoming.address)
    if meaning.is_question:
        _answer(incoming, person, links.invitation(person))
    elif not meaning.is_presence:
        known = {
            told["hazard"] for message in warned.select_related("answer") for told in message.answer.told
        }
        news = [hazard for hazard in meaning.hazards if hazard not in known]
        if known and not (meaning.is_declared or news):
            reporting.keep_reply(person, incoming.text)
            return True
        hazard = next(iter([*news, *meaning.hazards]), "")
        report = reporting.take(
            person, Report.Means.SMS, hazard=hazard, text=incoming.text, is_urgent=meaning.is_urgent
        )
        _answer(incoming, person, reporting.confirmation(report, say))
    return True


def _answer(incoming: Incoming, person: Recipient, text: str) -> None:
    """By the gateway that they wrote to."""
    since = timezone.now() - timedelta(hours=1)
    written = Incoming.objects.filter(address=incoming.address, received_at__gt=since).count()
    route = route_of(incoming.channel)
    if written <= _MOST_ANSWERED_IN_AN_HOUR and route.medium == Medium.SMS:
        name = Hub.get().name
        letters.send(person, incoming.address, route, name, f"{name}: {text}")


HANDLERS = [hear]
