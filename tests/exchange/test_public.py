from dataclasses import replace
from datetime import UTC

import pytest

from tests.support.alerts import HEADLINE, alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, review


def test_an_alert_goes_on_to_other_peers_and_only_its_ack_goes_back(world, peers):
    xml = warning("GALLE")
    world.issue(xml, "north")
    world.issue(cancel(xml), "north")
    assert (peers.kinds("north"), peers.kinds("east")) == (["Ack", "Ack"], ["Alert", "Cancel"])


def test_an_agency_s_channels_decide_where_it_is_passed_on(world, peers):
    world.agency("north", channels=["sms"])
    world.issue(warning("GALLE"), "north")
    assert peers.got("east") == []


@pytest.mark.parametrize("changes", [{"status": "Exercise"}, {"scope": "Restricted", "restriction": "crew"}])
def test_practice_and_restricted_alerts_stay_on_their_hub(world, peers, changes):
    world.person(groups="crew", **IN_GALLE)
    assert world.issue(alert(info(area(codes=["GALLE"])), **changes))["state"] == "released"
    assert peers.gateway.offered == []


def test_our_own_alert_is_known_when_it_returns_converted_and_signed_anew(world, peers):
    resident, author = world.person(**IN_GALLE), world.user("ann", "author")
    message = cap.read(warning("GALLE")).alert
    draft = drafts.create(author, replace(message, infos=(replace(message.infos[0], description=" Go. "),)))
    review.submit(draft, author, version=1, confirmed=True)
    world.work()
    (sent,) = peers.got("north")
    copy = cap.write(replace(sent, sent=sent.sent.astimezone(UTC)), "1.1")
    assert world.post(cap.sign(copy, *cap.create_signing_key("East")), "east").status_code == 200
    world.work()
    assert (peers.kinds("north"), peers.kinds("east")) == (["Alert"], ["Alert", "Ack"])
    assert len(resident.texts) == 1


def test_a_copy_of_an_alert_that_is_still_in_review_is_no_error(world, peers):
    world.agency("north", release="approval")
    xml = warning("GALLE")
    assert world.accept(xml, "north")["state"] == "in_review"
    assert world.post(xml, "east").status_code == 200


def test_a_copy_that_says_something_else_is_an_error(world, peers):
    xml = warning("GALLE")
    world.issue(xml, "north")
    assert world.post(xml.replace(HEADLINE.encode(), b"No danger"), "east").status_code == 409
    world.work()
    assert peers.kinds("east") == ["Alert", "Error"]


def test_a_correction_may_come_by_another_peer_than_its_alert(world, peers):
    xml = warning("GALLE")
    original = world.issue(xml, "north")
    world.issue(update(xml, info(area(codes=["GALLE"]))), "east")
    assert world.look(original)["state"] == "superseded"


def test_a_cancel_that_comes_first_by_another_peer_stops_the_alert(world, peers):
    resident, xml = world.person(**IN_GALLE), warning("GALLE")
    world.issue(cancel(xml), "east")
    assert world.issue(xml, "north")["state"] == "cancelled"
    assert resident.texts == []


@pytest.mark.parametrize(("issuer", "limits"), [("met", {}), ("north", {"areas": ["JAFFNA"]})])
def test_a_peer_cannot_cancel_what_it_could_not_have_brought(world, peers, issuer, limits):
    world.agency("east", **limits)
    xml = warning("GALLE")
    world.issue(xml, issuer)
    assert world.post(cancel(xml), "east").status_code == 403
