"""A synthetic year of warnings for the reports. Only their summaries are made, so none is ever published."""

from datetime import datetime, timedelta
from random import Random

from django.db import transaction
from django.utils import timezone

from tocsin.alerts.authority import Remit
from tocsin.demo.synthetic import Hazard, Site
from tocsin.directory.models import Channel, Hub, Role, User
from tocsin.reports import clusters, enrolment, hazards, headcounts
from tocsin.reports.analogues import Past
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Carriage, Outcome, Reach, Summary

_WARNINGS = 240
# How often each comes, and its usual size in the unit of its first measure. A profile may lack some.
_HAZARDS = {
    "flood": (6, 1.5),
    "landslide": (2, 150),
    "wildfire": (1, 80),
    "tsunami": (1, 2),
    "cyclone": (1, 90),
}
_VERDICTS = {Outcome.Verdict.OCCURRED: 72, Outcome.Verdict.ABSENT: 19, Outcome.Verdict.MISTAKE: 2, None: 7}
_COUNTS = (*headcounts.OWN, "by_operators", "audience")


def fill() -> None:
    """It ends with two clusters, which the real scan finds and raises to the desk."""
    past, now, random = _Past(), timezone.now(), Random(8)
    if past.hazards and past.remits:
        with transaction.atomic():
            for days in sorted((random.uniform(7, 364) for _ in range(_WARNINGS)), reverse=True):
                author = random.choice(list(past.remits))
                [hazard] = random.choices(list(past.hazards), [_HAZARDS[code][0] for code in past.hazards])
                [verdict] = random.choices(list(_VERDICTS), list(_VERDICTS.values()))
                past.warn(author, random.choice(past.remits[author]), hazard, now - timedelta(days), verdict)
            author, kinds = max(past.remits, key=lambda one: len(past.remits[one])), list(past.hazards)
            south, *_, north = sorted(past.remits[author] * 2, key=lambda site: site.lat)
            # Days apart, or each would make the other's day look busy everywhere.
            for site, of_kinds, end in ((north, kinds, now - timedelta(hours=80)), (south, kinds[:1], now)):
                for n in range(9):
                    at = end - timedelta(minutes=35 * n + 5)
                    past.warn(author, site, of_kinds[n % len(of_kinds)], at, None)
                clusters.look(end)
    enrolment.recount()


class _Past:
    def __init__(self) -> None:
        self._random, self._atlas, self._hub = Random(3), Atlas(), Hub.get()
        outlines = self._atlas.gazetteer.outlines(self._atlas.listed(None))
        sites = [Site(place, *outlines[place].centroid.coords[0][::-1]) for place in sorted(outlines)]
        known = [code for code in _HAZARDS if sites and code in self._hub.profile.hazards]
        self.hazards = {code: Hazard(sites, self._random, _HAZARDS[code][1]) for code in known}
        self._coverage = {site.place: self._random.uniform(0.2, 0.9) for site in sites}
        self._channels = list(Channel.objects.order_by("pk").values_list("name", flat=True))
        self._users = list(User.objects.order_by("pk"))
        self.remits: dict[User, list[Site]] = {}
        for author in (user for user in self._users if Role.AUTHOR in user.roles):
            remit = Remit(author.agency, self._atlas.gazetteer)
            if own := [site for site in sites if remit.has_place(site.place)]:
                self.remits[author] = own

    def warn(self, author: User, site: Site, hazard: str, at: datetime, verdict: str | None) -> None:
        random, event = self._random, self.hazards[hazard].at(site)
        summary = Summary(
            agency=author.agency,
            kind=Summary.Kind.WARNING,
            is_real=True,
            is_public=True,
            is_synthetic=True,
            headline=f"Synthetic: {hazards.name(self._hub.profile, hazard)}, {self._atlas.names[site.place]}",
            hazard=hazard,
            severity=random.choice(["Moderate", "Severe", "Extreme"]),
            released_at=at,
            day=at.astimezone(self._hub.zone).date().isoformat(),
            lat=event.start.lat,
            lon=event.start.lon,
            across_km=20,
            sign_lat=event.start.lat,
            sign_lon=event.start.lon,
            approve_seconds=random.lognormvariate(5.2, 0.6),
            send_seconds=random.lognormvariate(3.4, 0.5),
            acknowledge_seconds=random.lognormvariate(5.7, 0.5),
        )
        reaches = self._reaches(summary, event)
        summary.save()
        Reach.objects.bulk_create(reaches)
        Carriage.objects.bulk_create(self._carriages(summary))
        summary.writers.add(author)
        approvers = (u for u in self._users if Role.APPROVER in u.roles and u.agency in author.agency.chain())
        summary.approvers.set(list(approvers)[:1])
        if verdict == Outcome.Verdict.OCCURRED:
            people = round(random.lognormvariate(5, 1.2))
            effects = {"affected": people, "injured": people // 150, "deaths": people // 1500}
            outcome = Outcome.objects.create(
                summary=summary, verdict=verdict, recorded_at=at, magnitude=event.size, **effects
            )
            outcome.areas.set(event.places)
        elif verdict:
            Outcome.objects.create(summary=summary, verdict=verdict, recorded_at=at)

    def _reaches(self, summary: Summary, event: Past) -> list[Reach]:
        rows: dict[int, Reach] = {}
        for place in sorted(event.places):
            people, share = (
                self._atlas.population(place),
                self._coverage[place] * self._random.uniform(0.8, 1.1),
            )
            addressed = round((people or 2000) * 0.05 * share)
            sent = round(addressed * (0.6 + 0.4 * share))
            theirs = (round((people or 0) * share * part) for part in (1, 0.3))
            figures = dict(
                zip(_COUNTS, (addressed, sent, addressed - sent, sent * 9 // 10, *theirs), strict=True)
            )
            above = (rows.setdefault(p, Reach(summary=summary, area_id=p)) for p in self._atlas.line(place))
            for count in (summary, *above):
                for name, value in (figures | ({"population": people} if people else {})).items():
                    setattr(count, name, (getattr(count, name) or 0) + value)
        headcounts.set_reached(summary, rows, self._atlas)
        return list(rows.values())

    def _carriages(self, summary: Summary) -> list[Carriage]:
        """The first channel reaches everyone, and the others ever fewer."""
        return [
            Carriage(
                summary=summary,
                channel=channel,
                messages=summary.addressed // n**2,
                delivered=summary.confirmed // n**2,
                failed=summary.failed // n**2,
                send_seconds=(summary.send_seconds or 0) / n,
            )
            for n, channel in enumerate(self._channels, 1)
        ]
