"""Forgetting what sign-up no longer needs, and telling officers when it turns people away."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from tocsin.alerts import alarms
from tocsin.alerts.models import Notice
from tocsin.delivery.schedule import Chore
from tocsin.directory.models import Address, Hub
from tocsin.signup import limits, offer
from tocsin.signup.models import Request, Subscriber, Tally

_ALARM = "sign-up"
_SENDER_LETS_GO_IN = timedelta(minutes=5)
_AT_ONCE = 500


def forget() -> None:
    now = timezone.now()
    Request.objects.filter(expires_at__lte=now).delete()
    Tally.objects.filter(forgotten_at__lte=now).delete()
    spent = Notice.objects.filter(sign_up_letter__isnull=False, expires_at__lte=now - _SENDER_LETS_GO_IN)
    while some := list(spent.values_list("pk", flat=True)[:_AT_ONCE]):
        Notice.objects.filter(pk__in=some).delete()
    # They only came to look, or the centre has removed them, or their browser is gone.
    is_reachable = Exists(Address.objects.filter(recipient=OuterRef("recipient")))
    for subscriber in Subscriber.objects.filter(~is_reachable, confirmed_at__lte=now - limits.DAY)[:_AT_ONCE]:
        with transaction.atomic():
            if subscriber.recipient:
                subscriber.recipient.delete()
            subscriber.delete()


def watch() -> None:
    per_hour = offer.settings(Hub.get()).codes_per_hour
    if limits.of_hub(per_hour).is_reached:
        detail = f"{per_hour} codes were asked for in an hour. If that is no abuse, raise codes_per_hour."
        alarms.sound(_ALARM, "Sign-up is turning people away", detail)
    elif not limits.of_hub(max(per_hour // 2, 1)).is_reached:
        alarms.clear(_ALARM)


CHORES = [
    Chore("forget-sign-ups", timedelta(minutes=10), forget),
    Chore("watch-sign-ups", timedelta(minutes=1), watch),
]
