"""Warnings and places as GeoJSON."""

from datetime import datetime
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from tocsin.alerts import timing
from tocsin.alerts.models import Alert
from tocsin.noticeboard import atlas, board, outlines
from tocsin.noticeboard.entries import Entry
from tocsin.web.public import feeds
from tocsin.web.public.site import lists, reading
from tocsin.web.public.site.reading import Reader
from tocsin.web.public.site.responses import shared


@require_safe
def in_force(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    if isinstance(spot := feeds.spot_of(reader), HttpResponse):
        return spot
    found = board.read(board.in_force(), reader.language, reader.hub, spot)
    return _warnings(request, reader, [entry for entry in found if entry.verdict and not entry.is_over])


@require_safe
def past(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    if (alerts := lists.past_alerts(reader, lists.PER_PAGE)) is None:
        return HttpResponse(status=HTTPStatus.NOT_FOUND)
    return _warnings(request, reader, board.read(alerts, reader.language, reader.hub))


@require_safe
def alert(request: HttpRequest, pk: str) -> HttpResponse:
    reader = reading.of(request)
    if not (alerts := list(Alert.objects.published().filter(pk=pk))):
        return HttpResponse(status=HTTPStatus.NOT_FOUND)
    return _warnings(request, reader, board.read(alerts, reader.language, reader.hub))


@require_safe
def places(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    response = _collection(request, reader, outlines.backdrop(atlas.current(), reader.language))
    response["Cache-Control"] = "public, max-age=3600"
    return response


def _warnings(request: HttpRequest, reader: Reader, found: list[Entry]) -> HttpResponse:
    """The gravest last, so that it is drawn on top."""
    return _collection(request, reader, [_feature(one, reader) for one in board.gravest_first(found)[::-1]])


def _collection(request: HttpRequest, reader: Reader, features: list[dict[str, Any]]) -> HttpResponse:
    response = JsonResponse(
        {"type": "FeatureCollection", "features": features},
        content_type="application/geo+json",
        json_dumps_params={"separators": (",", ":"), "ensure_ascii": False},
        headers=feeds.FOR_ANY_SITE,
    )
    return shared(request, response, reader)


def _feature(entry: Entry, reader: Reader) -> dict[str, Any]:
    alert, info, url = entry.alert, entry.info, reader.hub.url
    properties = {
        "id": str(alert.pk),
        "standing": entry.standing,
        "test": entry.is_test,
        "language": info.language,
        "event": info.event,
        "headline": entry.headline,
        "description": entry.description,
        "instruction": entry.instruction,
        "area": entry.area,
        "urgency": info.urgency,
        "severity": info.severity,
        "certainty": info.certainty,
        "colour": entry.tone,
        "sender": info.sender_name or alert.agency.name,
        "issued": _time(alert.released_at),
        "onset": _time(info.onset),
        "expires": _time(entry.part.expires_at),
        "url": url + reader.link(alert.page_path),
        "cap": url + alert.cap_path,
    }
    return {"type": "Feature", "geometry": entry.part.reach.geometry, "properties": properties}


def _time(moment: datetime | None) -> str | None:
    return timing.usable(moment).isoformat(timespec="seconds") if moment else None
