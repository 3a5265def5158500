"""What a public screen shows: the real, public alerts in force at its place, in its languages."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, AlertQuerySet
from tocsin.channels.announcements import Announcement, within
from tocsin.channels.broadcast import Words
from tocsin.directory.models import Area, AreaCode
from tocsin.formats.language_tags import nearest
from tocsin.tailoring import announcements

# Long enough for those who saw the warning to look again.
CANCEL_SHOWN_FOR = timedelta(minutes=30)
_LONGEST_TEXT = 600


class Showing(NamedTuple):
    key: str  # The same through Updates that bring no news, so that they sound no alarm.
    alert: Alert
    said: Announcement
    words: dict[str, Words]


def current(alerts: AlertQuerySet) -> AlertQuerySet:
    is_news = ~Q(msg_type=cap.MsgType.CANCEL) | Q(released_at__gt=timezone.now() - CANCEL_SHOWN_FOR)
    return alerts.live().filter(is_news)


def fitted(words: Words) -> Words:
    return within(words, _LONGEST_TEXT)


def at(place: Area | None, languages: Sequence[str]) -> list[Showing]:
    """The gravest first. With no place, everywhere; with no languages, in all that each alert has."""
    now = timezone.now()
    codes = set(place.codes.values_list("code", flat=True)) if place else None
    alerts, known_places = current(Alert.objects.published()), AreaCode.objects.count()
    found = (
        showing
        for alert in alerts.order_by("-released_at")
        for showing in _showings(alert, codes, languages, known_places)
        if showing.said.expires_at > now.timestamp()
    )
    return sorted(found, key=lambda showing: showing.said.gravity, reverse=True)


def _showings(
    alert: Alert, codes: set[str] | None, languages: Sequence[str], known: int
) -> Iterator[Showing]:
    first, said = _remembered(alert.pk, alert.revision, known)
    for one in said:
        if codes is None or not codes.isdisjoint(one.places):
            chosen = [nearest(language, one.words) for language in languages] or list(one.words)
            words = {language: fitted(one.words[language]) for language in chosen}
            news = repr(
                [first, one.severity.value, *((each.headline, each.action) for each in words.values())]
            )
            key = hashlib.sha256(news.encode()).hexdigest()[:16]
            yield Showing(key, alert, one, words)


@lru_cache(maxsize=512)
def _remembered(pk: UUID, revision: int, known_places: int) -> tuple[UUID, list[Announcement]]:
    """Every screen asks every few seconds. Importing places has the ground worked out again."""
    alert = Alert.objects.get(pk=pk)
    return corrections.first_of(alert).pk, announcements.of(Case(alert.message, None))
