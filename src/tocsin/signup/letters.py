"""Codes and confirmations. They go straight into the queue, behind every warning and every exercise."""

from datetime import timedelta

from django.db import transaction

from tocsin.alerts import notices
from tocsin.channels.base import Medium
from tocsin.delivery import batches, ledger
from tocsin.delivery.models import Batch, Plan
from tocsin.delivery.variants import Variants
from tocsin.directory.models import Hub
from tocsin.formats.language_tags import closeness
from tocsin.profiles import site_words
from tocsin.signup.models import Letter
from tocsin.tailoring.routes import Routes
from tocsin.tailoring.wording import Wording

# Not even above warnings that are being tried again at an address which is failing.
PRIORITY = 0


@transaction.atomic
def send(medium: str, address: str, language: str, keys: list[str], life: timedelta, **values: str) -> None:
    """The site's words with these keys. The planner never sees it, so no number of them can hold it up."""
    if not (routes := Routes(None).for_address(medium, address)):
        return
    hub = Hub.get()
    known = site_words.languages(hub.profile.folders)
    language = max(known, key=lambda tag: (closeness(language, tag), closeness(hub.language, tag)))
    words = site_words.of(hub.profile.folders, language)
    text = "\n".join(site_words.filled(words[key], **values) for key in keys)
    notice = notices.send([address], hub.name, "", life=life)
    Letter.objects.create(notice=notice)
    plan = Plan.objects.create(notice=notice, priority=PRIORITY, planned_revision=1)
    wording = Wording(
        language=language,
        subject=hub.name,
        text=f"{hub.name}: {text}" if medium == Medium.SMS else text,
        priority=PRIORITY,
        expires_at=notice.expires_at,
    )
    variants, channel = Variants(plan.pk), routes[0].channel
    variants.store(variants.rows({wording}))
    entries = ledger.enter(plan.pk, channel, medium, [(address, None, variants.stored[wording][0])])
    batches.enqueue(plan, channel, entries, priority=PRIORITY, expires_at=notice.expires_at)


def waiting(medium: str) -> int:
    own = Batch.objects.filter(priority=PRIORITY, plan__notice__sign_up_letter__isnull=False)
    return own.filter(plan__deliveries__medium=medium).count()
