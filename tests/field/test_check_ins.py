from datetime import UTC, datetime, timedelta

import pytest

from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin.alerts.models import Incident
from tocsin.channels.base import TryAgain
from tocsin.delivery import ears, schedule
from tocsin.directory import setup
from tocsin.directory.models import Channel
from tocsin.field import asking, check_ins
from tocsin.field.models import CheckIn, Probe, Routine


@pytest.fixture
def officer(world):
    user = world.user("cora", "coordinator")
    world.client.force_login(user)
    return user


def begin(world, **form):
    reply = world.client.post("/console/check-ins/begin/", form, follow=True)
    world.do("check-ins")
    return reply.text


def verdicts():
    return dict(CheckIn.objects.latest("pk").results.values_list("name", "verdict"))


def heartbeat(name):
    ears.note_heartbeat(Channel.objects.get(name="broadcaster").pk, name, "battery 12.6 V")


def test_a_check_in_finds_who_could_not_be_warned(world, coast, officer):
    names = ("Texts", "Taps", "Reads", "Silent", "Dead")
    texts, taps, reads, _, dead = map(coast.village, names)
    siren = coast.village("Siren", devices="s1|s2")
    coast.village("Landline", person={"sms": "", "voice": "+94112345678"})
    coast.load({"id": "Empty", **IN_GALLE})
    heartbeat("s2")
    heartbeat("stray")
    world.advance(hours=2)
    world.client.force_login(officer)
    heartbeat("s1")
    begin(world)

    assert texts.texts[0].startswith(
        "Test Centre: Routine contact check. Please reply HERE. http://hub.test/f/"
    )
    assert {message.priority for message in world.sms.taken} == {0}
    for person in (texts, siren):
        coast.text(person, "HERE")
    assert "I got this message" in world.client.get(reads.link).text
    assert "it can reach you" in world.client.post(taps.link).text
    world.client.post(f"{taps.link.rpartition('/')[0]}/{reads.link.rpartition('/')[2]}")
    coast.receipt(reads)
    coast.receipt(dead, delivered=False)
    world.do("check-ins")
    assert [verdicts()[name] for name in ("Dead", "Silent", "Landline")] == [
        "unreachable",
        "waiting",
        "waiting",
    ]
    world.client.post(f"/console/check-ins/calls/{Probe.objects.get(medium='voice').pk}/", {"reached": ""})

    world.advance(hours=24)
    world.do("check-ins")
    found = {
        **dict.fromkeys(["Texts", "Taps", "Landline"], "ready"),
        **dict.fromkeys(["Reads", "Siren"], "partly"),
        **dict.fromkeys(["Silent", "Dead", "Empty", "stray"], "unreachable"),
    }
    assert verdicts() == found
    assert world.officer.texts[-1].startswith("Check-in ended: 4 unreachable, 2 partly reachable, 3 ready.")
    assert "has ended" in world.client.post(reads.link).text
    assert (verdicts(), Incident.objects.count()) == (found, 0)

    world.client.logout()  # The session has lapsed overnight.
    world.client.force_login(officer)
    begin(world, unready="")
    assert (len(texts.texts), len(reads.texts)) == (1, 2)
    assert "under way" in begin(world)
    world.client.post(reads.link)
    world.client.post(f"/console/check-ins/{CheckIn.objects.latest('pk').pk}/end/")
    latest = dict(check_ins.latest().values_list("name", "verdict"))
    assert (latest["Reads"], latest["Texts"], len(latest)) == ("ready", "ready", 9)


def test_a_warning_goes_first_and_its_villages_are_left_alone(world, coast, officer):
    north = [coast.village(f"North {n}", home=IN_JAFFNA) for n in range(asking.AT_A_TIME + 2)]
    shore = coast.village("Shore")
    check_ins.begin(officer)
    for _ in range(2):
        schedule.chores()["check-ins"].work()
    assert Probe.objects.exclude(asked_at=None).count() == asking.AT_A_TIME

    coast.issue(alert(info(area(codes=["GALLE"]))))
    assert world.sms.taken[0].address == shore.phone
    world.do("check-ins")
    check_ins.end(CheckIn.objects.get())
    assert [len(person.texts) for person in (shore, *north)] == [1] * (len(north) + 1)
    assert verdicts()["Shore"] == "unchecked"
    assert not check_ins.latest().filter(name="Shore").exists()


def test_an_ok_to_a_check_in_never_acknowledges_a_warning(world, coast, officer):
    shore = coast.village("Shore")
    coast.issue(alert(info(area(codes=["GALLE"]))))
    world.clock.move_to(coast.answer("Shore").alert.expires_at + timedelta(hours=1))
    check_ins.begin(officer)
    world.do("check-ins")
    assert "contact check" not in shore.texts[-1]
    world.advance(hours=5, minutes=1)
    world.do("check-ins")
    assert "contact check" in shore.texts[-1]
    coast.text(shore, "OK")
    world.do("check-ins")
    assert (verdicts(), coast.answer("Shore").acknowledged_at) == ({"Shore": "ready"}, None)


def test_nothing_is_asked_while_a_warning_waits_to_be_planned_or_sent(world, coast, officer):
    world.person(**IN_GALLE)
    far = coast.village("Far", home=IN_JAFFNA)
    check_ins.begin(officer)
    world.sms.fail_with(TryAgain("Busy."))
    world.accept(alert(info(area(codes=["GALLE"]))))
    world.do("check-ins")
    world.do("villages", "check-ins")
    assert Probe.objects.get().reach == "due"
    world.sms.fail_with(None)
    world.advance(minutes=2)
    world.do("check-ins")
    assert len(far.texts) == 1


def test_the_schedule_keeps_its_hour_and_makes_up_nothing(world, coast, officer):
    setup.apply(b'[hub]\ntimezone = "Europe/Paris"', actor="test")
    person = coast.village("Shore")
    world.clock.move_to(datetime(2031, 3, 20, tzinfo=UTC))
    world.client.force_login(officer)
    form = {"next_at": "2031-03-24T10:00", "every_days": 7, "answer_hours": 24}
    for wrong, cause in (
        ({"every_days": 1, "answer_hours": 30}, "must end"),
        ({"next_at": "2031-01-01T10:00"}, "passed"),
    ):
        assert cause in world.client.post("/console/check-ins/schedule/", form | wrong).text
    world.client.post("/console/check-ins/schedule/", form)
    world.do("check-ins")
    assert not CheckIn.objects.exists()

    world.clock.move_to(datetime(2031, 4, 8, 9, tzinfo=UTC))
    for _ in range(3):
        world.do("check-ins")
    assert (len(person.texts), Routine.get().next_at) == (1, datetime(2031, 4, 14, 8, tzinfo=UTC))
    coast.text(person, "ok")
    world.do("check-ins")
    assert not CheckIn.objects.get().is_open


def test_one_that_fell_due_in_the_day_does_not_begin_at_night(world, coast, officer):
    coast.village("Shore")
    due = datetime(2031, 3, 24, 4, 30, tzinfo=UTC)
    Routine(pk=1, next_at=due).save()
    world.clock.move_to(due + timedelta(hours=15))
    world.do("check-ins")
    assert not CheckIn.objects.exists()
    world.clock.move_to(due + timedelta(hours=24))
    world.do("check-ins")
    assert (CheckIn.objects.count(), Routine.get().next_at) == (1, due + timedelta(days=7))


def test_a_lower_agency_cannot_ask_the_whole_hub(world, coast):
    coast.village("Shore")
    world.agency("north", parent="met")
    world.client.force_login(world.user("nor", "coordinator", agency="north"))
    assert world.client.get("/console/check-ins/").status_code == 403
    assert (world.client.post("/console/check-ins/begin/").status_code, CheckIn.objects.count()) == (403, 0)
