"""What a channel that serves a whole area is given."""

import pytest
from shapely import box

from tests.support.alerts import HEADLINE, INSTRUCTION, alert, area, cancel, info, update, warning
from tests.support.world import URL, counted
from tocsin import cap
from tocsin.alerts import review
from tocsin.alerts.models import Alert
from tocsin.channels.base import TryAgain
from tocsin.channels.inbox.channel import Inbox
from tocsin.delivery import trials
from tocsin.delivery.models import Delivery
from tocsin.directory.models import Channel

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])


def told(gateway):
    return [message.broadcast for message in gateway.taken]


def test_it_has_the_words_ground_and_places_with_the_hubs_language_first(world, outlet):
    sirens = outlet("sirens", "cap")
    taken = world.issue(alert(info(GALLE, language="ta", headline="சுனாமி"), info(GALLE)))
    [message] = sirens.taken
    said = message.broadcast.words
    assert (list(said), said["ta"].headline) == (["en", "ta"], "சுனாமி")
    assert said["en"][:4] == ("", HEADLINE, INSTRUCTION, "Galle")
    assert "ntil" in said["en"].time
    assert message.broadcast.ground.equals(box(80, 6, 81, 7))
    assert message.broadcast.places == {"GALLE", "SOUTH"}
    assert message.link == message.broadcast.page_url == f"{URL}/alerts/{taken['id'].replace('-', '')}"


@pytest.mark.parametrize(
    ("where", "places"),
    [({"circle": "9.5,80.5 5"}, {"JAFFNA"}), ({"codes": ["SOUTH"]}, {"SOUTH", "GALLE", "MATARA"})],
)
def test_its_places_are_those_under_a_shape_and_those_below_a_code(world, outlet, where, places):
    sirens = outlet("sirens", "cap")
    world.issue(alert(info(area(**where))))
    assert told(sirens)[0].places == places


def test_an_all_clear_next_door_stays_beside_its_own_place(world, outlet):
    sirens = outlet("sirens", "cap")
    over = info(MATARA, headline="All clear", responseType="AllClear", instruction="Go home.")
    world.issue(alert(over, info(GALLE)))
    said = " ".join(told(sirens)[0].words["en"])
    assert said.startswith(f" {HEADLINE} {INSTRUCTION} Galle.")
    assert "Matara: All clear" in said


def test_its_number_survives_a_retry_and_rises_for_each_channel_alone(world, outlet):
    sirens = outlet("sirens", "cap")
    sirens.fail_with(TryAgain("Busy."))
    world.issue(warning("GALLE"))
    signs = outlet("signs", "cap")
    sirens.fail_with(None)
    world.issue(warning("MATARA"))
    world.advance(seconds=2)
    assert [message.broadcast.number for message in sirens.offered] == [1, 2, 1]
    assert told(signs)[0].number == 1


def test_corrections_know_what_the_channel_was_sent_and_a_bare_cancel_names_the_warning(world, outlet):
    sirens, signs = outlet("sirens", "cap"), outlet("signs", "cap")
    signs.fail_with(TryAgain("Down."))
    world.issue(first := alert(info(GALLE)))
    world.advance(seconds=1)
    signs.fail_with(None)
    world.issue(second := update(first, info(MATARA, headline="Higher waves")))
    world.issue(cancel(second, note="False alarm."))
    assert [one.words["en"].mark for one in told(sirens)] == ["", "UPDATE: ", "CANCELLED: "]
    assert [one.words["en"].mark for one in told(signs)] == ["", "CANCELLED: "]
    last = told(sirens)[-1]
    assert last.words["en"][1:] == ("Higher waves", "False alarm.", "Matara", "")
    assert [("GALLE" in one.places, len(one.earlier)) for one in last.earlier] == [(True, 0), (False, 1)]
    assert "MATARA" in last.places
    assert len({message.thread for message in sirens.taken + signs.taken}) == 1


def test_what_a_channel_declines_is_skipped_with_its_reason(world, outlet, monkeypatch):
    sirens = outlet("sirens", "cap")
    monkeypatch.setattr(Inbox, "declines", lambda _, one: "" if "JAFFNA" in one.places else "No siren there.")
    assert counted(world.issue(warning("GALLE"))) == {"skipped": 1}
    assert Delivery.objects.get(medium="cap").detail == "No siren there."
    world.issue(warning("JAFFNA"))
    assert [one.number for one in told(sirens)] == [1]


def test_a_declined_cancel_goes_out_once_a_late_update_links_it_to_the_warning(world, outlet, monkeypatch):
    sirens = outlet("sirens", "cap")
    monkeypatch.setattr(
        Inbox, "declines", lambda _, one: "Unknown." if one.alert.references and not one.earlier else ""
    )
    world.issue(first := warning("GALLE"))
    world.issue(cancel(second := update(first, info(GALLE))))
    assert len(sirens.taken) == 1
    world.issue(second)
    assert [one.words["en"].mark for one in told(sirens)] == ["", "CANCELLED: "]


def test_a_channel_that_breaks_or_cannot_be_loaded_costs_nobody_the_warning(world, outlet, monkeypatch):
    sirens = outlet("sirens", "cap")
    monkeypatch.setattr(Inbox, "declines", lambda *_: 1 / 0)
    Channel.objects.filter(name="email").update(kind="uninstalled")
    resident = world.person(areas="GALLE")
    world.issue(warning("GALLE"))
    assert (len(sirens.taken), len(resident.texts)) == (1, 1)


def test_a_channel_outside_the_agencys_authority_is_skipped_even_by_a_bare_update(world, outlet):
    sirens = outlet("sirens", "cap")
    world.agency("village", channels=["sms"])
    world.issue(first := warning("GALLE"), "village")
    world.issue(update(first, note="Still on."), "village")
    assert sirens.offered == []
    causes = Delivery.objects.filter(address="sirens").values_list("detail", flat=True)
    assert list(causes) == ["The agency may not use this channel."] * 2


@pytest.mark.parametrize(("status", "key"), [("Exercise", "exercises"), ("Test", "test_partner")])
def test_practice_reaches_only_the_channels_that_ask_for_it_and_is_marked(world, outlet, status, key):
    other = {"exercises": True, "test_partner": True} | {key: False}
    asking, others = outlet("asking", "cap", **{key: True}), outlet("others", "cap", **other)
    warden = world.person(category="warden", areas="GALLE")
    assert not world.accept(alert(info(GALLE), status=status))["done"]
    world.issue(alert(info(GALLE), status=status, scope="Restricted", restriction="wardens"))
    [message] = asking.taken
    assert (others.taken, message.link, message.broadcast.page_url) == ([], "", "")
    assert message.broadcast.words["en"].mark == f"{status.upper()}: "
    sent = cap.read(message.cap).alert
    assert (sent.status, sent.infos[0].headline.startswith("EXERCISE: ")) == (status, status == "Exercise")
    assert len(warden.texts) == (status == "Exercise")
    assert "<item>" not in world.feed()


def test_a_silent_test_that_a_partner_would_carry_needs_the_agencys_approval(world, outlet):
    world.agency("dmc", release="approval")
    approver = world.user("bo", "approver", agency="dmc")
    assert world.issue(alert(info(GALLE), status="Test"), "dmc")["state"] == "logged"
    cells = outlet("cells", "cap", test_partner=True)
    test = world.issue(alert(info(GALLE), status="Test"), "dmc")
    assert (test["state"], cells.offered) == ("in_review", [])
    waiting = Alert.objects.get(pk=test["id"])
    review.approve(waiting, approver, version=waiting.version, confirmed=False)
    world.work()
    assert (world.look(test, "dmc")["state"], len(cells.taken)) == ("logged", 1)


def test_a_test_of_the_channel_is_a_broadcast_of_status_test_with_a_number_of_its_own(world, outlet):
    sirens = outlet("sirens", "cap")
    world.issue(warning("GALLE"))
    trials.send(Channel.objects.get(name="sirens"), "", actor="test")
    world.work()
    test = told(sirens)[-1]
    assert (test.alert.status, test.number, test.places, test.ground.is_empty) == ("Test", 2, set(), True)
    assert "".join(test.words["en"]).startswith("TEST: This is a test")
