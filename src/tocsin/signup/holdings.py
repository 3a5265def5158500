"""All that the hub holds on a subscriber's addresses, as they may download it."""

from typing import Any

from django.db.models import Q, QuerySet

from tocsin.delivery import archive
from tocsin.delivery.models import Delivery, Incoming, Plan, Status
from tocsin.directory import recipients, stops
from tocsin.directory.models import Agency, Recipient, User
from tocsin.field.models import Report
from tocsin.signup import subscribers
from tocsin.signup.models import Subscriber

# The columns of a listed recipient that say nothing of their other addresses.
_COLUMNS = ("id", "name", "category", "language", "areas", "lat", "lon", "groups")


def deliveries(addresses: list[str]) -> QuerySet[Delivery]:
    """Notices to an officer are the centre's record, and not among them."""
    plans = Plan.objects.all()
    if not _officers().isdisjoint(addresses):
        plans = plans.filter(Q(alert__isnull=False) | Q(notice__sign_up_letter__isnull=False))
    # The ledger's one index begins with the plan, so it is asked once for each.
    return Delivery.objects.filter(plan__in=plans, address__in=addresses)


def export(subscriber: Subscriber) -> dict[str, Any]:
    addresses = subscribers.addresses_of(subscriber)
    listed = list(subscribers.listed_at(subscriber.address))
    own = subscriber.recipient and recipients.values_of(subscriber.recipient)
    stop = stops.of(subscriber.address)
    reports = Report.objects.filter(recipient__in=listed if len(listed) == 1 else [])
    recent = deliveries(addresses).select_related("variant", "plan__alert")
    sent = sorted({*recent, *archive.sent_to(addresses)}, key=lambda delivery: delivery.pk)
    return {
        "addresses": addresses,
        "confirmed_at": subscriber.confirmed_at,
        "stopped_at": stop and stop.at,
        "choices": own and {column: own[column] for column in ("language", "areas")},
        "times_listed": len(listed),
        # Of a shared phone, the entries are other people's too.
        "listing": {key: recipients.values_of(listed[0])[key] for key in _COLUMNS}
        if len(listed) == 1
        else None,
        "messages": [_message(delivery) for delivery in sent],
        "replies": list(
            Incoming.objects.filter(address__in=addresses).order_by("pk").values("received_at", "text")
        ),
        "certificate": _certificate(listed[0]) if len(listed) == 1 else None,
        "reports": list(reports.order_by("pk").values("at", "hazard", "text")),
    }


def _certificate(person: Recipient) -> dict[str, Any] | None:
    held = getattr(person, "certificate", None)
    return held and {"course": held.course, "passed_on": held.passed_on, "valid_until": held.valid_until}


def _officers() -> set[str]:
    listed = (address for agency in Agency.objects.all() for address in agency.officers)
    return {*listed, *(address for user in User.objects.all() for address in user.addresses)}


def _message(delivery: Delivery) -> dict[str, Any]:
    alert = delivery.plan.alert
    return {
        "at": delivery.changed_at,
        "medium": delivery.medium,
        "status": Status(delivery.status).label,
        # A number may have had another holder, who belonged to a group that this one does not.
        "text": delivery.variant.text if alert and alert.is_public else None,
    }
