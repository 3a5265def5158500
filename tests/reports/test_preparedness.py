from shapely import box

from tests.desk.clerk import Clerk
from tests.reports.reading import cells, count, deliver, download
from tests.support.alerts import warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin.delivery import health
from tocsin.directory.models import Channel

PARTS = [f"{part} (0 to 1)" for part in ("Enrolment", "Channels", "Drills", "Score")]


def test_the_score_follows_the_formula_and_the_weakest_comes_first(world, census):
    world.person(areas="GALLE|SOUTH", **IN_GALLE)
    lost, *_ = world.crowd(4, **IN_JAFFNA)
    world.person(sms="", email="only@example.org", **IN_JAFFNA)
    world.issue(warning("JAFFNA"))
    deliver(lost, delivered=False)
    count(world)
    health.note_probe(Channel.objects.get(name="email").pk, "No answer")
    world.do("enrolment")
    vera = world.user("vera", "viewer")
    assert [(name, cells(row, *PARTS)) for name, row in download(world, vera, "preparedness/").items()] == [
        ("Matara", ["0.0", "0", "0", "0.0"]),
        ("Galle", ["0.004", "1.0", "0", "0.3347"]),
        ("Jaffna", ["0.5", "0.64", "0", "0.38"]),
    ]
    assert (
        "Score = (Enrolment + Channels + Drills) ÷ 3"
        in Clerk(world, vera, "/console/reports/preparedness/").text
    )


def test_an_agency_sees_only_the_areas_that_it_may_warn(world):
    world.agency("south", parent="met", areas=["SOUTH"])
    sam = world.user("sam", "viewer", agency="south")
    assert list(download(world, sam, "preparedness/")) == ["Galle", "Matara"]
    assert download(world, sam, "preparedness/", area="Jaffna") == {}


def test_a_province_with_no_outline_does_not_hide_the_districts_in_it(world):
    world.place("ISLE", "Isle", box(70, 0, 72, 2))
    world.place("WEST", "West", parent="ISLE")
    world.place("BAY", "Bay", box(70, 0, 71, 1), parent="WEST")
    world.place("HAMLET", "Hamlet", parent="BAY")
    vera = world.user("vera", "viewer")
    assert list(download(world, vera, "preparedness/")) == ["Bay", "Galle", "Jaffna", "Matara"]
    assert "Hamlet" in download(world, vera, "preparedness/", smallest="on")
