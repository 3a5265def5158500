import csv
import zlib
from datetime import timedelta
from urllib.parse import urlsplit

import pytest

from tests.signup.steps import PHONE, join
from tests.signup.test_leaving import tables_holding
from tests.support.alerts import cancel, warning
from tests.support.world import counted
from tocsin.alerts.models import Alert, Incident
from tocsin.channels.base import Refused
from tocsin.delivery import breakdown, schedule
from tocsin.delivery.models import ArchivePage, Delivery
from tocsin.desk import activations
from tocsin.directory import setup, stops
from tocsin.directory.faults import BreaksRules
from tocsin.operations import listing, retention
from tocsin.reports import summaries
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Carriage, Reach, Summary


@pytest.fixture(autouse=True)
def _small_pages(monkeypatch):
    monkeypatch.setattr(retention, "PAGE", 4)
    monkeypatch.setattr(retention, "REST_SECONDS", 0)


def keep_for(days):
    setup.apply(f"[hub]\narchive_after_days = {days}".encode(), actor="test")


def age(world, days=31):
    keep_for(30)
    world.advance(days=days)
    world.do("summaries", "archive")


def of_alerts():
    return Delivery.objects.filter(plan__alert__isnull=False)


def all_that_is_shown(world, sent):
    alert = Alert.objects.get(pk=sent["id"])
    summaries.refresh(alert, Atlas())
    return [
        world.look(sent),
        breakdown.of(alert),
        list(breakdown.failed(alert)),
        list(activations.sections(Incident.objects.get(), alert, 1)),
        [list(model.objects.order_by("pk").values()) for model in (Summary, Reach, Carriage)],
        sorted(csv.reader("".join(listing.lines(alert)).splitlines())),
    ]


def test_counts_reports_and_the_list_of_messages_are_the_same_afterwards(world):
    crowd, warden = world.crowd(11, areas="GALLE"), world.person(category="warden", areas="GALLE")
    Incident.objects.create(code="one", title="One", agency=world.user("ann", "author").agency)

    async def refuse_one(message):
        if message.address == crowd[5].phone:
            raise Refused("No such number.")

    world.sms.before = refuse_one
    stops.add(crowd[0].phone)
    sent = world.issue(warning("GALLE"))
    world.client.post(warden.link)
    world.advance(days=31)
    world.do("summaries", "archive")
    before = all_that_is_shown(world, sent)
    assert counted(before[0]) == {"sent": 10, "skipped": 1, "failed": 1, "acknowledged": 1}
    assert (of_alerts().count(), len(before[-1])) == (13, 14)

    keep_for(30)
    world.do("archive")
    assert {one.address for one in of_alerts()} == {crowd[5].phone, warden.phone, "broadcaster"}
    assert all_that_is_shown(world, sent) == before


def test_nothing_is_archived_early(world):
    world.crowd(2, areas="GALLE")
    world.issue(warning("GALLE", expires=timedelta(days=5)))
    age(world, days=34)
    assert not ArchivePage.objects.exists()
    age(world, days=2)
    assert ArchivePage.objects.exists()
    with pytest.raises(BreaksRules, match="30 or more"):
        keep_for(7)


def test_a_new_alert_stops_the_archiving_which_later_goes_on(world, monkeypatch):
    world.crowd(10, areas="GALLE")
    sent = world.issue(warning("GALLE"))
    keep_for(30)
    world.advance(days=31)
    world.do("summaries")
    with monkeypatch.context() as patch:
        patch.setattr(retention.time, "sleep", lambda _: world.accept(warning("GALLE")))
        schedule.chores()["archive"].work()
        world.plan()
        schedule.chores()["archive"].work()
    assert (ArchivePage.objects.count(), counted(world.look(sent))) == (1, {"sent": 11})
    world.work()
    world.do("archive")
    assert (of_alerts().filter(plan__alert=sent["id"]).count(), counted(world.look(sent))) == (
        1,
        {"sent": 11},
    )


def test_a_late_cancel_reaches_those_in_the_archive_and_an_old_mail_can_still_be_left(world):
    crowd = world.crowd(6, areas="GALLE")
    world.person(sms="", email="reader@example.org", areas="GALLE")
    world.issue(xml := warning("GALLE"))
    age(world)
    assert of_alerts().count() == 1
    world.issue(cancel(xml))
    assert [len(one.texts) for one in crowd] + [len(world.email.taken)] == [2] * 7
    assert world.client.post(urlsplit(world.email.taken[0].leave_link).path).status_code == 200
    assert stops.of("reader@example.org")


def test_export_and_erasure_look_in_the_archive(world):
    def packed():
        return "".join(zlib.decompress(page.packed).decode() for page in ArchivePage.objects.all())

    other, own = world.person(areas="GALLE"), join(world)
    sent = world.issue(warning("GALLE", headline="Flood"))
    age(world)
    assert PHONE in packed()
    assert world.client.get(f"{own}/data.json").json()["messages"][-1]["text"].startswith("Flood")
    world.client.post(f"{own}/erase")
    assert (PHONE in packed(), other.phone in packed(), tables_holding(PHONE)) == (False, True, [])
    assert counted(world.look(sent)) == counted(sent)
