from datetime import timedelta

from lxml import html

from tests.desk.clerk import Clerk
from tests.reports.reading import cells, count, deliver, download
from tests.support.alerts import alert, area, info, update, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, follow_ups, review
from tocsin.alerts.models import Alert
from tocsin.audit.models import Entry
from tocsin.channels.base import TryAgain
from tocsin.directory.models import Role
from tocsin.reports.models import Outcome, Summary

TIMES = [f"To {step} (seconds)" for step in ("approve", "send", "acknowledge")]


def test_each_step_is_timed_and_credited_to_its_user_and_channel(world):
    world.agency("rivers", parent="met", release="approval")
    ann, bob = world.user("ann", "author", agency="rivers"), world.user("bob", "approver", agency="rivers")
    warden = world.person(category="warden", **IN_GALLE)
    draft = drafts.create(ann, cap.read(warning("GALLE")).alert)
    review.submit(draft, ann, version=draft.version, confirmed=True)
    world.advance(seconds=90)
    review.approve(draft, bob, version=draft.version, confirmed=True)
    world.sms.fail_with(TryAgain("Busy"))
    world.work()
    world.sms.fail_with(None)
    world.advance(seconds=20)
    world.advance(seconds=40)
    deliver(warden)
    world.advance(seconds=60)
    world.client.post(warden.link)
    count(world)
    for by, name in (
        ("writer", "Ann (ann)"),
        ("approver", "Bob (bob)"),
        ("agency", "Rivers"),
        ("area", "Galle"),
    ):
        assert {k: cells(row, *TIMES) for k, row in download(world, bob, by=by).items()} == {
            name: ["90.0", "20.0", "120.0"]
        }
    channels = download(world, bob, by="channel")
    assert {k: cells(row, "Messages", "Delivered", TIMES[1]) for k, row in channels.items()} == {
        "sms": ["1", "1", "20.0"],
        "broadcaster": ["1", "0", "0.0"],
    }
    assert list(download(world, bob, by="channel", channel="sms", user=ann.pk)) == ["broadcaster", "sms"]
    assert download(world, bob, user=world.user("idle", "author", agency="rivers").pk) == {}


def test_outcomes_and_false_alarms_belong_to_warnings_and_not_to_their_corrections(world):
    ann = world.user("ann", "author")
    came = world.issue(first := warning("GALLE", event="Flood", headline="Came"))
    world.issue(update(first, info(area(codes=["GALLE"]), event="Flood", headline="Came, worse")))
    world.issue(warning("MATARA", event="Flood", headline="Unknown"))
    wrong = Alert.objects.get(pk=world.issue(warning("JAFFNA", event="=Meteor"))["id"])
    [withdrawal] = follow_ups.begin(ann, [wrong], follow_ups.Kind.FALSE_ALARM)
    review.submit(withdrawal, ann, version=withdrawal.version, confirmed=True)
    count(world)

    page = Clerk(world, ann, f"/console/alerts/{came['id']}/")
    page.follow("Reach and outcome")
    page.follow("Record the outcome")
    assert "did not occur has no areas" in page.press("Record", verdict="absent", deaths="2")
    assert 'no area "Gale"' in page.press("Record", verdict="occurred", areas="Gale")
    page.press("Record", areas="Galle\nJaffna", magnitude="1.5", affected="300")
    assert (page.fact("Deaths"), page.fact("(m)")) == ("2", "1.5")
    assert "deaths = 2" in Entry.objects.get(action="outcome.recorded").detail

    titles = ("Warnings", "Corrections", "Occurred", "Sent in error", "Outcome not recorded", "Deaths")
    assert {name: cells(row, *titles) for name, row in download(world, ann).items()} == {
        "Flood": ["2", "1", "1", "0", "1", "2"],
        "'=meteor": ["1", "1", "0", "1", "0", ""],
    }
    areas = download(world, ann, by="area")
    assert [areas[name]["Times affected"] for name in ("Galle", "Matara", "Jaffna")] == ["1", "0", "1"]
    assert list(download(world, ann, by="area", hazard="flood", area="SOUTH")) == ["Galle", "Matara"]
    page.open("/console/reports/")
    assert page.fact("false alarm ratio") == "50%"


def test_periods_are_the_hub_s_own_days(world):
    world.clock.move_to("2031-01-31 19:00Z")  # Half past midnight in Colombo.
    world.issue(warning("GALLE"))
    world.clock.shift(timedelta(days=-1))
    world.issue(warning("GALLE"))
    count(world, days=2)
    vera = world.user("vera", "viewer")
    assert list(download(world, vera, by="month")) == ["2031-01", "2031-02"]
    assert list(download(world, vera, by="day", since="2031-02-01")) == ["2031-02-01"]


def test_practice_is_never_counted_as_real(world):
    ann = world.user("ann", "author")
    for status in ("Exercise", "Test"):
        world.issue(alert(info(area(codes=["GALLE"])), status=status))
    count(world)
    assert (download(world, ann), download(world, ann, "reach/")) == ({}, {})
    assert download(world, ann, practice="yes")["Tsunami"]["Warnings"] == "1"
    reply = world.client.post(
        f"/console/reports/alerts/{Summary.objects.get().pk}/outcome/", {"verdict": "absent"}
    )
    assert (reply.status_code, Outcome.objects.exists()) == (403, False)


def test_an_agency_sees_its_own_figures_and_those_below_it(world):
    for code in ("police", "rivers"):
        world.agency(code, parent="met")
    world.issue(warning("GALLE", event="Lantern", headline="Lantern"), "police")
    count(world)
    assert list(download(world, world.user("chief", "viewer"), agency="police")) == ["Lantern"]
    world.client.force_login(world.user("outsider", *Role.values, agency="rivers"))
    for path in ("", "reach/", "reach/?csv=alerts", "?by=agency", "?agency=police", "clusters/", "outlook/"):
        shown = world.client.get(f"/console/reports/{path}").getvalue()
        assert (path, b"Lantern" in shown, b"Police" in shown) == (path, False, False)
    theirs = f"/console/reports/alerts/{Summary.objects.get().pk}/"
    assert [world.client.get(path).status_code for path in (theirs, theirs + "outcome/")] == [404, 404]


def test_a_bad_filter_names_its_fault_and_gives_no_figures(world):
    world.client.force_login(world.user("vera", "viewer"))
    for query, fault in {
        "?since=2030-02-01&until=2030-01-01&csv=table": "ends before it begins",
        "reach/?area=Gale": 'Did you mean "',
        "preparedness/?since=0001-01-01": "between the years",
        "?by=colour": "Group by",
        "outlook/?lat=6": "both a latitude and a longitude",
        "outlook/?magnitude=nan": "Enter a number",
    }.items():
        reply = world.client.get(f"/console/reports/{query}")
        [said] = html.fromstring(reply.content).xpath("//form//*[@role='alert']")
        assert (query, reply.status_code, fault in said.text_content()) == (query, 400, True)
