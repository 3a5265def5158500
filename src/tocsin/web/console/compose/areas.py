"""Finding, drawing and reusing areas."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from pydantic import BaseModel

from tocsin.alerts import drawings, footprints, places, saved_areas
from tocsin.alerts.sheets import model
from tocsin.directory.access import Right
from tocsin.directory.models import Area
from tocsin.web.console import maps
from tocsin.web.console.base import GET_OR_POST, POST, Request, requires
from tocsin.web.console.compose import common


class ToSave(BaseModel):
    name: str
    areas: list[model.Area]


@requires(Right.EDIT)
@common.answers_script
def find(request: Request, pk: UUID) -> object:
    """The place `?id=`, or those that match `?q=`."""
    agency = common.editable(request, pk).agency
    if "id" in request.GET:
        place = get_object_or_404(Area.objects.only("pk"), pk=common.number(request.GET["id"]))
        return {"areas": places.as_areas([place.pk], agency)}
    return {"areas": places.search(request.GET.get("q", ""), agency)}


@requires(Right.EDIT, methods=POST)
@common.answers_script
def shape(request: Request, pk: UUID) -> object:
    agency = common.editable(request, pk).agency
    if "shape" in request.POST:
        return drawings.typed(request.POST["shape"], agency)._asdict()
    return drawings.uploaded(common.upload(request).read(), agency)._asdict()


@requires(Right.EDIT)
@common.answers_script
def ground(request: Request, pk: UUID) -> object:
    """The summary's footprint alone, so that the map need not wait for the recipients to be counted."""
    footprint = footprints.of(common.editable(request, pk))
    return maps.collection([] if footprint.is_empty else [maps.feature(footprint)])


@requires(Right.EDIT, methods=GET_OR_POST)
@common.answers_script
def saved(request: Request) -> object:
    if request.method == "POST":
        sent = ToSave.model_validate_json(request.body)
        row = saved_areas.save(request.user, sent.name, sent.areas)
        return {"id": row.pk, "name": row.name}
    rows = saved_areas.available(request.user.agency)
    return {"areas": saved_areas.areas_of(get_object_or_404(rows, pk=common.number(request.GET.get("id"))))}
