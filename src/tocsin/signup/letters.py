"""Codes and confirmations. They go straight into the queue, behind every warning and every exercise."""

from datetime import timedelta

from django.db import transaction

from tocsin.alerts import notices
from tocsin.channels.base import Medium
from tocsin.delivery import singles
from tocsin.delivery.models import Batch
from tocsin.directory.models import Hub
from tocsin.formats.language_tags import closeness
from tocsin.profiles import site_words
from tocsin.signup.models import Letter
from tocsin.tailoring.routes import Routes


@transaction.atomic
def send(medium: str, address: str, language: str, keys: list[str], life: timedelta, **values: str) -> None:
    """The site's words with these keys."""
    if not (routes := Routes(None).for_address(medium, address)):
        return
    hub = Hub.get()
    known = site_words.languages(hub.profile.folders)
    language = max(known, key=lambda tag: (closeness(language, tag), closeness(hub.language, tag)))
    words = site_words.of(hub.profile.folders, language)
    text = "\n".join(site_words.filled(words[key], **values) for key in keys)
    notice = notices.send([address], hub.name, "", life=life)
    Letter.objects.create(notice=notice)
    text = f"{hub.name}: {text}" if medium == Medium.SMS else text
    singles.queue(notice, routes[0], address, None, language=language, subject=hub.name, text=text)


def waiting(medium: str) -> int:
    own = Batch.objects.filter(priority=singles.PRIORITY, plan__notice__sign_up_letter__isnull=False)
    return own.filter(plan__deliveries__medium=medium).count()
