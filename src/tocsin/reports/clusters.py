"""Looking for clusters, and raising each to the watch desk once."""

from collections import Counter
from datetime import datetime, timedelta

import numpy as np
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import authority
from tocsin.desk import signs
from tocsin.directory.models import Agency, Hub
from tocsin.geo import shapes
from tocsin.reports import happenings, hazards, scan
from tocsin.reports.atlas import Atlas
from tocsin.reports.happenings import Happening
from tocsin.reports.models import Cluster
from tocsin.reports.selection import Selection

_HOUR = timedelta(hours=1)


def look(now: datetime | None = None) -> None:
    """For each agency at the top, since only they may see all that a cluster can be made of."""
    now = now or timezone.now()
    for agency in Agency.objects.filter(parent=None):
        if not happenings.since(agency, now - scan.WINDOWS_HOURS[0] * _HOUR):
            continue
        events = happenings.since(agency, now - scan.BASELINE_HOURS * _HOUR)
        ages, lats, lons = np.array([((now - one.at) / _HOUR, one.lat, one.lon) for one in events]).T
        own = {each.pk for each in authority.overseen(agency)}
        for find in scan.scan(ages, lats, lons, [one.hazard for one in events], _history(agency, now)):
            members = sorted((events[n] for n in find.members), key=lambda one: one.at)
            if any(one.agency in own for one in members):
                _raise(agency, find, members, now)


def days_to_wait(agency: Agency) -> int:
    """Until there is enough history for a baseline."""
    return max(0, int(np.ceil((scan.LEAST_HISTORY_HOURS - _history(agency, timezone.now())) / 24)))


def selected(selection: Selection, atlas: Atlas) -> list[Cluster]:
    """The latest first. An agency further down sees one only if it may see all that is in it."""
    viewer, days = selection.viewer, (selection.since, selection.until)
    own = {agency.pk for agency in authority.overseen(viewer)}
    rows = Cluster.objects.filter(agency=list(viewer.chain())[-1], found_at__date__range=days)
    rows = rows.filter(hazard=selection.hazard) if selection.hazard else rows
    found = [one for one in rows.order_by("-found_at", "-pk") if own.issuperset(one.keepers)]
    if selection.area:
        ground = atlas.ground([selection.area])
        found = [one for one in found if ground.intersects(shapes.circle(one.lat, one.lon, one.radius_km))]
    return found


def _history(agency: Agency, now: datetime) -> float:
    return (now - (happenings.first_at(agency) or now)) / _HOUR


@transaction.atomic
def _raise(agency: Agency, find: scan.Find, members: list[Happening], now: datetime) -> None:
    keys = {one.key for one in members}
    recent = Cluster.objects.filter(agency=agency, seen_at__gte=now - max(scan.WINDOWS_HOURS) * _HOUR)
    cluster = next((one for one in recent.order_by("pk") if keys.intersection(one.members)), None)
    if cluster and keys.issubset(cluster.members):
        return
    cluster = cluster or Cluster(agency=agency, members=[], found_at=now)
    cluster.members, cluster.seen_at = sorted(keys.union(cluster.members)), now
    cluster.keepers = sorted({*cluster.keepers, *(one.agency for one in members if not one.is_public)})
    cluster.lat, cluster.lon, cluster.radius_km, cluster.hours = (
        find.lat,
        find.lon,
        find.radius_km,
        find.hours,
    )
    cluster.count, cluster.expected, cluster.chance = len(members), find.expected, find.chance
    atlas = Atlas()
    places = atlas.locator()([one.lon for one in members], [one.lat for one in members])
    named = [place for place, _times in Counter(filter(None, places)).most_common()]
    cluster.hazard = find.kind
    cluster.place = atlas.names[named[0]] if named else f"{find.lat:.2f}, {find.lon:.2f}"
    cluster.save()
    cluster.incident = signs.report(_sign(cluster, members, named))
    cluster.save(update_fields=["incident"])


def _sign(cluster: Cluster, members: list[Happening], places: list[int]) -> signs.Sign:
    hub = Hub.get()
    kinds = Counter(hazards.name(hub.profile, one.hazard) or _("Not named") for one in members)
    facts = {
        "what": hazards.name(hub.profile, cluster.hazard) or _("Several kinds"),
        "place": cluster.place,
        "count": cluster.count,
        "km": cluster.radius_km,
        "hours": cluster.hours,
        "expected": cluster.expected,
        "kinds": ", ".join(f"{kind} {count}" for kind, count in kinds.most_common()),
    }
    account = _(
        "%(count)d local warnings and reports within %(km)d km in %(hours)d hours, where %(expected).2f were "
        "to be expected: %(kinds)s. This is a pattern, not a confirmed hazard."
    )
    return signs.Sign(
        origin=_("Cluster scan"),
        key=str(cluster.pk),
        agency=cluster.agency,
        title=_("Unusual cluster at %(place)s: %(what)s") % facts,
        event=cluster.hazard,
        at=members[-1].at,
        position=(cluster.lat, cluster.lon),
        places=places,
        location=cluster.place,
        text="\n".join([account % facts, *dict.fromkeys(one.title for one in members)]),
        link=f"{hub.url}/console/reports/clusters/",
    )
