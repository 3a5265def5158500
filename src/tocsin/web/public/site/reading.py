"""Who is reading: their language, and the site's words in it."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, lru_cache
from typing import NamedTuple

from babel import Locale
from babel.dates import format_datetime
from django.http import HttpRequest
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation.trans_real import parse_accept_lang_header

from tocsin.alerts import timing
from tocsin.directory.models import Hub
from tocsin.formats import locales
from tocsin.formats.language_tags import closeness, nearest
from tocsin.profiles import Words, site_words
from tocsin.tailoring import languages

_LONGEST_TAG = 35
_TAG = re.compile(r"[a-zA-Z]{2,3}(-[a-zA-Z0-9]{2,8}){0,2}")
# The keys of a query that a page is made from, and that a change of language keeps.
_KEPT = ("area", "page", "after")


class Language(NamedTuple):
    tag: str
    name: str
    direction: str


@dataclass
class Reader:
    hub: Hub
    language: str  # That of the warnings. The site's own words may have to be in another.
    is_chosen: bool = False  # By the address, and not by the browser.
    query: dict[str, str] = field(default_factory=dict)

    @cached_property
    def page_language(self) -> Language:
        known = site_words.languages(self.hub.profile.folders)
        return described(_nearest(known, self.language) or _nearest(known, self.hub.language) or "en")

    @cached_property
    def say(self) -> dict[str, str]:
        return site_words.of(self.hub.profile.folders, self.page_language.tag)

    @property
    def words(self) -> Words:
        return languages.words(self.page_language.tag, self.hub)

    @property
    def is_reviewed(self) -> bool:
        return self.hub.profile.is_reviewed(self.page_language.tag)

    @property
    def languages(self) -> list[Language]:
        return [described(tag) for tag in offered(self.hub)]

    @property
    def language_name(self) -> str:
        return described(self.language).name

    def link(self, path: str, **query: object) -> str:
        """It keeps a language that was chosen."""
        query = {"language": self.language if self.is_chosen else ""} | query
        written = urlencode({key: str(value) for key, value in query.items() if value})
        return f"{path}?{written}" if written else path

    def time(self, moment: datetime) -> str:
        local = timing.usable(moment).astimezone(self.hub.zone)
        is_this_year = local.year == timezone.now().astimezone(self.hub.zone).year
        locale = locales.find(self.page_language.tag) or Locale("en")
        pattern = locales.with_month(
            "d MMM HH:mm" if is_this_year else "d MMM y HH:mm", local, locale.language
        )
        return format_datetime(local, pattern, locale=locale)


def of(request: HttpRequest) -> Reader:
    hub = Hub.get()
    tags, query = offered(hub), {key: request.GET.get(key, "").strip() for key in _KEPT}
    # A relayed warning may be in a language that the hub itself never writes.
    asked = request.GET.get("language", "")
    if chosen := _nearest(tags, asked) or (_TAG.fullmatch(asked) and asked):
        return Reader(hub, chosen, True, query)
    accepted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    wanted = (_nearest(tags, tag) for tag, quality in accepted if quality)
    return Reader(hub, next(filter(None, wanted), tags[0]), False, query)


def offered(hub: Hub) -> list[str]:
    """Those that the hub warns in, and then the others that the site has words for."""
    own = hub.all_languages
    return [*own, *(tag for tag in site_words.languages(hub.profile.folders) if not _nearest(own, tag))]


@lru_cache(maxsize=512)
def described(tag: str) -> Language:
    if locale := locales.find(tag):
        name = locale.language_name or tag
        return Language(tag, name[0].title() + name[1:], locale.text_direction)
    return Language(tag, tag, "ltr")


def _nearest(tags: list[str], wanted: str) -> str:
    if not 0 < len(wanted) <= _LONGEST_TAG:
        return ""
    best = nearest(wanted, tags)
    return best if closeness(wanted, best) else ""
