"""Places and shapes that are used again, which an agency shares with those below it."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from tocsin.alerts import places, presets
from tocsin.alerts.models import SavedArea
from tocsin.alerts.sheets.model import Area
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User
from tocsin.errors import Problem


def available(agency: Agency) -> QuerySet[SavedArea]:
    rows = SavedArea.objects.filter(agency__in=list(agency.chain()))
    return rows.select_related("agency").defer("areas").order_by("name")


@transaction.atomic
def save(user: User, name: str, areas: list[Area]) -> SavedArea:
    """Replaces the agency's saved area of the same name."""
    access.demand(user, Right.EDIT)
    if not areas:
        raise Problem(_("Choose or draw an area first."))
    ground = [area.model_dump(mode="json", exclude={"places"}) for area in areas]
    saved, _new = SavedArea.objects.update_or_create(
        agency=user.agency, name=presets.tidy_name(name), defaults={"areas": ground}
    )
    log.record(user.actor, "saved_area.saved", f"saved-area:{saved.name}")
    return saved


def areas_of(saved: SavedArea) -> list[Area]:
    areas = [Area.model_validate(area) for area in saved.areas]
    directory = places.Directory.of_geocodes(code for area in areas for code in area.geocodes)
    return [area.model_copy(update={"places": directory.coded(area.geocodes)}) for area in areas]


@transaction.atomic
def delete(user: User, saved: SavedArea) -> None:
    access.demand(user, Right.WRITE, saved.agency)
    log.record(user.actor, "saved_area.deleted", f"saved-area:{saved.name}")
    saved.delete()
