"""An activation report's account of one released alert: who sent it, what it said, and whom it reached."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts.models import Alert, Decision, Incident
from tocsin.delivery import breakdown
from tocsin.delivery.models import GONE_OUT, Status
from tocsin.desk.models import Ruling
from tocsin.desk.sections import Section, when
from tocsin.directory.models import Hub, Role, User


def sections(incident: Incident, alert: Alert, number: int) -> Iterator[Section]:
    title = _("Activation %(number)d: %(headline)s") % {"number": number, "headline": alert}
    facts = [*_authority(incident, alert), *_details(alert)]
    yield Section(title=title, facts=[(label, value) for label, value in facts if value])
    if channels := breakdown.of(alert).channels:
        order = (Status.QUEUED, *GONE_OUT, Status.FAILED, Status.SKIPPED)
        yield Section(
            title=_("Activation %d: messages") % number,
            remark=_("Each message is counted once, under its latest status."),
            columns=[_("Channel"), *(_(str(status.label)).capitalize() for status in order)],
            rows=[
                [name, *(f"{tally.counts[s]:,}" for s in order)] for name, tally in sorted(channels.items())
            ],
        )


def position(user: User) -> str:
    return f"{user} ({', '.join([*(str(Role(role).label) for role in user.roles), str(user.agency)])})"


def _authority(incident: Incident, alert: Alert) -> Iterator[tuple[str, str]]:
    writers = "\n".join(map(position, alert.writers.order_by("pk")))
    yield _("Authorised user"), writers or _("The system of %s") % alert.agency
    rulings = Ruling.objects.filter(incident__in=[incident, *incident.merged.all()])
    order = rulings.filter(decided_at__lte=alert.released_at).order_by("decided_at", "pk").last()
    if order and order.kind == Ruling.Kind.ISSUE:
        yield _("Authorised by the executive"), f"{order.executive}, {when(order.decided_at)}"
    else:
        yield _("Authorised by the executive"), _("No decision to issue is on record.")
    for approval in alert.decisions.filter(kind=Decision.Kind.APPROVED, void=False).order_by("pk"):
        how = _(", by telephone to %s") % approval.recorded_by if approval.recorded_by else ""
        yield _("Approved by"), f"{position(approval.user)}, {when(approval.at)}{how}"
    yield _("Released"), when(alert.released_at)


def _details(alert: Alert) -> Iterator[tuple[str, str]]:
    message, profile = alert.message, Hub.get().profile
    readers = message.restriction or ", ".join(message.addresses)
    yield _("Kind"), " · ".join(filter(None, (message.status, message.msg_type, message.scope, readers)))
    yield _("Identifier"), f"{message.identifier} ({message.sender})"
    yield _("Refers to"), ", ".join(r.identifier for r in message.references if isinstance(r, cap.Reference))
    yield _("Expires"), when(alert.expires_at)
    for info in message.infos:
        levels = dict.fromkeys((profile.level_of(info).name, info.severity, info.urgency, info.certainty))
        areas = "; ".join(area.description for area in info.areas)
        words = (" · ".join((info.event, *levels)), areas, info.headline, info.description, info.instruction)
        yield _("Text (%s)") % info.language, "\n".join(filter(None, words))
