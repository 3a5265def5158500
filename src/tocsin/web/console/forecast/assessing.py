"""The wizard's second step: the areas, their levels, and the draft."""

from collections import Counter
from datetime import timedelta
from typing import Any
from uuid import UUID

import shapely
from django.http import HttpResponse, HttpResponseBadRequest, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from tocsin.alerts import intake
from tocsin.directory.access import Right
from tocsin.errors import Problem
from tocsin.forecasts import uploads
from tocsin.forecasts.assessment import Assessment, Outlook
from tocsin.forecasts.models import Upload
from tocsin.geo import shapes
from tocsin.web.console import maps
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, requires
from tocsin.web.console.forecast.forms import ChoicesForm, DraftForm

_MOST_STRAYS_DRAWN = 2000


@requires(Right.WRITE, methods=GET_OR_POST)
def assess(request: Request, pk: UUID) -> HttpResponse:
    upload, is_post = _find(request, pk), request.method == "POST"
    choices = ChoicesForm(upload, request.POST)
    draft = DraftForm(request.user, upload, request.POST if is_post else None)
    assessment = _assessment(upload, choices)
    if assessment and draft.is_valid():
        try:
            return redirect("console:alert", draft.draft(assessment).pk)
        except Problem as problem:
            draft.add_error(None, str(problem))
    shown = _shown(upload, choices, assessment)
    return page(request, "forecast/assess.html", status=422 if is_post else 200, draft=draft, **shown)


@requires(Right.WRITE, methods=POST)
def areas(request: Request, pk: UUID) -> HttpResponse:
    """Changes nothing. It is posted to because hundreds of areas left out would not fit an address."""
    upload = _find(request, pk)
    choices = ChoicesForm(upload, request.POST)
    return page(request, "forecast/_refresh.html", **_shown(upload, choices, _assessment(upload, choices)))


@requires(Right.WRITE)
def ground(request: Request, pk: UUID) -> HttpResponseBase:
    """The outlines of the areas reached, and the points that reach none. Their levels are in the table."""
    upload = _find(request, pk)
    if not (assessment := _assessment(upload, ChoicesForm(upload, request.GET))):
        return HttpResponseBadRequest()
    placement, gazetteer = assessment.placement, assessment.atlas.gazetteer
    gazetteer.outlines(placement.by_area)  # One query for all, instead of one for each area.
    outlines = {area: shapes.union(gazetteer.ground([area]).values()) for area in placement.by_area}
    strays = [*placement.too_far, *placement.elsewhere][:_MOST_STRAYS_DRAWN]
    features = [maps.feature(outline, across=1, id=area) for area, outline in outlines.items()]
    features += [maps.feature(shapely.Point(point.lon, point.lat), name=point.label) for point in strays]
    return JsonResponse(maps.collection(features))


def _find(request: Request, pk: UUID) -> Upload:
    offered = [measures.hazard.code for measures in uploads.hazards(request.user.agency)]
    return get_object_or_404(uploads.of(request.user.agency), pk=pk, hazard__in=offered)


def _assessment(upload: Upload, form: ChoicesForm) -> Assessment | None:
    return Assessment(upload, form.choices, intake.now_in_hub_zone()) if form.is_valid() else None


def _shown(upload: Upload, form: ChoicesForm, assessment: Assessment | None) -> dict[str, Any]:
    shown = {"upload": upload, "choices": form, "assessment": assessment}
    if assessment is None:
        return shown
    choices, counts = assessment.choices, Counter(outlook.severity for outlook in assessment.warned)
    query = urlencode({"km": str(choices.within_km), "depth": "" if choices.depth is None else choices.depth})
    return shown | {
        "rows": [(o, _look(o), _time_left(o.time_left)) for o in assessment.outlooks],
        "counts": [(level.value, counts[level]) for level in reversed(choices.thresholds.severity)],
        "placed": sum(outlook.points for outlook in assessment.outlooks),
        "still_left_out": choices.left_out - assessment.placement.by_area.keys(),
        "ground": f"{reverse('console:forecast_ground', args=[upload.pk])}?{query}",
    }


def _look(outlook: Outlook) -> str:
    return f"{outlook.severity} {outlook.urgency}".lower() if outlook.is_warned else "unwarned"


def _time_left(left: timedelta | None) -> str:
    if left is None:
        return ""
    hours, minutes = divmod(int(abs(left).total_seconds()) // 60, 60)
    if hours >= 72:
        span = _("%d days") % (hours // 24)
    else:
        span = (_("%(h)d h %(min)d min") if hours else _("%(min)d min")) % {"h": hours, "min": minutes}
    return span if left >= timedelta(0) else _("%s ago") % span
