"""The banner that other sites put in a frame, and the page that offers it and the feeds."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.http import require_safe

from tocsin.noticeboard import spots
from tocsin.noticeboard.reach import Verdict
from tocsin.web.middleware import policy
from tocsin.web.public.site import lists, reading
from tocsin.web.public.site.responses import page, shared

_FEEDS = {"Atom": "/feeds/atom.xml", "RSS": "/feeds/rss.xml", "GeoJSON": "/feeds/alerts.geojson"}
_FRAME = '<iframe src="{}" title="{}" width="100%" height="120" style="border:0"></iframe>'


@require_safe
@xframe_options_exempt
def banner(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    asked = reader.query["area"]
    if (spot := spots.find(asked, reader.language)) is None and asked:
        response = page(
            reader, "site/banner", status=HTTPStatus.NOT_FOUND, unknown=asked[: spots.LONGEST_TEXT]
        )
    else:
        found = lists.warnings_for(reader, spot)
        response = page(
            reader,
            "site/banner",
            spot=spot,
            entry=found[0] if found else None,
            is_doubtful=bool(found) and found[0].verdict is Verdict.MAYBE,
            more=len(found[1:]),
            everything=reader.link("/check" if spot else "/", area=asked),
        )
    response["Content-Security-Policy"] = policy().replace("frame-ancestors 'none'", "frame-ancestors *")
    return shared(request, response, reader)


@require_safe
def offers(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    if (spot := spots.find(reader.query["area"], reader.language)) is None and reader.query["area"]:
        return lists.which_place(request, reader)

    def address(path: str) -> str:
        return reader.hub.url + reader.link(path, language=reader.language, area=spot and spot.reference)

    response = page(
        reader,
        "site/feeds",
        spot=spot,
        feeds={name: address(path) for name, path in _FEEDS.items()},
        frame=format_html(_FRAME, address("/banner"), reader.say["in_force"]),
        banner=address("/banner").removeprefix(reader.hub.url),
    )
    return shared(request, response, reader)
