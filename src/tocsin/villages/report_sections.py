"""The villages' part in an activation report."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from tocsin.alerts.models import Alert, Incident
from tocsin.delivery.models import GONE_OUT, Status
from tocsin.desk.sections import Section, when
from tocsin.villages import opening, tracking, understanding
from tocsin.villages.models import Answer, Event, Message, Standing

Kind = Event.Kind
_SAID_IN_COLUMNS = (Kind.ACKNOWLEDGED, Kind.UNDERSTOOD, Kind.MISUNDERSTOOD, Kind.PASSED_OVER)


def sections(incident: Incident, alerts: list[Alert]) -> Iterator[Section]:
    for number, alert in enumerate(alerts, 1):
        opening.catch_up(alert)
        tracking.catch_up(alert.answers.all())
        found = alert.answers.order_by("name", "pk").prefetch_related("events", "messages__delivery__channel")
        if answers := list(found):
            counts = Counter(answer.standing for answer in answers)
            tally = {"some": counts[Standing.ACKNOWLEDGED], "all": len(answers)}
            yield Section(
                title=_("Activation %d: villages") % number,
                remark=_("%(some)d of %(all)d acknowledged. A responder who is in no village has a row too.")
                % tally,
                facts=[
                    *((str(one.label), f"{counts[one]:,}") for one in reversed(Standing)),
                    (_("Misunderstood at first"), f"{sum(bool(a.misunderstood_at) for a in answers):,}"),
                    (_("Plans activated"), f"{sum(bool(a.activated_at) for a in answers):,}"),
                ],
                columns=[
                    *(_("Village"), _("Standing"), _("Messages"), _("Acknowledged")),
                    *(_("Understood"), _("Follow-up")),
                ],
                rows=[_row(answer) for answer in answers],
            )


def _row(answer: Answer) -> list[str]:
    acknowledged = (when(answer.acknowledged_at), answer.get_means_display(), answer.acknowledged_by)
    events = (event for event in answer.events.all() if event.kind not in _SAID_IN_COLUMNS)
    return [
        answer.name,
        answer.get_standing_display() + ("" if answer.is_news else _(" (nothing had changed there)")),
        _messages(answer),
        "\n".join(filter(None, acknowledged)),
        _understood(answer),
        "\n".join(": ".join(filter(None, (f"{when(e.at)} {e.what}", e.detail))) for e in events),
    ]


def _messages(answer: Answer) -> str:
    """A request to a neighbour is left to the follow-up."""
    lines = [_outcome(message) for message in answer.messages.all() if not message.errand]
    if when(answer.delivered_at) not in ("", when(answer.acknowledged_at)):  # An answer shows that it came.
        lines += (_("First delivered"), when(answer.delivered_at))
    return "\n".join(lines)


def _outcome(message: Message) -> str:
    delivery = message.delivery
    said = f"{message.reader}, {delivery.channel}: {_(Status(delivery.status).label)}"
    if delivery.status == Status.ACKNOWLEDGED:
        return said
    cause = "" if delivery.status in GONE_OUT else delivery.detail
    return "\n".join(filter(None, (said, when(delivery.changed_at), cause)))


def _understood(answer: Answer) -> str:
    said = understanding.described(answer, answer.understood_hazard, answer.understood_priority)
    if answer.misunderstood_at is None:
        return said
    mended = _("Put right %s") % when(answer.put_right_at) if answer.put_right_at else _("Not put right")
    return _("WRONG: %s") % f"{said}\n{mended}"


SECTIONS = [sections]
