"""The villages' part in an activation report."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from tocsin.alerts.models import Alert, Incident
from tocsin.desk.sections import Section, when
from tocsin.villages import understanding
from tocsin.villages.models import Answer, Event, Standing

Kind = Event.Kind
_SAID_IN_COLUMNS = (Kind.ACKNOWLEDGED, Kind.UNDERSTOOD, Kind.MISUNDERSTOOD, Kind.ACTIVATED, Kind.PASSED_OVER)


def sections(incident: Incident, alerts: list[Alert]) -> Iterator[Section]:
    for number, alert in enumerate(alerts, 1):
        if answers := list(alert.answers.order_by("name", "pk").prefetch_related("events")):
            counts = Counter(answer.standing for answer in answers)
            yield Section(
                title=_("Activation %d: villages") % number,
                facts=[
                    (_("Villages concerned"), f"{len(answers):,}"),
                    *((str(one.label), f"{counts[one]:,}") for one in reversed(Standing)),
                    (_("Misunderstood at first"), f"{sum(bool(a.misunderstood_at) for a in answers):,}"),
                    (_("Plans activated"), f"{sum(bool(a.activated_at) for a in answers):,}"),
                ],
                columns=[
                    *(_("Village"), _("Standing"), _("Delivered"), _("Acknowledged")),
                    *(_("Understood"), _("Plan activated"), _("Follow-up")),
                ],
                rows=[_row(answer) for answer in answers],
            )


def _row(answer: Answer) -> list[str]:
    acknowledged = (when(answer.acknowledged_at), answer.get_means_display(), answer.acknowledged_by)
    events = (event for event in answer.events.all() if event.kind not in _SAID_IN_COLUMNS)
    return [
        answer.name,
        answer.get_standing_display() + ("" if answer.is_news else _(" (nothing had changed there)")),
        when(answer.delivered_at),
        "\n".join(filter(None, acknowledged)),
        _understood(answer),
        when(answer.activated_at),
        "\n".join(": ".join(filter(None, (f"{when(e.at)} {e.what}", e.detail))) for e in events),
    ]


def _understood(answer: Answer) -> str:
    said = understanding.described(answer, answer.understood_hazard, answer.understood_priority)
    if answer.misunderstood_at is None:
        return said
    mended = _("Put right %s") % when(answer.put_right_at) if answer.put_right_at else _("Not put right")
    return _("WRONG: %s") % f"{said}\n{mended}"


SECTIONS = [sections]
