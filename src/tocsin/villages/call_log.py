"""What came of an officer's call."""

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts import authority
from tocsin.audit import log
from tocsin.desk import texts
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.villages import answering
from tocsin.villages.models import Answer, Event, Means


class Outcome(models.TextChoices):
    REACHED = "reached", _("Reached: they have the warning right")
    HELPED = "helped", _("Reached, and their need for help is dealt with")
    UNANSWERED = "unanswered", _("Nobody answered")
    UNREACHABLE = "unreachable", _("The number is dead or wrong")


def may_call(user: User, answer: Answer) -> bool:
    return access.may(user, Right.OPERATE) and answer.alert.agency in authority.overseen(user.agency)


@transaction.atomic
def record(answer: Answer, user: User, outcome: Outcome, *, whom: str, note: str = "") -> None:
    if not may_call(user, answer):
        raise access.NotAllowed(_("Your roles do not allow this."))
    answer = answering.locked(answer.pk)
    detail = " ".join(filter(None, (f"{texts.line(whom)}: {outcome.label}.", texts.passage(note))))
    answer.events.create(kind=Event.Kind.CALLED, who=str(user), detail=detail)
    if outcome in (Outcome.REACHED, Outcome.HELPED):
        answering.acknowledge(answer, Means.CALL, texts.line(whom))
        if answer.is_misunderstood:
            answer.put_right_at = timezone.now()
        answer.wants_call = False
        answer.needs_help = answer.needs_help and outcome != Outcome.HELPED
        answering.save(answer)
    log.record(user.actor, "alert.village_called", str(answer.alert_id), f"{answer.key}: {outcome.value}")
