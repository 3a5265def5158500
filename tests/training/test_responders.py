from datetime import UTC, datetime

from tests.desk.clerk import Clerk
from tests.training.test_records import told
from tests.villages.coast import Coast
from tocsin.directory.models import Recipient

PAGE = "/console/training/responders/"


def certify(clerk, *people, button="Record their certificates", **typed):
    ticked = Recipient.objects.filter(code__in=[one.code for one in people])
    return clerk.press(button, people=list(ticked.values_list("pk", flat=True)), **typed)


def standings(clerk):
    return [(village, state) for _, village, state, _ in clerk.table("Responders")]


def test_a_course_certifies_several_and_those_most_in_need_come_first(world):
    world.clock.move_to(datetime(2040, 6, 1, 5, tzinfo=UTC))
    hill, shore, port, _reef = (Coast(world).village(name) for name in ("Hill", "Shore", "Port", "Reef"))
    world.person()
    clerk = Clerk(world, world.user("cora", "coordinator"), PAGE)
    assert "Tick at least one" in certify(clerk)
    assert "Select a valid choice" in clerk.press("Record their certificates", people="9" * 19)
    assert "That day has not come yet" in certify(clerk, hill, passed_on="2040-06-02")
    assert len(clerk.page.xpath("//input[@checked]")) == 1
    certify(clerk, hill, shore, port, passed_on="2039-05-01", course="=Reading CAP")
    certify(clerk, hill)
    certify(clerk, port, passed_on="2040-01-10", valid_until="2040-07-10")
    assert standings(clerk) == [
        ("Reef", "Not certified"),
        ("Shore", "Lapsed after 1 May 2040"),
        ("Port", "Ends on 10 Jul 2040"),
        ("Hill", "Valid until 1 Jun 2041"),
    ]
    table = world.client.get(f"{PAGE}records.csv").getvalue().decode()
    assert '"Shore","2039-05-01","2040-05-01","\'=Reading CAP"' in table
    clerk.open(f"{PAGE}?text=hil")
    certify(clerk, hill, button="Strike theirs out")
    assert standings(clerk) == [("Hill", "Not certified")]


def test_coordinators_hear_once_a_month_while_any_is_due(world):
    world.clock.move_to(datetime(2040, 6, 1, 5, tzinfo=UTC))
    world.agency("district", parent="met")
    cora, local = world.user("cora", "coordinator"), world.user("lou", "coordinator", agency="district")
    hill = Coast(world).village("Hill")
    certify(Clerk(world, cora, PAGE), hill)
    world.client.force_login(local)
    assert [world.client.get(path).status_code for path in (PAGE, f"{PAGE}records.csv")] == [403, 403]
    assert told(world, "2041-03-30", cora, local) == ["", ""]
    first, nothing = told(world, "2041-04-03", cora, local)
    assert first.count("Lapsed: 0. Ending within 60 days: 1.") == 1 and PAGE in first and nothing == ""
    assert told(world, "2041-04-29", cora) == [""]
    assert "Lapsed: 1." in told(world, "2041-06-02", cora)[0]
