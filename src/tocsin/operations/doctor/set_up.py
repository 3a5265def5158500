"""Whether the hub has what it needs to warn anyone."""

from collections.abc import Iterator

from tocsin import home
from tocsin.alerts import alarms
from tocsin.directory.faults import counted
from tocsin.directory.models import Agency, Area, Channel, Hub, Recipient, User
from tocsin.directory.setup import advice
from tocsin.operations.doctor.finding import Finding
from tocsin.profiles import keeping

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
        remarks += (f'The agency "{agency.code}" {remark}' for remark in advice.on_agency(agency))
    yield from (Finding("warning", "set-up", remark) for remark in remarks)
    if not remarks:
        yield Finding("ok", "set-up", f"It has {counted(Recipient.objects.count(), 'recipient')}.")


def standing_alarms() -> Iterator[Finding]:
    for alarm in alarms.standing():
        yield Finding("error", "alarm", f"{alarm.title}, since {alarm.raised_at:%Y-%m-%d %H:%M} UTC.")
