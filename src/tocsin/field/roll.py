"""Who and what a check-in tries: each address of each contact, and each device."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from tocsin.channels.base import Medium
from tocsin.delivery.models import Device as HeardDevice
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Recipient
from tocsin.field import letters, whereabouts
from tocsin.field.models import CheckIn, Probe, Reach, Result
from tocsin.villages import parties
from tocsin.villages.models import Device

Entry = tuple[Result, list[Probe]]


def entries(*, leaving_out: Collection[str]) -> list[Entry]:
    """Unsaved."""
    gazetteer, devices = Gazetteer(), defaultdict(list)
    for village, name in Device.objects.values_list("village", "name"):
        devices[village].append(_device(name))
    found = []
    for party in parties.every():
        _, lat, lon, area = whereabouts.place_of(party.village, party.primaries, gazetteer)
        result = Result(village=party.village, key=party.key, name=party.name, lat=lat, lon=lon, area_id=area)
        probes = [probe for person in party.contacts for probe in _of_person(person)]
        nobody = Probe(reach=Reach.FAILED, detail="The village has no contact.")
        found.append((result, (probes or [nobody]) + (devices[party.village.pk] if party.village else [])))
    strays = HeardDevice.objects.exclude(name__in=Device.objects.values("name")).values_list(
        "name", flat=True
    )
    found += [(Result(key=f"device:{name}", name=name), [_device(name)]) for name in sorted(set(strays))]
    return [entry for entry in found if entry[0].key not in leaving_out]


def store(check_in: CheckIn, found: list[Entry]) -> None:
    for result, probes in found:
        result.check_in = check_in
        for probe in probes:
            probe.result = result
    Result.objects.bulk_create(result for result, _ in found)
    Probe.objects.bulk_create(probe for _, probes in found for probe in probes)


def _device(name: str) -> Probe:
    return Probe(medium=Probe.DEVICE, address=name, reach=Reach.SILENT)


def _of_person(person: Recipient) -> Iterator[Probe]:
    addresses = list(person.addresses.all())
    if written := [one for one in addresses if one.medium in letters.MEDIA]:
        yield from (Probe(recipient=person, medium=one.medium, address=one.value) for one in written)
    elif phone := next((one for one in addresses if one.medium == Medium.VOICE), None):
        yield Probe(recipient=person, medium=phone.medium, address=phone.value, reach=Reach.BY_HAND)
    else:
        yield Probe(recipient=person, reach=Reach.BY_HAND, detail="They have no number or mailbox.")
