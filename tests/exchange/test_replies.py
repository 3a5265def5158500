from datetime import timedelta

import pytest

from tests.exchange.samples import private
from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, counted
from tocsin import cap, home
from tocsin.alerts import review
from tocsin.alerts.models import Alert, Reply
from tocsin.channels.base import Refused, TryAgain


def test_an_ack_is_signed_names_its_alert_and_is_sent_once(world, peers):
    xml = warning("GALLE")
    world.issue(xml, "north")
    world.post(xml, "north")
    world.work()
    (envelope,), (ack,) = peers.envelopes("north"), peers.got("north")
    assert cap.verify(envelope.alert_xml, [home.certificate_file().read_bytes()]).trusted
    assert (ack.msg_type, ack.scope, ack.references) == ("Ack", "Private", (cap.read(xml).alert.reference,))
    assert cap.check(envelope.alert_xml) == ()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: warning("JAFFNA", event="Flood"), 'may not warn of "Flood"'),
        (lambda: warning("NOWHERE"), "It is held"),
        (lambda: warning("GALLE", expires=timedelta(hours=-1)), "expired"),
        (lambda: private("met nobody"), "is called: nobody"),
    ],
)
def test_an_error_gives_its_cause(world, peers, make, cause):
    world.agency("north", events=["Tsunami"])
    world.post(make(), "north")
    world.work()
    (error,) = peers.got("north")
    assert error.msg_type == "Error"
    assert cause in error.note


@pytest.mark.parametrize("kind", ["Ack", "Error"])
def test_an_alert_in_review_is_answered_once_it_is_decided(world, peers, kind):
    world.agency("north", release="approval", parent="met")
    approver = world.user("bob", "approver")
    waiting = Alert.objects.get(pk=world.issue(warning("GALLE"), "north")["id"])
    assert peers.got("north") == []
    if kind == "Ack":
        review.approve(waiting, approver, version=1, confirmed=True)
    else:
        review.reject(waiting, approver, version=1, reason="No.")
    world.advance(hours=0)
    world.advance(hours=3)
    assert peers.kinds("north") == [kind]


def test_a_reply_waits_for_a_peer_that_is_down(world, peers):
    peers.gateway.fail_with(TryAgain("Down."))
    world.issue(private("met"), "north")
    peers.gateway.fail_with(None)
    world.advance(seconds=2)
    assert peers.kinds("north") == ["Ack"]


def test_an_ack_shows_as_delivered_whatever_the_peer_may_warn_of(world, peers):
    world.agency("north", senders=["navy@example.org"], scopes=["Public"])
    sent = world.issue(xml := private("navy"))
    peers.reply("north", xml, "Ack")
    peers.reply("north", xml, "Error", "Late and out of order.")
    assert counted(world.look(sent)) == {"delivered": 1}
    assert (world.sms.offered, peers.kinds("north")) == ([], ["Alert"])


def test_an_error_shows_as_failed_and_calls_the_officers_once(world, peers):
    peers.gateway.fail_with(Refused("The other hub answered 403."))
    sent = world.issue(xml := private("navy"))
    error = peers.reply("north", xml, "Error", "Not your area.")
    assert world.post(error, "north").status_code == 200
    world.work()
    assert counted(world.look(sent)) == {"failed": 1}
    (call,) = world.officer.texts
    assert "north: Not your area." in call
    peers.reply("north", xml, "Ack")
    assert counted(world.look(sent)) == {"delivered": 1}


def test_only_the_peer_that_was_sent_an_alert_can_answer_for_it(world, peers):
    sent = world.issue(xml := private("navy"))
    for other in ("east", "met"):
        peers.reply(other, xml, "Ack")
    assert counted(world.look(sent)) == {"sent": 1}


def test_a_reply_warns_nobody_and_is_never_answered_even_when_refused(world, peers):
    world.person(**IN_GALLE)
    error = alert(info(area(codes=["GALLE"])), msgType="Error", references=warning().reference)
    world.issue(error, "north")
    assert world.post(error.replace(b"GALLE", b"MATARA"), "north").status_code == 409
    assert (world.sms.offered, peers.gateway.offered, Reply.objects.count()) == ([], [], 0)


def test_the_alert_s_page_shows_its_origin_and_each_peer_s_answer(world, peers):
    world.agency("north", parent="met")
    passed_on = world.issue(xml := warning("GALLE"), "north")
    peers.reply("east", xml, "Error", "Not <b>here</b>.")
    world.client.force_login(world.user("vic", "viewer"))
    page = world.client.get(f"/console/alerts/{passed_on['id']}/").content.decode()
    for words in ("From the hub", "Our reply: Ack", "Error: Not &lt;b&gt;here"):
        assert words in page
