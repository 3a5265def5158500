"""Which villages an alert concerns and what it says to them, by the rules that deliver it."""

from functools import cache, reduce
from operator import or_

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.alerts.targeting import Bulletin
from tocsin.directory.models import Category, Group, Recipient, fold
from tocsin.profiles import priorities
from tocsin.tailoring import filters, languages, leads
from tocsin.tailoring.coverage import Coverage
from tocsin.tailoring.kinds import Kinds
from tocsin.villages.models import Village
from tocsin.villages.parties import Party
from tocsin.villages.told import Told


class Concern:
    def __init__(self, alert: Alert) -> None:
        self.alert = alert
        self.case = case = Case(alert.message, alert.agency)
        self.kinds = Kinds(case.message, case.hub.profile)
        places = Village.objects.exclude(area=None).values_list("area", flat=True)
        self.coverage = Coverage(case.targeting.bulletins, case.gazetteer, also=places)
        self.told = cache(self._told)
        self._positions = {id(info): position for position, info in enumerate(case.message.infos)}

    def mask(self, party: Party) -> int:
        """Its share of the alert. One with no ground of its own is the same for all who are sent it."""
        coverage = self.coverage
        if self.case.is_private or not self.case.has_audience:
            return coverage.whole_alert
        if any(person.everywhere for person in party.primaries):
            return coverage.everywhere
        homes = coverage.by_home([lon for _, lon in party.homes], [lat for lat, _ in party.homes])
        return reduce(or_, [*homes, *(coverage.by_place.get(place.pk, 0) for place in party.places)], 0)

    def in_force(self, mask: int) -> int:
        """Without what has expired; 0 if that is all of its warnings."""
        if not self.case.message.infos:
            return mask
        now, message = timezone.now(), self.case.message
        live = [b for b in self._bulletins(mask) if any(timing.expiry(message, i) > now for i in b.infos)]
        warns = any(not self.kinds.of(bulletin).stands_down for bulletin in live)
        return self.coverage.narrowed(mask, self.coverage.mask_of(live)) if warns else 0

    def may_tell(self, person: Recipient) -> bool:
        """Practice and scope hold for reminders, alternates and neighbours too."""
        readership = self.case.readership
        if not filters.takes_part(person.category or Category(), self.case.message, self.case.hub.profile):
            return False
        return (
            readership is None
            or person.pk in readership.recipients
            or any(group.pk in readership.groups for group in person.groups.all())
            or any(address.value in readership.addresses for address in person.addresses.all())
        )

    def is_meant_for(self, party: Party, mask: int) -> bool:
        """For a party that lies in its ground and yet was sent nothing."""
        if not party.contacts:
            return self._is_for_every_village()
        return any(
            filters.wants(person.category or Category(), bulletin.infos[0], self.kinds.of(bulletin))
            for person in filter(self.may_tell, party.contacts)
            for bulletin in self._bulletins(mask)
        )

    def _is_for_every_village(self) -> bool:
        message, profile, readership = self.case.message, self.case.hub.profile, self.case.readership
        if message.status is not cap.Status.ACTUAL or not profile.is_for_the_public(message):
            return False
        usual = Group.objects.filter(folded=fold(profile.default_group))
        return readership is None or usual.filter(pk__in=readership.groups).exists()

    def _bulletins(self, mask: int) -> list[Bulletin]:
        return [bulletin for bulletin, _ in self.coverage.share(mask).portion.bulletins]

    def _told(self, mask: int) -> list[Told]:
        """Its warnings, the gravest first. An all-clear needs no answer."""
        warnings = (b for b in self._bulletins(mask) if not self.kinds.of(b).stands_down)
        graded = sorted(warnings, key=lambda b: -timing.priority(self.case.message, b.infos[0]))
        return [self._summary(bulletin) for bulletin in graded]

    def _summary(self, bulletin: Bulletin) -> Told:
        hub, kind = self.case.hub, self.kinds.of(bulletin)
        info = languages.choose(bulletin.infos, hub.language, hub)
        return Told(
            hazard=kind.hazard.code if kind.hazard else fold(info.event),
            event=leads.hazard_said(kind.hazard, info, hub.language),
            names=sorted(kind.names),
            priority=priorities.of(hub.profile, info),
            severity=info.severity.value,
            blocks=[self._positions[id(one)] for one in bulletin.infos],
        )
