"""RSS and Atom: every live, real, public alert, each linking to its signed CAP file."""

import hashlib
from datetime import UTC, datetime, timedelta
from typing import Any
from xml.sax.xmlreader import AttributesImpl

from django.db.models import Max, Q
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone
from django.utils.cache import get_conditional_response
from django.utils.feedgenerator import Atom1Feed, Rss201rev2Feed, SyndicationFeed
from django.utils.http import http_date
from django.utils.xmlutils import SimplerXMLGenerator
from django.views.decorators.http import require_safe

from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.web.public.pages import CAP_TYPE

# Last-Modified counts whole seconds. Given out sooner than this, it could hide an alert of the same second.
_SETTLED_AFTER = timedelta(seconds=2)
_NEVER = datetime(2000, 1, 1, tzinfo=UTC)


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
        handler.startElement("author", AttributesImpl({}))
        handler.addQuickElement("name", item["author_name"])
        handler.endElement("author")


@require_safe
def rss(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, _Rss)


@require_safe
def atom(request: HttpRequest) -> HttpResponseBase:
    return _respond(request, _Atom)


def _respond(request: HttpRequest, kind: type[_Rss | _Atom]) -> HttpResponseBase:
    now = timezone.now()
    times = Alert.objects.published().aggregate(
        a=Max("changed_at"), b=Max("expires_at", filter=Q(expires_at__lte=now))
    )
    changed = max(filter(None, times.values()), default=_NEVER)
    feed = _feed(kind, request.path, changed)
    response = HttpResponse(feed.writeString("utf-8"), content_type=feed.content_type)
    response["ETag"] = etag = f'"{hashlib.sha256(response.content).hexdigest()[:32]}"'
    response["Cache-Control"] = "no-cache"
    modified = int(changed.timestamp()) if now - changed > _SETTLED_AFTER else None
    if modified:
        response["Last-Modified"] = http_date(modified)
    return get_conditional_response(request, etag, modified, response) or response


def _feed(kind: type[_Rss | _Atom], path: str, changed: datetime) -> _Rss | _Atom:
    hub = Hub.get()
    feed = kind(
        title=hub.name,
        link=f"{hub.url}/",
        description=f"Warnings in force from {hub.name}",
        language=hub.language,
        feed_url=hub.url + path,
        changed=changed,
    )
    for alert in Alert.objects.published().live().select_related("agency").order_by("-released_at"):
        title = str(alert) if alert.msg_type == "Alert" else f"{alert.msg_type}: {alert}"
        feed.add_item(
            title=title,
            link=hub.url + alert.cap_path,
            description=hub.url + alert.page_path,
            author_name=alert.agency.name,
            pubdate=alert.released_at,
            unique_id=alert.pk.urn,
            unique_id_is_permalink=False,
        )
    return feed
