"""Chasing silence."""

from datetime import timedelta

import pytest

from tests.support import files
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin.alerts import alarms
from tocsin.channels.base import TryAgain
from tocsin.delivery import schedule
from tocsin.directory import setup
from tocsin.directory.faults import BreaksRules
from tocsin.villages import calls
from tocsin.villages.models import Answer

GALLE = area(codes=["GALLE"])


def policy(priority, **minutes):
    setup.apply(files.table(f"[hub.escalation.{priority}]", **minutes).encode(), actor="test")


def listed():
    return [answer.name for answer in calls.listed(Answer.objects.all())]


@pytest.fixture
def people(coast):
    """The primary and alternate contacts of Urawatha, and the contact of its neighbour inland."""
    neighbour, alternate = coast.village("Hilltop", home=IN_JAFFNA), coast.responder()
    return coast.village("Urawatha", alternate=alternate.code, neighbours="Hilltop"), alternate, neighbour


def test_silence_goes_through_every_step_until_a_neighbour_has_carried_the_word(coast, world, outlet, people):
    rung, (primary, alternate, neighbour) = outlet("calls", "voice"), people
    coast.issue(warning("GALLE"))
    seen = []
    for _ in range(6):
        coast.wait(1.99)
        seen.append(
            [len(one) for one in (primary.texts, rung.taken, alternate.texts, neighbour.texts, listed())]
        )
        coast.wait(0.01)
    assert seen == [
        [1, 0, 0, 0, 0],
        [2, 0, 0, 0, 0],
        [2, 1, 0, 0, 0],
        [2, 1, 1, 0, 0],
        [2, 1, 1, 1, 0],
        [2, 1, 1, 1, 1],
    ]
    lead = "Extreme danger. Tsunami."
    assert primary.texts[1].startswith(
        f"{lead} Please answer. Reply 1. Tsunami warning. Go to high ground now."
    )
    assert (rung.taken[0].address, "Reply" in rung.taken[0].text) == (primary.phone, False)
    assert alternate.texts[0].startswith(f"{lead} Urawatha has not answered.")
    assert neighbour.texts[0].startswith(f"{lead} Take this warning to Urawatha if it is safe to go.")
    [told] = world.officer.texts
    assert told.startswith("Call these silent villages: Urawatha. http://hub.test/console/alerts/")

    coast.press(neighbour)
    assert listed() == ["Urawatha"]
    coast.press(neighbour, carried="yes")
    answer = coast.answer("Urawatha")
    assert (answer.means, answer.acknowledged_by, listed()) == ("neighbour", "p1 (Hilltop)", [])
    assert Answer.objects.count() == 1


def test_a_neighbour_who_is_asked_twice_confirms_each_by_its_number_or_is_recalled(coast, people):
    primary, _, neighbour = people
    coast.village("Zed", neighbours="Hilltop")
    coast.issue(warning("GALLE"))
    coast.wait(8)
    assert ["to Urawatha" in text for text in neighbour.texts if "Reply 6 once" in text] == [False]
    for words in ("1", "6"):
        coast.text(neighbour, words)
    assert [coast.answer(name).means for name in ("Urawatha", "Zed")] == ["", "neighbour"]
    coast.text(primary, "1")
    assert neighbour.texts[-1] == "Urawatha: Urawatha has the warning. Nobody need go there now."


def test_the_neighbour_that_has_answered_is_asked_and_one_that_cannot_go_brings_the_officer(coast, world):
    policy("Extreme", neighbour=1, call=30)
    quiet, confused, awake = (coast.village(name) for name in ("Quiet", "Confused", "Awake"))
    coast.village("Urawatha", neighbours="Quiet|Confused|Awake")
    coast.issue(warning("GALLE"))
    coast.press(confused, hazard="flood")
    coast.press(awake)
    coast.wait(1)
    assert [len(person.texts) for person in (quiet, confused, awake)] == [1, 1, 2]
    coast.press(awake, carried="no")
    coast.wait(0)
    assert "Urawatha" in listed()


@pytest.mark.parametrize("ending", ["acknowledged", "cancelled", "expired", "all clear"])
def test_it_stops(coast, world, people, ending):
    primary, alternate, neighbour = people
    coast.issue(first := warning("GALLE", expires=timedelta(minutes=3 if ending == "expired" else 60)))
    coast.wait(2)
    if ending == "acknowledged":
        coast.press(primary)
    elif ending == "cancelled":
        coast.issue(cancel(first))
    elif ending == "all clear":
        coast.issue(update(first, info(GALLE, responseType="AllClear", headline="It is over")))
    sent = len(primary.texts)
    coast.wait(2)
    coast.wait(20)
    assert (len(primary.texts), alternate.texts, neighbour.texts, world.officer.texts) == (sent, [], [], [])


@pytest.mark.parametrize("was_tried", [False, True])
def test_a_reminder_that_has_not_left_is_taken_back(coast, world, was_tried):
    primary = coast.village("Urawatha")
    coast.issue(warning("GALLE"))
    world.advance(minutes=2)
    schedule.chores()["villages"].work()
    if was_tried:
        world.sms.fail_with(TryAgain("Busy."))
        world.work()
        world.sms.fail_with(None)
    coast.press(primary)
    coast.wait(1)
    assert (coast.answer("Urawatha").messages.count(), len(primary.texts)) == (2, 1)


def test_a_hub_that_was_down_catches_up_once_and_a_cancel_reaches_all_it_told(coast, world, people):
    world.issue(first := warning("GALLE"))
    coast.wait(30)
    coast.wait(30)
    assert [len(person.texts) for person in (*people, world.officer)] == [2, 1, 1, 1]
    coast.issue(cancel(first))
    assert ([person.texts[-1][:9] for person in people], listed()) == (["CANCELLED"] * 3, [])


def test_updates_do_not_put_off_the_chase_and_news_must_be_answered_again(coast, people):
    neighbour, awake = people[2], coast.village("Awake")
    coast.issue(latest := warning("GALLE"))
    coast.press(awake)
    for metres in range(5):
        coast.wait(1)
        coast.issue(latest := update(latest, info(GALLE, headline=f"Waves of {metres} m")))
        assert coast.answer("Awake").standing == "silent"
        coast.press(awake)
        coast.wait(1)
    assert ("Waves of" in neighbour.texts[0], listed()) == (True, ["Urawatha"])
    assert not Answer.objects.filter(name="Hilltop").exists()
    page = coast.press(neighbour, neighbour.texts[0].split("hub.test")[1], carried="yes")
    assert ("Waves of 4 m</h1>" in page, coast.answer("Urawatha").means) == (True, "neighbour")


def test_an_update_that_changes_nothing_keeps_answers_and_old_links(coast, people):
    primary, awake, block = people[0], coast.village("Awake"), info(GALLE)
    coast.issue(first := alert(block))
    coast.press(awake)
    coast.wait(1)
    coast.issue(update(first, block))
    coast.wait(1)
    kept = coast.answer("Awake")
    assert (kept.is_news, kept.standing, len(awake.texts), len(primary.texts)) == (
        False,
        "acknowledged",
        1,
        2,
    )
    coast.press(primary, primary.texts[0].split("hub.test")[1])
    assert coast.answer("Urawatha").standing == "acknowledged"


def test_an_update_that_is_only_a_note_is_chased_too(coast, people):
    coast.issue(first := warning("GALLE"))
    coast.issue(update(first, note="The bridge is closed."))
    coast.wait(2)
    assert "Please answer. Reply 1. Tsunami warning. The bridge is closed." in people[0].texts[-1]


def test_an_exercise_is_marked_throughout_and_stays_among_those_who_take_part(coast, world):
    world.apply("categories", code="real", responder=True)
    outsider, alternate = coast.village("Hilltop", person={"category": "real"}), coast.responder()
    primary = coast.village("Urawatha", alternate=alternate.code, neighbours="Hilltop")
    coast.issue(alert(info(GALLE), status="Exercise"))
    coast.wait(10)
    coast.text(primary, "3")
    texts = [*primary.texts, *alternate.texts, *world.officer.texts]
    assert ([text[:8] for text in texts], outsider.texts) == (["EXERCISE"] * 6, [])
    assert [answer.name for answer in Answer.objects.all()] == ["Urawatha"]


def test_a_restricted_alert_is_not_passed_outside_its_group(coast, world, people):
    world.enrol(
        [{"id": people[0].code, "category": "warden", "sms": people[0].phone, "groups": "Police", **IN_GALLE}]
    )
    coast.issue(alert(info(GALLE), scope="Restricted", restriction="Police"))
    coast.wait(10)
    assert ([len(person.texts) for person in people], listed()) == ([2, 0, 0], ["Urawatha"])


def test_failure_does_not_wait_and_another_gateway_is_tried(coast, outlet, people):
    spare = outlet("spare", "sms")
    coast.issue(warning("GALLE"))
    for _ in range(2):
        coast.receipt(people[0], delivered=False)
        coast.wait(0)
    assert (len(people[0].texts), [message.address for message in spare.taken]) == (2, [people[0].phone])


def test_nobody_in_the_area_is_lost_for_a_gap_in_the_directory(coast, world):
    alone, homeless = coast.responder(name="Lone warden", **IN_GALLE), coast.responder()
    coast.load({"id": "Placed", "area": "Galle", "primary": homeless.code}, {"id": "Empty", "area": "Galle"})
    coast.load({"id": "Elsewhere", "area": "Jaffna"})
    coast.issue(warning("GALLE"))
    assert (len(homeless.texts), coast.answer("Empty").standing, listed()) == (1, "failed", ["Empty"])
    coast.wait(10)
    assert (len(alone.texts), listed()) == (2, ["Empty", "Lone warden", "Placed"])


@pytest.mark.parametrize("minutes", [{}, {"alternate": 3, "call": 5}])
def test_a_contact_whose_record_missed_the_alert_is_sent_it_whatever_the_policy(coast, minutes):
    policy("Extreme", **minutes)
    homeless, alternate = coast.responder(), coast.responder()
    coast.load({"id": "Placed", "area": "Galle", "primary": homeless.code, "alternate": alternate.code})
    coast.issue(warning("GALLE"))
    coast.wait(2)
    assert (len(homeless.texts), alternate.texts, coast.answer("Placed").standing) == (1, [], "silent")


def test_any_step_whose_messages_all_fail_gives_its_turn_to_the_next(coast, people):
    _, alternate, neighbour = people
    coast.issue(warning("GALLE"))
    coast.wait(4)
    coast.receipt(alternate, delivered=False)
    coast.wait(0)
    assert (len(neighbour.texts), listed()) == (1, [])
    coast.receipt(neighbour, delivered=False)
    coast.wait(0)
    assert listed() == ["Urawatha"]


def test_each_priority_has_its_own_pace(coast, world):
    policy("minor")
    primary = coast.village("Urawatha")
    for severity in ("Minor", "Moderate"):
        coast.issue(warning("GALLE", severity=severity, expires=timedelta(hours=9)))
    coast.wait(14)
    assert len(primary.texts) == 2
    coast.wait(400)
    assert [text.split(".")[0] for text in primary.texts[2:]] == ["Some danger"]


@pytest.mark.parametrize(
    ("priority", "minutes", "cause"),
    [
        ("Urgent", {"call": 1}, "Extreme"),
        ("Severe", {"again": 5, "call": 1}, "must not fall"),
        ("Severe", {"again": 5}, '"call" is missing'),
        ("Severe", {"call": 5, "neighbor": 2}, 'Did you mean "neighbour"'),
        ("Severe", {"call": True}, "must be a number"),
    ],
)
def test_a_faulty_policy_is_refused_with_its_cause(world, priority, minutes, cause):
    with pytest.raises(BreaksRules, match=cause):
        policy(priority, **minutes)


def test_one_faulty_alert_raises_an_alarm_and_the_others_are_chased(coast):
    primary = coast.village("Urawatha")
    coast.issue(warning("GALLE"))
    Answer.objects.update(priority="", told=[])
    coast.issue(warning("GALLE", event="Flood"))
    coast.wait(2)
    assert ["Flood" in text for text in primary.texts[2:]] == [True]
    assert [alarm.title for alarm in alarms.standing()] == ["Silent villages are not being chased"]
