"""What a responder sends from their page."""

from collections.abc import Mapping
from datetime import timedelta
from typing import NamedTuple, Self

from django.db import transaction
from django.utils import timezone

from tocsin.desk import texts
from tocsin.directory.models import Hub, Recipient
from tocsin.errors import Problem
from tocsin.field import letters, reporting
from tocsin.field.models import Report

LONGEST = 2000
# Only a link in the wrong hands gets this far. An SMS costs its sender something, and is always kept.
MOST_KEPT_IN_AN_HOUR = 50
_DOUBLE_CLICK = timedelta(minutes=1)


class Typed(NamedTuple):
    hazard: str
    text: str
    is_urgent: bool

    @classmethod
    def of(cls, form: Mapping[str, object]) -> Self:
        return cls(str(form.get("hazard", "")), texts.passage(str(form.get("text", ""))), "danger" in form)


@transaction.atomic
def take(person: Recipient, typed: Typed) -> Report:
    """Raises Problem, in the responder's language, and then stores nothing."""
    hub = Hub.get()
    say = letters.words(person, hub)
    # The profile may have changed since the page was opened, and that must not cost the report.
    hazard = typed.hazard if typed.hazard in reporting.hazards(hub.profile) else ""
    if not (hazard or typed.text or typed.is_urgent):
        raise Problem(say.empty)
    if len(typed.text) > LONGEST:
        raise Problem(say.too_long.replace("{number}", str(LONGEST)))
    Recipient.objects.select_for_update().get(pk=person.pk)
    said = {"hazard": hazard, "text": typed.text, "is_urgent": typed.is_urgent}
    if same := person.field_reports.filter(at__gt=timezone.now() - _DOUBLE_CLICK, **said).first():
        return same
    if reporting.of_last_hour(person).filter(means=Report.Means.PAGE).count() >= MOST_KEPT_IN_AN_HOUR:
        raise Problem(say.refused)
    return reporting.take(
        person, Report.Means.PAGE, hazard=hazard, text=typed.text, is_urgent=typed.is_urgent
    )
