"""What a responder's own screen shows: the messages in force that were written to them."""

import hashlib
from functools import lru_cache
from uuid import UUID

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert
from tocsin.channels.announcements import Announcement
from tocsin.channels.broadcast import Words
from tocsin.delivery.models import Delivery, Variant
from tocsin.directory.models import URL_MEDIA, Hub, Recipient
from tocsin.formats import fitting
from tocsin.tailoring import kinds, languages, screens
from tocsin.tailoring.screens import Showing
from tocsin.villages import parties
from tocsin.villages.concern import Concern
from tocsin.villages.told import Told


def of(person: Recipient) -> list[Showing]:
    """The gravest first. A message counts once it is planned, so a gateway that is down hides nothing."""
    theirs = Delivery.objects.filter(
        plan__alert__in=screens.current(Alert.objects.all()),
        address__in=person.addresses.exclude(medium__in=URL_MEDIA).values("value"),
        variant__expires_at__gt=timezone.now(),
    )
    # An alert's last row stands: no reminder if there is another, and mail, which is never cut.
    rows = theirs.order_by("-reminder", "-medium").values_list("plan__alert", "variant")
    variants = dict(rows)
    alerts = Alert.objects.in_bulk(variants)
    told = ((alerts[pk], *_said(pk, variant, person.pk)) for pk, variant in variants.items())
    found = (Showing(key, alert, said, said.words) for alert, key, said in told)
    return sorted(found, key=lambda showing: showing.said.gravity, reverse=True)


@lru_cache(maxsize=16_384)
def _said(pk: UUID, variant_id: int, person_id: int) -> tuple[str, Announcement]:
    """Every screen asks every few seconds, and a variant never changes."""
    alert, variant = Alert.objects.get(pk=pk), Variant.objects.get(pk=variant_id)
    message, concern = alert.message, Concern(alert)
    told = concern.told(concern.mask(parties.of_responder(person_id))) if variant.in_scope else []
    is_over = message.msg_type is cap.MsgType.CANCEL or (
        not told and any(kinds.stands_down(message, info) for info in message.infos)
    )
    rest = variant.text.removeprefix(variant.subject).lstrip(". \n")
    if told and "..." in rest:  # A screen has room for what an SMS had to cut.
        rest = _uncut(concern, told, variant)
    words = {variant.language: screens.fitted(Words("", variant.subject, rest, "", ""))}
    said = Announcement(
        words=words,
        places=frozenset(),
        expires_at=variant.expires_at.timestamp(),
        severity=cap.Severity(told[0]["severity"]) if told else cap.Severity.UNKNOWN,
        warns=Hub.get().profile.is_real(message) and not is_over,
    )
    news = f"{corrections.first_of(alert).pk} {variant.fingerprint}"
    return hashlib.sha256(news.encode()).hexdigest()[:16], said


def _uncut(concern: Concern, told: list[Told], variant: Variant) -> str:
    message, hub = concern.case.message, concern.case.hub
    infos = [
        languages.choose([message.infos[n] for n in one["blocks"]], variant.language, hub) for one in told
    ]
    return fitting.sentences([*(info.instruction or info.description for info in infos), variant.area])
