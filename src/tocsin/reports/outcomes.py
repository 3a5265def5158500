"""Recording whether the hazard came, and what it did."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import authority
from tocsin.audit import log
from tocsin.desk import dossiers
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.reports.models import Outcome, Summary

EFFECTS = ("magnitude", "affected", "injured", "deaths")


def may_record(user: User, summary: Summary) -> bool:
    is_real_warning = summary.is_real and summary.kind == Summary.Kind.WARNING
    return is_real_warning and dossiers.is_staff(user) and summary.agency in authority.overseen(user.agency)


@transaction.atomic
def record(
    user: User, summary: Summary, *, verdict: str, areas: Sequence[int] = (), remark: str = "", **effects: Any
) -> None:
    """In place of what was recorded before. The audit log keeps each version."""
    if not may_record(user, summary):
        raise NotAllowed(_("Your roles do not allow this."))
    stated = {name: effects.get(name) for name in EFFECTS}
    if verdict != Outcome.Verdict.OCCURRED and (areas or any(stated.values())):
        raise Problem(
            _("A hazard that did not occur has no areas or effects. Clear them, or say that it did.")
        )
    facts = stated | {"verdict": verdict, "remark": remark}
    outcome, _is_new = Outcome.objects.update_or_create(
        facts | {"recorded_by": user, "recorded_at": timezone.now()}, summary=summary
    )
    outcome.areas.set(areas)
    facts["areas"] = ", ".join(outcome.areas.order_by("name").values_list("name", flat=True))
    said = "; ".join(f"{name} = {value}" for name, value in facts.items() if value not in (None, ""))
    log.record(user.actor, "outcome.recorded", str(summary.alert_id or f"summary:{summary.pk}"), said)
