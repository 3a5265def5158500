"""The training of responders, who read a warning for their village and have no login."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.models import Recipient, User
from tocsin.training import certificates, records, supervision
from tocsin.training.models import ResponderCertificate


def may_keep(user: User) -> bool:
    """Recipients belong to the whole hub, and so does their record."""
    return user.agency.parent_id is None and any(access.may(user, one) for one in supervision.SUPERVISING)


def demand(user: User) -> None:
    if not may_keep(user):
        raise access.NotAllowed(_("That is for a coordinator or administrator of an agency with no parent."))


def listed() -> QuerySet[Recipient]:
    """Those never certified come first, and then those whose certificate ends soonest."""
    everyone = Recipient.objects.filter(category__responder=True)
    last_day = F("certificate__valid_until").asc(nulls_first=True)
    return everyone.select_related("certificate", "contact__village").order_by(last_day, "name", "code")


def soon() -> date:
    """A certificate that ends by this day is due for a refresher."""
    return certificates.today() + timedelta(days=max(records.WARN_DAYS))


def due() -> tuple[int, int]:
    """How many certificates have lapsed, and how many more end soon."""
    held, today = ResponderCertificate.objects.filter(recipient__in=listed()), certificates.today()
    return held.filter(valid_until__lt=today).count(), held.filter(valid_until__range=(today, soon())).count()


@transaction.atomic
def certify(
    people: Collection[Recipient], *, passed_on: date, valid_until: date | None, course: str, by: User
) -> None:
    """Each takes the place of their last one, which stays in the audit log."""
    demand(by)
    valid_until = certificates.last_day(passed_on, valid_until)
    details = {"passed_on": passed_on, "valid_until": valid_until, "course": course, "recorded_by": by}
    for person in people:
        ResponderCertificate.objects.update_or_create(recipient=person, defaults=details)
        said = f"Passed {passed_on}, valid until {valid_until}. {course}".strip()
        log.record(by.actor, "certificate.recorded", f"recipient:{person.code}", said)


@transaction.atomic
def strike(people: Collection[Recipient], *, by: User) -> None:
    demand(by)
    for person in people:
        if ResponderCertificate.objects.filter(recipient=person).delete()[0]:
            log.record(by.actor, "certificate.struck", f"recipient:{person.code}")
