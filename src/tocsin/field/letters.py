"""Messages to responders that are no warning. They queue behind every warning and every exercise."""

from datetime import timedelta

from django.db import transaction

from tocsin.alerts import notices
from tocsin.channels.base import Medium
from tocsin.delivery import batches, health, ledger
from tocsin.delivery.models import Plan
from tocsin.delivery.variants import Variants
from tocsin.directory.models import Hub, Recipient
from tocsin.formats.language_tags import closeness
from tocsin.profiles.field import FieldWords
from tocsin.tailoring.routes import Route, Routes
from tocsin.tailoring.wording import Wording

PRIORITY = 0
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
    """Returns the delivery's id. It is planned here, since the planner puts notices before warnings."""
    notice = notices.send([], subject, "", life=_LIFE)
    plan = Plan.objects.create(notice=notice, priority=PRIORITY, planned_revision=1)
    wording = Wording(
        language=language_of(person, Hub.get()),
        subject=subject,
        text=text,
        priority=PRIORITY,
        expires_at=notice.expires_at,
    )
    variants = Variants(plan.pk)
    variants.store(variants.rows({wording}))
    row = address, person.pk, variants.stored[wording][0]
    entries = ledger.enter(plan.pk, route.channel, route.medium, [row])
    batches.enqueue(plan, route.channel, entries, priority=PRIORITY, expires_at=notice.expires_at)
    return entries[0][0]
