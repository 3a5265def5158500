import pytest

from tests.exchange.samples import private, wrapped
from tests.support.alerts import alert, cancel, info, update
from tests.support.world import IN_GALLE, codes, counted
from tocsin.alerts.peers import ADDRESS_SCHEME


def ours(xml, *addresses):
    return wrapped(xml, *((ADDRESS_SCHEME, address) for address in addresses))


def test_a_private_alert_goes_to_the_peer_that_answers_for_it_and_nowhere_else(world, peers):
    world.person(**IN_GALLE)
    sent = world.issue(private("Navy"))
    assert (sent["state"], counted(sent)) == ("released", {"sent": 1})
    assert [envelope.addresses for envelope in peers.envelopes("north")] == [((ADDRESS_SCHEME, "Navy"),)]
    assert (peers.got("east"), world.webhook.offered, world.sms.offered) == ([], [], [])
    assert "reaches-nobody" not in codes(sent)


def test_a_name_means_this_hub_s_own_unless_the_peer_is_named_before_it(world, peers):
    world.issue(private("north:met"))
    assert (world.officer.texts, peers.envelopes("north")[0].addresses[0][1]) == ([], "met")
    world.issue(private("met"))
    assert (len(world.officer.texts), len(peers.got("north"))) == (1, 1)


def test_it_reaches_the_agency_s_officers_as_does_its_cancel(world, peers):
    world.person(**IN_GALLE)
    xml = private("south:met")
    world.issue(ours(xml, "met"), "north")
    assert "harbour" not in world.feed()
    world.issue(ours(cancel(xml, scope="Private", addresses="south:met"), "met"), "north")
    first, second = world.officer.texts
    assert "Close the harbour" in first
    assert "cancel" in second.lower()
    assert (peers.kinds("north"), peers.got("east"), world.webhook.offered) == (["Ack", "Ack"], [], [])


def test_a_hub_serves_only_its_share_of_the_addresses_and_an_envelope_adds_none(world, peers):
    namesake, stranger = world.crowd(2)
    xml = private(f"met {namesake.code} ports nobody")
    assert world.issue(ours(xml, "met", stranger.code), "north")["state"] == "released"
    assert (len(world.officer.texts), namesake.texts, stranger.texts) == (1, [], [])
    assert (peers.kinds("north"), peers.got("east")) == (["Ack"], [])


def test_a_peer_outside_the_scope_of_a_correction_learns_only_that_it_ended(world, peers):
    xml = private("navy ports")
    world.issue(xml)
    world.issue(update(xml, info(headline="Secret"), scope="Private", addresses="ports", note="Secret"))
    bare = peers.got("north")[1]
    assert (bare.msg_type, bare.addresses, len(bare.references)) == ("Update", ("navy",), 1)
    assert "Secret" not in repr(bare)
    assert peers.got("east")[1].infos[0].headline == "Secret"


def test_officers_are_told_of_such_a_bare_correction(world, peers):
    xml = private("met")
    world.issue(xml, "north")
    world.issue(update(xml, scope="Private", addresses="met"), "north")
    assert (len(world.officer.texts), peers.kinds("north")) == (2, ["Ack", "Ack"])


@pytest.mark.parametrize("cause", ["off", "barred", "origin"])
def test_an_alert_with_no_way_to_its_peer_is_held(world, peers, cause):
    peers.channel("north", answers_for="navy", enabled=cause != "off")
    world.agency("police", channels=["sms"] if cause == "barred" else ["*"])
    held = world.issue(private("navy"), "north" if cause == "origin" else "police")
    assert (held["state"], "address-closed" in codes(held)) == ("held", True)


def test_a_message_with_nothing_to_say_is_held(world, peers):
    held = world.issue(alert(scope="Private", addresses="navy"))
    assert (held["state"], "says-nothing" in codes(held)) == ("held", True)


def test_the_agency_addressed_can_open_it_in_the_console_and_no_other_can(world, peers):
    world.agency("police")
    officer, outsider = world.user("ola", "author"), world.user("pat", "author", agency="police")
    page = f"/console/alerts/{world.issue(ours(private('south:met'), 'met'), 'north')['id']}/"
    world.client.force_login(officer)
    opened = world.client.get(page)
    assert ("Close the harbour" in opened.text, opened.context["correctable"]) == (True, False)
    assert world.client.get("/console/alerts/").text.count("Close the harbour") == 1
    world.client.force_login(outsider)
    assert world.client.get(page).status_code == 404
