"""The warnings in force, those of the past, and those for one spot."""

from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from tocsin.alerts.models import Alert
from tocsin.noticeboard import atlas, board, entries, spots
from tocsin.noticeboard.entries import Entry
from tocsin.noticeboard.reach import Verdict
from tocsin.noticeboard.spots import Position, Spot
from tocsin.web.public.site import reading
from tocsin.web.public.site.reading import Reader
from tocsin.web.public.site.responses import not_found, page, shared

# With the longest texts in the widest script, this many keep a page under 50 KB.
PER_PAGE = 10
_ENDED_SHOWN = 3
_HEADINGS = {Verdict.YES: "applies", Verdict.MAYBE: "may_apply", Verdict.NO: "elsewhere"}
_ANSWERS = {Verdict.YES: "affected", Verdict.MAYBE: "maybe_affected", Verdict.NO: "unaffected"}


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    return shared(request, page(reader, "home", **_listing(reader, None)), reader)


@require_safe
def check(request: HttpRequest) -> HttpResponse:
    """A place that is not understood must never look like one with no warnings."""
    reader = reading.of(request)
    if not (asked := reader.query["area"]):
        return redirect(reader.link("/"))
    if (spot := spots.find(asked, reader.language)) is None:
        return which_place(request, reader)
    listing = _listing(reader, spot)
    verdict = max((entry.verdict for entry in listing["warnings"]), default=Verdict.NO)
    is_position = isinstance(spot, Position)
    response = page(
        reader,
        "site/check",
        **listing,
        spot=spot,
        answer=reader.say[_ANSWERS[verdict]],
        tone=listing["warnings"][0].tone if verdict else "",
        headings=[(each, reader.say[key]) for each, key in _HEADINGS.items()],
        is_outside=isinstance(spot, Position) and not verdict and not atlas.current().holds(*spot),
        is_position=is_position,
    )
    return response if is_position else shared(request, response, reader)


@require_safe
def past(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    if (alerts := past_alerts(reader, PER_PAGE + 1)) is None:
        return not_found(reader)
    listed = [
        found[0]
        for alert in alerts[:PER_PAGE]
        if (found := entries.merged(board.read([alert], reader.language, reader.hub)))
    ]
    older = alerts[PER_PAGE:] and reader.link(request.path, after=alerts[PER_PAGE - 1].pk.hex)
    return shared(request, page(reader, "site/past", listed=listed, older=older), reader)


def past_alerts(reader: Reader, count: int) -> list[Alert] | None:
    """None if the address goes on from no public alert."""
    if not reader.query["after"]:
        return board.past(count, None)
    with suppress(Alert.DoesNotExist, ValidationError):
        return board.past(count, Alert.objects.published().get(pk=reader.query["after"]))
    return None


def which_place(request: HttpRequest, reader: Reader) -> HttpResponse:
    asked = reader.query["area"]
    offered = spots.like(asked, reader.language)
    status = HTTPStatus.OK if offered else HTTPStatus.NOT_FOUND
    asked = asked[: spots.LONGEST_TEXT]
    return page(reader, "site/which", status=status, asked=asked, offered=offered, path=request.path)


def warnings_for(reader: Reader, spot: Spot | None) -> list[Entry]:
    """Those that do or may concern it, the gravest first."""
    return [entry for entry in in_force(reader, spot) if entry.warns and entry.verdict]


def in_force(reader: Reader, spot: Spot | None) -> list[Entry]:
    return entries.merged(
        board.gravest_first(board.read(board.in_force(), reader.language, reader.hub, spot))
    )


def _listing(reader: Reader, spot: Spot | None) -> dict[str, Any]:
    found = in_force(reader, spot)
    ended = [entry for entry in found if entry.is_over]
    ended += entries.merged(board.read(board.lately_ended(), reader.language, reader.hub, spot))
    standing = [entry for entry in found if not entry.is_over]
    return {
        "listed": Paginator(standing, PER_PAGE).get_page(reader.query["page"]),
        "warnings": [entry for entry in standing if entry.warns],
        "ended": [entry for entry in ended if entry.verdict][:_ENDED_SHOWN],
    }
