"""RSS and Atom: every live, real, public alert, each linking to its signed CAP file."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from http import HTTPStatus
from typing import Any
from xml.sax.xmlreader import AttributesImpl

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed, Rss201rev2Feed, SyndicationFeed
from django.utils.xmlutils import SimplerXMLGenerator
from django.views.decorators.http import require_safe

from tocsin.alerts.models import Alert
from tocsin.noticeboard import board, entries, postings, spots
from tocsin.web.public.pages import CAP_TYPE
from tocsin.web.public.site import reading
from tocsin.web.public.site.reading import Reader
from tocsin.web.public.site.responses import shared

# Last-Modified counts whole seconds. Given out sooner than this, it could hide an alert of the same second.
_SETTLED_AFTER = timedelta(seconds=2)
FOR_ANY_SITE = {"Access-Control-Allow-Origin": "*"}


class _Dated(SyndicationFeed):
    def latest_post_date(self) -> datetime:
        changed: datetime = self.feed["changed"]
        return changed


class _Rss(_Dated, Rss201rev2Feed):
    pass


class _Atom(_Dated, Atom1Feed):
    def add_item_elements(self, handler: SimplerXMLGenerator, item: dict[str, Any]) -> None:
        """Written out, because aggregators look for the link by a type that Django does not set."""
        handler.addQuickElement("id", item["unique_id"])
        handler.addQuickElement("title", item["title"])
        handler.addQuickElement("updated", item["pubdate"].isoformat(timespec="seconds"))
        handler.addQuickElement("link", attrs={"rel": "alternate", "type": CAP_TYPE, "href": item["link"]})
        handler.addQuickElement(
            "link", attrs={"rel": "related", "type": "text/html", "href": item["description"]}
        )
        handler.startElement("author", AttributesImpl({}))
        handler.addQuickElement("name", item["author_name"])
        handler.endElement("author")


@require_safe
def rss(request: HttpRequest) -> HttpResponse:
    return _respond(request, _Rss)


@require_safe
def atom(request: HttpRequest) -> HttpResponse:
    return _respond(request, _Atom)


def spot_of(reader: Reader) -> spots.Spot | HttpResponse | None:
    """The response is a refusal: a mistaken address must never give an empty feed."""
    if not (asked := reader.query["area"]):
        return None
    why = "The area is no position, and no one place has it as its name or code. Choose one at /feeds/."
    refusal = HttpResponse(why, "text/plain", HTTPStatus.NOT_FOUND, headers=FOR_ANY_SITE)
    return spots.find(asked, reader.language) or refusal


def _respond(request: HttpRequest, kind: type[_Rss | _Atom]) -> HttpResponse:
    reader = reading.of(request)
    if isinstance(spot := spot_of(reader), HttpResponse):
        return spot
    changed = board.changed_at()
    feed = _feed(kind, request.path, changed, reader, spot)
    response = HttpResponse(feed.writeString("utf-8"), feed.content_type, headers=FOR_ANY_SITE)
    is_settled = timezone.now() - changed > _SETTLED_AFTER
    return shared(request, response, modified=int(changed.timestamp()) if is_settled else None)


def _feed(
    kind: type[_Rss | _Atom], path: str, changed: datetime, reader: Reader, spot: spots.Spot | None
) -> _Rss | _Atom:
    hub = reader.hub
    if not reader.is_chosen:  # A feed is the same for all who ask by one address.
        reader = Reader(hub, hub.language)
        spot = spot and spots.find(spot.reference, hub.language)
    feed = kind(
        title=f"{hub.name}: {spot.name}" if spot else hub.name,
        link=hub.url + reader.link("/"),
        description=reader.say["in_force"],
        language=reader.language,
        feed_url=hub.url + reader.link(path, area=spot and spot.reference),
        changed=changed,
    )
    for alert, title in _titled(board.live(), reader, spot):
        feed.add_item(
            title=title,
            link=hub.url + alert.cap_path,
            description=hub.url + reader.link(alert.page_path),
            author_name=alert.agency.name,
            pubdate=alert.released_at,
            unique_id=alert.pk.urn,
            unique_id_is_permalink=False,
        )
    return feed


def _titled(alerts: list[Alert], reader: Reader, spot: spots.Spot | None) -> Iterator[tuple[Alert, str]]:
    """The whole feed is made without reading any alert's content."""
    if not (reader.is_chosen or spot):
        yield from (
            (one, str(one) if one.msg_type == "Alert" else f"{one.msg_type}: {one}") for one in alerts
        )
        return
    marks = {"Update": f"{reader.say['updated']}: ", "Cancel": f"{reader.say['cancelled']}: "}
    for alert, posting in postings.of(alerts):
        if spot is None or posting.is_news_for(spot):
            found = entries.of(alert, posting, reader.language, reader.hub, spot)
            yield alert, marks.get(alert.msg_type, "") + (found[0].headline if found else str(alert))
