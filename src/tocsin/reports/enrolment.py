"""Counting the recipients of each area, by the media on which they can be reached."""

from collections import Counter, defaultdict

from django.db import transaction

from tocsin.directory.models import URL_MEDIA, Address, Recipient
from tocsin.reports import summaries
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Enrolment

_PAGE = 5000


def recount() -> None:
    """A person counts where they live and in each area that they follow, and once in any area above."""
    atlas, alike = Atlas(), Counter[tuple[frozenset[int | None], frozenset[str]]]()
    locate, last = atlas.locator(), 0
    people = Recipient.objects.order_by("pk").values_list("pk", "lon", "lat")
    while page := list(people.filter(pk__gt=last)[:_PAGE]):
        if summaries.is_planning():
            return
        ids, lons, lats = zip(*page, strict=True)
        on_page, last = {"recipient__gt": last, "recipient__lte": ids[-1]}, ids[-1]
        places = {pk: {home} for pk, home in zip(ids, locate(lons, lats), strict=True)}
        for pk, place in Recipient.areas.through.objects.filter(**on_page).values_list("recipient", "area"):
            places.get(pk, set()).add(place)
        media = defaultdict(set)
        for pk, medium in Address.objects.filter(**on_page).values_list("recipient", "medium"):
            if medium not in URL_MEDIA:
                media[pk].add(medium)
        alike.update((frozenset(places[pk]), frozenset(media[pk])) for pk in ids if pk in media)
    counts = Counter[tuple[int, frozenset[str]]]()
    for (own, ways), count in alike.items():
        counts.update({(each, ways): count for place in own for each in atlas.line(place)})
    with transaction.atomic():
        Enrolment.objects.all().delete()
        rows = (Enrolment(area_id=place, media=sorted(ways), people=n) for (place, ways), n in counts.items())
        Enrolment.objects.bulk_create(rows, batch_size=500)
