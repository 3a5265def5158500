"""The fifteen items by which an event of interest is recorded, as its page and its report show them."""

from collections.abc import Iterable

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.desk.models import Answer, Dossier, Ruling
from tocsin.desk.sections import when
from tocsin.directory.models import Area, Hub


def of(dossier: Dossier) -> list[tuple[str, str]]:
    """The last three are of the latest decision, or of the question that still waits for one."""
    d, ruling = dossier, None if dossier.asked_at else dossier.incident.rulings.last()
    observed = d.observed_at and timezone.localtime(d.observed_at, Hub.get().zone)
    magnitude = "" if d.magnitude is None else _("magnitude %g") % d.magnitude
    position = "" if d.lat is None else f"{d.lat:g}, {d.lon:g}"
    verified = f"{_('Yes')}: {d.verified_with}, {when(d.verified_at)}" if d.verified_at else _("No")
    return [
        (_("Incident identifier"), d.incident.code),
        (_("Staff member"), f"{d.staff} ({d.staff.username})" if d.staff else ""),
        (_("Date observed"), f"{observed:%Y-%m-%d}" if observed else ""),
        (_("Time observed"), f"{observed:%H:%M}" if observed else ""),
        (_("Event"), _lines(", ".join(filter(None, (d.event, magnitude))), d.text)),
        (_("Location"), _lines(d.location, position, place_names(d.places))),
        (_("Information source"), d.source),
        (_("Estimated arrival"), when(d.arrives_at)),
        (_("Estimated severity"), _(d.severity)),
        (_("Our government has warned"), _lines(Answer(d.government_warned).label, d.government_text)),
        (_("Other governments have warned"), _lines(Answer(d.others_warned).label, d.other_governments)),
        (_("Verified with a second source"), verified),
        (_("Executive contacted"), when(ruling.asked_at if ruling else d.asked_at)),
        (_("Executive's instructions"), instructions(ruling) if ruling else ""),
        (_("Decision taken"), when(ruling.decided_at) if ruling else ""),
    ]


def instructions(ruling: Ruling) -> str:
    kinds = (kind for hazard in Hub.get().profile.hazards.values() for kind in hazard.message_types)
    event = next((kind.texts["en"].event for kind in kinds if kind.code == ruling.message_type), "")
    wanted = " · ".join(filter(None, (event, ruling.level, place_names(ruling.places))))
    return _lines(f"{ruling.get_kind_display()} ({ruling.executive})", wanted, ruling.details)


def place_names(places: Iterable[int]) -> str:
    return ", ".join(Area.objects.filter(pk__in=places).order_by("name").values_list("name", flat=True))


def _lines(*parts: object) -> str:
    return "\n".join(dict.fromkeys(str(part) for part in parts if part))
