"""Whom the desk rings: its own people, second sources and hotlines. Each list falls due for review."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts import notices
from tocsin.audit import log
from tocsin.desk import likeness, roster, sweeps, texts
from tocsin.desk.models import Book, Contact, Review
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, User

EXECUTIVE = "executive"
POSTS = {
    EXECUTIVE: _("Executive"),
    "coordinator": _("Coordinator"),
    "assistant": _("Assistant to the coordinator"),
    "monitor": _("Monitor"),
    "support": _("Support staff"),
    "partner": _("Technical partner or service provider"),
}


class Listing(NamedTuple):
    book: Book
    contacts: list[tuple[str, Contact]]  # Each under its heading.
    review: Review | None
    due_at: datetime | None

    @property
    def is_overdue(self) -> bool:
        return bool(self.contacts) and (self.due_at is None or self.due_at <= timezone.now())


def of(agency: Agency, book: Book) -> QuerySet[Contact]:
    return Contact.objects.filter(agency=agency, book=book).order_by("heading", "is_alternate", "name", "pk")


def listing(agency: Agency, book: Book) -> Listing:
    found = list(of(agency, book))
    if book is Book.STAFF:
        rows = [(str(label), one) for post, label in POSTS.items() for one in found if one.heading == post]
    else:
        rows = [(one.heading, one) for one in found]
    review = Review.objects.filter(agency=agency, book=book).select_related("by").first()
    due_at = review.at + timedelta(days=sweeps.routine(agency).review_days) if review else None
    return Listing(book, rows, review, due_at)


def executives(agency: Agency) -> QuerySet[Contact]:
    return of(agency, Book.STAFF).filter(heading=EXECUTIVE)


def able_to_confirm(agency: Agency, hazard: str) -> list[Contact]:
    """Those listed for the hazard or, where there are none, all the second sources."""
    listed = list(of(agency, Book.SOURCES))
    return [one for one in listed if likeness.hazard_named(one.heading)[0] == hazard] or listed


@transaction.atomic
def save(user: User, contact: Contact, values: Mapping[str, Any]) -> None:
    access.demand(user, Right.GRANT, contact.agency)
    for name, value in values.items():
        setattr(contact, name, texts.line(value) if isinstance(value, str) else value)
    contact.save()
    log.record(user.actor, "contact.saved", f"agency:{contact.agency.code}", str(contact))


@transaction.atomic
def remove(user: User, contact: Contact) -> None:
    access.demand(user, Right.GRANT, contact.agency)
    log.record(user.actor, "contact.removed", f"agency:{contact.agency.code}", str(contact))
    contact.delete()


@transaction.atomic
def vouch_for(user: User, book: Book) -> None:
    access.demand(user, Right.GRANT)
    Review.objects.update_or_create(
        agency=user.agency, book=book, defaults={"at": timezone.now(), "by": user}
    )
    log.record(user.actor, "contacts.reviewed", f"agency:{user.agency.code}", book)


def remind() -> None:
    for agency in Agency.objects.filter(pk__in=Contact.objects.values("agency")):
        overdue = [str(book.label) for book in Book if listing(agency, book).is_overdue]
        if overdue and (told := roster.coordinators(agency)):
            text = f"{Hub.get().url}/console/contacts/ {', '.join(overdue)}"
            notices.send(told, "Contact lists are due for review", text)
