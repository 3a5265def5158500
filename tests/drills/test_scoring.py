from datetime import UTC, datetime, timedelta

import pytest

from tests.drills.ground import said
from tests.reports.reading import download
from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_MATARA
from tocsin.alerts import review
from tocsin.alerts.models import Alert
from tocsin.channels.base import Refused
from tocsin.desk import drafting


def figures(score):
    return round(score.reliability, 2), score.effectiveness, score.passed


def test_a_replayed_alert_is_an_exercise_of_today_and_is_scored_from_the_record(world, ground):
    quick, slow, _silent = (ground.village(name) for name in ("Quick", "Slow", "Silent"))
    onlooker = world.person(groups="Wardens", **IN_GALLE)
    then = datetime(2004, 12, 26, 1, tzinfo=UTC)
    real = alert(
        info(area(codes=["GALLE"]), onset=then + timedelta(hours=1), expires=then + timedelta(hours=3)),
        sent=then,
    )
    drill = ground.begin(real)
    assert "Drill, send this draft" in ground.ann.inbox.texts[-1] and quick.texts == []

    ground.send(drill.alert, after=15.3)
    (block,), now = drill.alert.message.infos, drill.alert.message.sent
    assert (block.onset - now, block.expires - now) == (timedelta(hours=1), timedelta(hours=3))
    assert quick.texts[0].startswith("EXERCISE") and onlooker.texts == [] and "Tsunami" not in world.feed()
    world.advance(minutes=9)
    ground.press(quick)
    world.advance(minutes=9)
    ground.text(slow, "1 tsunami")
    so_far = said(ground.get(f"{drill.pk}/"))
    assert "as things stand" in so_far and "Not finished yet" in so_far and "never" not in so_far

    scores = ground.end(drill)
    assert {name: figures(score) for name, score in scores.items()} == {
        "Met Office": (0.83, 0.95, False),
        "Ann": (0.83, 0.95, False),
        "Quick": (0.9, 0.95, True),
        "Slow": (0.8, 0.7, False),
        "Silent": (0, 0.7, False),
        "sms": (0.57, 0.7, False),
    }
    assert world.webhook.taken == []
    results = {row["Name"]: row["Result"] for row in ground.rows(f"{drill.pk}/")}
    assert (results["Slow"], results["Silent"]) == ("Failed: too slow", "Failed: never finished")


def test_the_best_earlier_time_is_the_benchmark_and_the_marks_are_fixed_as_a_drill_begins(world, ground):
    village = ground.village("Unawatuna")

    def run(hub, answer):
        drill = ground.begin()
        ground.send(drill.alert, after=hub)
        world.advance(minutes=answer)
        ground.press(village)
        ground.post("marks/", pass_mark=0.8, hub_minutes=20, village_minutes=25)
        scores = ground.end(drill)
        return figures(scores["Met Office"])[::2], figures(scores["Unawatuna"])[::2]

    assert run(18, 9) == ((0.8, False), (0.9, True))
    assert run(9, 22.5) == ((1, True), (0.85, True))
    assert run(18, 26) == ((0.9, True), (0, False))
    assert [row["Reliability (0 to 1)"] for row in ground.rows("trends/", by="officer")] == [
        "0.8",
        "1.0",
        "0.9",
    ]
    assert "Unawatuna3" in said(ground.get("trends/", by="village"))


def test_a_village_wide_exercise_times_the_plan_and_fails_a_village_that_misunderstood(world, ground):
    world.apply("categories", code="public", exercises=True)
    ready, idle = ground.village("Ready"), ground.village("Idle")
    wrong, resident = ground.village("Wrong", home=IN_MATARA), world.person(**IN_GALLE)
    drill = ground.begin(warning("SOUTH"), kind="village")
    ground.send(drill.alert)
    assert resident.texts[0].startswith("EXERCISE")
    ground.press(idle)
    ground.press(wrong, hazard="cyclone", report="activated")
    world.advance(minutes=4.5)
    ground.press(ready, hazard="tsunami", report="activated")
    scores = ground.end(drill)
    assert [figures(scores[name])[::2] for name in ("Ready", "Idle", "Wrong")] == [
        (0.95, True),
        (0, False),
        (1, False),
    ]
    assert "Failed: misunderstood" in said(ground.get(f"{drill.pk}/"))

    areas = download(world, ground.cora, "preparedness/")
    drilled = {name: (row["Drills held"], row["Drills (0 to 1)"]) for name, row in areas.items()}
    assert drilled == {"Galle": ("1", "0.475"), "Matara": ("1", "0.0"), "Jaffna": ("0", "0")}


def test_each_channel_is_scored_for_what_it_really_carried(world, ground):
    world.apply("channels", name="broadcaster", kind="webhook", url="http://127.0.0.1:9/cap", exercises=True)
    village = ground.village("Unawatuna", person={"email": "warden@example.org"})
    drill = ground.begin(
        warning("GALLE", instruction="Leave the beach and walk uphill. " * 40), kind="village"
    )
    ground.send(drill.alert)
    ground.text(village, "2")
    ground.end(drill)
    assert "Failed: the message said too little" in said(ground.get(f"{drill.pk}/"))
    carried = {one.channel: one for one in drill.carriages.all()}
    assert {name: one.effectiveness for name, one in carried.items()} == {
        "sms": 0,
        "email": 0.7,
        "broadcaster": 0.95,
    }
    assert "description" in carried["sms"].lacks and carried["broadcaster"].lacks == ["resource"]
    assert any(message.text.startswith(carried["sms"].sample) for message in world.sms.taken)


def test_a_channel_that_fails_scores_nothing_and_its_cause_is_in_the_head_end_report(world, ground):
    ground.village("Unawatuna")
    drill = ground.begin()
    world.sms.fail_with(Refused("No credit"))
    ground.send(drill.alert)
    assert {figures(score) for score in ground.end(drill).values()} == {(0, 0, False)}
    assert "not sent by sms: No credit" in said(ground.get(f"{drill.pk}/"))


def test_a_bulletin_has_the_desk_write_and_approve_an_alert_that_stays_closed(world, ground):
    world.agency("met", name="Met Office", release="approval")
    member, outsider = ground.village("Member"), ground.village("Outsider", person={"groups": "Others"})
    eve = world.user("eve", "approver")
    drill = ground.begin(start="bulletin")
    assert ground.ann.inbox.texts[-1].startswith("EXERCISE. New incident") and not Alert.objects.exists()
    draft = drafting.draft(ground.ann, drill.incident, "tsunami.warning")
    ground.send(draft, after=3)
    assert member.texts == []
    world.advance(minutes=6)
    review.approve(draft, eve, version=draft.version, confirmed=False)
    world.work()
    assert member.texts[0].startswith("EXERCISE") and outsider.texts == []
    scores = ground.end(drill)
    assert [scores[name].reliability for name in ("Ann", "Eve")] == pytest.approx([0.9, 0.9])
    assert "Cora" not in scores


def test_a_draft_that_nobody_sent_scores_nothing_and_can_never_go_out_later(world, ground):
    ground.village("Unawatuna")
    drill = ground.begin()
    world.advance(minutes=91)
    world.do("drills")
    drill.refresh_from_db()
    assert (drill.stage, drill.alert.state, drill.incident.state) == ("scored", "rejected", "closed")
    assert [figures(score) for score in drill.scores.all()] == [(0, 0, False)]
    assert "The alert has not gone out" in said(ground.get(f"{drill.pk}/"))
