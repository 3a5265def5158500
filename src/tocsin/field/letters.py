"""Messages to responders that are no warning. They queue behind every warning and every exercise."""

from datetime import timedelta

from django.db import transaction

from tocsin.alerts import notices
from tocsin.channels.base import Medium
from tocsin.delivery import health, singles
from tocsin.directory.models import Hub, Recipient
from tocsin.formats.language_tags import closeness
from tocsin.profiles.field_words import FieldWords
from tocsin.tailoring.routes import Route, Routes

# A call or a notification could be taken for a warning, and a call keeps a line from one.
MEDIA = (Medium.SMS.value, Medium.EMAIL.value)
_LIFE = timedelta(hours=1)


def language_of(person: Recipient, hub: Hub) -> str:
    """The nearest to theirs that the profile has words in."""
    wanted = (person.language, hub.language, "en")
    return max(hub.profile.words, key=lambda tag: [closeness(one, tag) for one in wanted])


def words(person: Recipient, hub: Hub) -> FieldWords:
    return hub.profile.words[language_of(person, hub)].field


def route_to(routes: Routes, medium: str, address: str) -> Route | None:
    """The best that is up, else the best."""
    down = health.down()
    return min(routes.for_address(medium, address), key=lambda route: route.channel in down, default=None)


@transaction.atomic
def send(person: Recipient, address: str, route: Route, subject: str, text: str) -> int:
    """Returns the delivery's id."""
    notice = notices.send([], subject, "", life=_LIFE)
    language = language_of(person, Hub.get())
    return singles.queue(notice, route, address, person.pk, language=language, subject=subject, text=text)
