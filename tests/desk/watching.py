from datetime import timedelta

from django.utils import timezone

from tocsin.alerts.models import Shift
from tocsin.desk import signs, timeline
from tocsin.directory import agencies


def quake(agency="met", **changes):
    said = {
        "origin": "USGS",
        "key": "us7000",
        "title": "M 8.4, off northern Sumatra",
        "event": "Earthquake",
        "position": (3.3, 95.9),
        "location": "Off northern Sumatra",
        "magnitude": 8.4,
        "link": "https://quakes.example.org/us7000",
    }
    return signs.report(signs.Sign(agency=agencies.find(agency), **said | changes))


def on_shift(user, post="monitor", hours=8):
    now = timezone.now()
    Shift.objects.create(
        agency=user.agency, user=user, post=post, starts_at=now, ends_at=now + timedelta(hours=hours)
    )
    return user


def happened(incident):
    return [row.what for row in timeline.of(incident, incident.agency)]


def subjects(person):
    return [text.partition(":")[0] for text in person.texts]
