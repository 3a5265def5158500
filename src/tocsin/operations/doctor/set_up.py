"""Whether the hub has what it needs to warn anyone."""

from collections.abc import Iterator

from django.db.models import Count

from tocsin import home
from tocsin.alerts import alarms, chain
from tocsin.directory.faults import counted
from tocsin.directory.models import Address, Agency, Area, Channel, Hub, Recipient, User
from tocsin.directory.setup import advice
from tocsin.errors import some_of
from tocsin.operations import served_areas
from tocsin.operations.doctor.finding import Finding
from tocsin.profiles import keeping
from tocsin.tailoring.routes import Routes

_NEEDED = (
    (Agency, "agency", "tocsin apply"),
    (Channel, "channel", "tocsin apply"),
    (User, "user", "tocsin user create"),
    (Area, "area", "tocsin import areas"),
    (Recipient, "recipient", "tocsin import recipients"),
)


def profile() -> Iterator[Finding]:
    name = Hub.get().profile_name
    keeping.keep(name, home.folder())
    yield Finding("ok", "profile", f"{name} is sound.")


def directory() -> Iterator[Finding]:
    remarks = [
        f"There is no {noun}. See `{cure}`." for model, noun, cure in _NEEDED if not model.objects.exists()
    ]
    for agency in Agency.objects.order_by("pk"):
        found = (*advice.on_agency(agency), *_on_approvers(agency))
        remarks += (f'The agency "{agency.code}" {remark}' for remark in found)
    remarks += _on_reach()
    yield from (Finding("warning", "set-up", remark) for remark in remarks)
    if not remarks:
        yield Finding("ok", "set-up", f"It has {counted(Recipient.objects.count(), 'recipient')}.")


def _on_approvers(agency: Agency) -> Iterator[str]:
    levels = chain.approvers_by_level(agency)
    if not all(levels):
        yield "needs an approval that no user can give. See `tocsin user create`."
    elif not all(any(user.addresses for user in level) for level in levels):
        yield "has approvers with no phone or email, so nothing tells them that an alert waits."


def _on_reach() -> Iterator[str]:
    for name in Channel.objects.filter(enabled=True, kind="inbox").values_list("name", flat=True):
        yield f'The channel "{name}" only writes to a file. Its messages count as sent, and reach nobody.'
    for row in Channel.objects.filter(enabled=True).order_by("pk"):
        if codes := served_areas.unknown(row):
            yield f'The channel "{row.name}" serves area codes that no place has: {some_of(codes)}.'
    unserved = Address.objects.exclude(medium__in=list(Routes(None).to_people))
    for medium, count in unserved.values_list("medium").annotate(Count("pk")).order_by("medium"):
        yield f"No channel that is turned on carries {medium}. Addresses that need one: {count:,}."


def standing_alarms() -> Iterator[Finding]:
    for alarm in alarms.standing():
        yield Finding("error", "alarm", f"{alarm.title}, since {alarm.raised_at:%Y-%m-%d %H:%M} UTC.")
