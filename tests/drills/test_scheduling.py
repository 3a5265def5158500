from datetime import UTC, datetime, timedelta

from django.db import transaction
from django.utils import timezone

from tests.drills.ground import COLOMBO, said, typed_time
from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.alerts.models import Alert
from tocsin.channels.base import TryAgain
from tocsin.delivery import resending
from tocsin.delivery.models import Delivery, Status
from tocsin.directory import hub
from tocsin.drills.models import Drill
from tocsin.villages.models import Answer

PARTNER = {"name": "broadcaster", "kind": "webhook", "url": "http://127.0.0.1:9/cap", "test_partner": True}


def test_a_weekly_series_is_announced_to_those_it_concerns_and_comes_round_again(world, ground):
    near = ground.village("Near", person={"language": "es"})
    far = ground.village("Far", home=IN_JAFFNA)
    first = ground.plan(due_at=typed_time(days=2), repeat="weekly")
    world.do("drills", "drill-notices")
    assert near.texts == []
    world.advance(hours=25)
    world.do("drills", "drill-notices", "drill-notices")
    assert ["simulacro previsto" in text for text in near.texts] == [True] and far.texts == []
    assert "Drill planned for" in ground.ann.inbox.texts[-1] and not Alert.objects.exists()

    world.advance(hours=23)
    world.do("drills", "drills")
    second = Drill.objects.get(stage="planned")
    assert (Alert.objects.count(), second.due_at - first.due_at) == (1, timedelta(weeks=1))
    world.advance(days=6, hours=12)
    world.do("drills", "drill-notices")
    ground.post(f"{second.pk}/call-off/")
    assert "Se suspende" in near.texts[-1]
    ground.post(f"{Drill.objects.get(stage='planned').pk}/call-off/", for_good="")
    assert [one.stage for one in Drill.objects.order_by("pk")] == ["scored", "called_off", "called_off"]


def test_an_unannounced_drill_is_a_secret_until_it_begins_within_its_window(world, ground):
    village = ground.village("Unawatuna")
    drill = ground.plan(due_at=typed_time(hours=1), is_unannounced="on", window_hours=8)
    world.do("drill-notices")
    assert timedelta() <= drill.starts_at - drill.due_at < timedelta(hours=8)
    assert village.texts == ground.ann.inbox.texts == []
    assert "Coast drill" not in said(ground.get(user=ground.ann)) and "Within 8 hours" in said(ground.get())
    assert ground.get(f"{drill.pk}/", ground.ann).status_code == 404
    world.clock.shift(drill.starts_at - timezone.now())
    world.do("drills")
    assert "Under way" in said(ground.get(f"{drill.pk}/", ground.ann))

    world.agency("police", parent="met")
    stranger = world.user("pat", "coordinator", agency="police")
    assert ground.post(f"{drill.pk}/end/", stranger).status_code == 404


def test_a_drill_waits_for_a_real_warning_in_its_area_and_is_missed_after_an_hour(world, ground):
    ground.village("Unawatuna")
    world.issue(warning("GALLE"))
    blocked, beside = ground.plan(repeat="monthly"), ground.plan(warning("MATARA"))
    world.do("drills")
    assert "A real warning is in force" in said(ground.post(f"{blocked.pk}/begin/"))
    world.advance(minutes=62)
    world.do("drills")
    assert [Drill.objects.get(pk=one.pk).stage for one in (blocked, beside)] == ["missed", "running"]
    assert (
        "Drill missed" in ground.cora.inbox.texts[-1] and Drill.objects.filter(stage="planned").count() == 1
    )


def test_the_planner_is_told_when_an_exercise_would_reach_no_responder(world, ground):
    ground.village("Unawatuna")
    assert "reach no responder" in ground.try_to_plan(warning("JAFFNA"))
    assert "reach no responder" not in ground.try_to_plan(warning("GALLE"))


def test_a_real_warning_stops_an_exercise_and_takes_the_village_s_answers(world, ground):
    village, drill = ground.village("Unawatuna"), ground.begin(warning("GALLE", event="Cyclone"))
    ground.send(drill.alert)
    world.issue(warning("MATARA"))
    world.do("drills")
    assert Drill.objects.get().stage == "running"
    world.advance(minutes=1)
    real = ground.issue(warning("GALLE"))
    ground.wait(1.5)
    assert village.texts[-1].startswith("EXERCISE")
    ground.text(village, "HELP")
    assert str(Answer.objects.exclude(acknowledged_at=None).get().alert_id) == real["id"]

    world.do("drills")
    so_far = len(village.texts)
    ground.pass_minutes(6)
    assert village.texts[so_far:] == [] and not drill.scores.exists()
    assert ground.cora.inbox.texts[-1].startswith("Drill stopped, a REAL warning")
    assert "a real warning came into force" in said(ground.get(f"{drill.pk}/"))


def test_what_is_unsent_of_an_exercise_does_not_follow_a_real_warning(world, ground):
    village, drill = ground.village("Unawatuna"), ground.begin(warning("GALLE", event="Cyclone"))
    world.sms.fail_with(TryAgain("The gateway is busy."))
    ground.send(drill.alert)
    world.issue(warning("GALLE"))
    world.do("drills")
    world.sms.fail_with(None)
    world.advance(minutes=1.5)
    assert ["Tsunami" in text for text in village.texts] == [True]
    skipped = Delivery.objects.get(plan__alert=drill.alert, address=village.phone)
    assert (skipped.status, skipped.detail) == (Status.SKIPPED, "A real warning stopped the exercise.")
    Delivery.objects.filter(pk=skipped.pk).update(status=Status.FAILED)  # As a call that rang out meanwhile.
    with transaction.atomic():
        assert resending.queue_again(drill.alert, Delivery.objects.all()) == 0


def test_a_drill_waits_while_a_real_warning_for_its_area_awaits_approval(world, ground):
    ground.village("Unawatuna")
    world.agency("rivers", senders=["*"], areas=["*"], events=["*"], release="approval")
    assert world.accept(warning("GALLE"), "rivers")["state"] == "in_review"
    drill = ground.plan()
    world.do("drills")
    assert "A real warning for its area is waiting for approval" in said(ground.get(f"{drill.pk}/"))


def test_a_real_warning_for_a_place_with_no_outline_holds_a_drill_up_too(world, ground):
    ground.village("Unawatuna")
    world.place("EAST", "East")
    for code in ("PANAMA", "ULLA"):
        world.place(code, code.title(), parent="EAST")
    world.issue(warning("PANAMA"))
    drills = [ground.plan(warning(code), kind="internal") for code in ("EAST", "PANAMA", "ULLA")]
    world.do("drills")
    assert [Drill.objects.get(pk=one.pk).stage for one in drills] == ["planned", "planned", "running"]


def test_a_replay_tells_today_s_arrival_and_not_its_issuer_s_number(world, ground):
    village, then = ground.village("Unawatuna"), datetime(2004, 12, 26, 1, tzinfo=UTC)
    times = {"arrivalTime": "2004-12-26T08:00:00+05:30", "record": "1883-08-27T03:00:00+00:00"}
    block = info(area(codes=["GALLE"]), parameters=times.items(), expires=then - timedelta(hours=3))
    real = alert(block.replace("<parameter>", "<contact>Ring 1234</contact><parameter>", 1), sent=then)
    drill = ground.plan(real, due_at=typed_time(days=2))
    world.advance(days=2)
    world.do("drills")
    drill.refresh_from_db()
    arrival = (drill.begun_at + timedelta(minutes=90)).astimezone(COLOMBO)
    ground.send(drill.alert)
    assert f"{arrival.day} {arrival:%b %H:%M}" in village.texts[-1]
    (block,) = drill.alert.message.infos
    assert (block.contact, dict(block.parameters)["record"]) == ("", times["record"])


def test_ending_stops_the_chase_but_leaves_a_real_alert_of_the_incident_alone(world, ground):
    silent, drill = ground.village("Silent"), ground.begin()
    ground.send(drill.alert)
    xml = warning("GALLE").replace(b"<info>", f"<incidents>{drill.incident.code}</incidents><info>".encode())
    real = drafts.create(ground.ann, cap.read(xml).alert)
    ground.end(drill)
    so_far = len(silent.texts)
    ground.wait(10)
    real.refresh_from_db()
    assert (len(silent.texts), real.state, drill.incident.state) == (so_far, "draft", "open")


def test_silent_tests_reach_no_person_and_only_a_partner_test_reaches_partners(world, ground):
    village, both = ground.village("Unawatuna"), world.user("both", "coordinator", "author")
    assert "No channel of this agency is a test partner" in ground.try_to_plan(kind="partner")
    world.apply("channels", **PARTNER)
    internal = ground.begin(user=both, kind="internal", start="unattended")
    assert (internal.alert.state, world.webhook.taken) == ("logged", [])
    assert {name: score.passed for name, score in ground.end(internal).items()} == {"Met Office": True}

    partner = ground.begin(user=both, kind="partner", start="unattended")
    world.work()
    assert [cap.read(message.cap).alert.status for message in world.webhook.taken] == ["Test"]
    assert ground.end(partner)["webhook"].effectiveness == 0.95
    assert [(one.name, one.is_sent) for one in partner.reports.all()] == [("broadcaster", False)]
    assert village.texts == [] and "Tsunami" not in world.feed()


def test_the_hub_s_own_submission_still_needs_approval_and_its_planner_s_rights(world, ground):
    world.agency("met", name="Met Office", release="approval")
    village, both = ground.village("Unawatuna"), world.user("both", "coordinator", "author")
    first = ground.begin(user=both, start="unattended", repeat="weekly")
    assert (first.alert.state, village.texts) == ("in_review", [])
    both.roles = ["viewer"]
    both.save()
    world.advance(weeks=1)
    world.do("drills")
    second = Drill.objects.get(stage="running")
    assert second.alert.state == "draft" and "could not submit it" in ground.ann.inbox.texts[-1]


def test_a_plan_that_cannot_work_is_refused_with_its_cause(world, ground):
    ground.village("Unawatuna")
    elsewhere = alert(info(area("Atlantis", codes=["999"])))
    refusals = [
        ("That time has passed", {"due_at": typed_time(hours=-1)}),
        ("Choose the group of responders", {"group": ""}),
        ("Choose either a message or a file", {"message": ""}),
        ("None of its areas is known", {"xml": elsewhere}),
        ("holds no warning to replay", {"xml": cancel(elsewhere)}),
        ("XML", {"xml": b"Not an alert"}),
        ("needs the role of author", {"start": "unattended"}),
        ("Only an exercise can begin with a bulletin", {"kind": "internal", "start": "bulletin"}),
        ("Leave the window empty", {"window_hours": 3}),
        ("not one of the available choices", {"kind": "weekly"}),
    ]
    assert [cause for cause, changes in refusals if cause not in ground.try_to_plan(**changes)] == []
    world.agency("met", name="Met Office", events=["Flood"])
    assert 'may not warn of "Tsunami"' in ground.try_to_plan() and not Drill.objects.exists()
    world.agency("met", name="Met Office")
    assert "best announced" in ground.try_to_plan(
        elsewhere, kind="village", areas="Galle", is_unannounced="on"
    )


def test_under_lk_all_four_kinds_run(world, ground):
    hub.initialise("lk", actor="test")
    world.apply("channels", **PARTNER)
    village = ground.village("Unawatuna", person={"groups": "responders"})
    for kind in ("closed", "village", "internal", "partner"):
        drill = ground.begin(kind=kind, message="tsunami.alert", areas="TEST:GALLE", group="")
        ground.send(drill.alert)
        scores = ground.end(drill)
        assert (kind, scores["Met Office"].reliability, drill.troubles) == (kind, 1, [])
    assert len(world.webhook.taken) == 1 and sum("/r/" in text for text in village.texts) == 2


def test_under_us_the_weekly_test_spares_the_public_and_the_monthly_goes_once(world, ground):
    hub.initialise("us", actor="test")
    world.place("027001", "Aitkin", scheme="SAME")
    resident = world.person(areas="027001", **IN_GALLE)
    required = {"message": "", "areas": "027001"}
    for kind, code, texts in (("weekly", "RWT", []), ("monthly", "RMT", ["TEST"])):
        drill = ground.begin(kind=kind, repeat=kind, **required)
        review.submit(drill.alert, ground.ann, version=drill.alert.version, confirmed=True)
        world.work()
        sent = cap.read(world.webhook.taken[-1].cap).alert
        block = sent.infos[0]
        assert (sent.status, dict(block.event_codes)["SAME"]) == ("Actual", code)
        assert {("BLOCKCHANNEL", "CMAS"), ("EAS-ORG", "CIV")} <= set(block.parameters)
        assert [text[:4] for text in resident.texts] == texts
        assert ground.end(drill)["Met Office"].passed
    assert "monthly test already" in ground.try_to_plan(kind="monthly", **required)
    assert "an officer must send it" in ground.try_to_plan(kind="weekly", start="unattended", **required)


def test_a_drill_with_no_time_is_sent_back(ground):
    assert "This field is required" in ground.try_to_plan(due_at="")
    assert not Drill.objects.exists()
