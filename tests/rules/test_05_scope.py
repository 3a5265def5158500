import pytest

from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, codes

GALLE = area(codes=["GALLE"])


def test_restricted_goes_to_the_group_within_the_area(world):
    police = world.person(groups="Police", **IN_GALLE)
    others = [world.person(groups="Police", **IN_JAFFNA), world.person(groups="Fire", **IN_GALLE)]
    world.issue(alert(info(GALLE), scope="Restricted", restriction="police"))
    assert [len(person.texts) for person in (police, *others)] == [1, 0, 0]


def test_a_restriction_that_names_no_group_is_held_unless_the_profile_has_a_default(world, tmp_path):
    police = world.person(groups="Police", **IN_GALLE)
    taken = world.issue(alert(info(GALLE), scope="Restricted", restriction="Official use"))
    assert (taken["state"], police.texts) == ("held", [])
    assert "group-unknown" in codes(taken)
    world.use_profile(tmp_path, 'default_group = "police"')
    world.issue(alert(info(GALLE), scope="Restricted", restriction="Official use"))
    assert len(police.texts) == 1


def test_private_goes_to_its_addresses_wherever_they_are(world):
    by_id, by_group = world.person(**IN_JAFFNA), world.person(groups="Harbour masters")
    by_mail, bystander = world.person(email="a@example.org"), world.person(areas="*", **IN_GALLE)
    addresses = f'{by_id.code} "Harbour masters" A@example.org stranger@example.org'
    taken = world.issue(alert(info(GALLE), scope="Private", addresses=addresses))
    assert [len(person.texts) for person in (by_id, by_group, by_mail, bystander)] == [1, 1, 0, 0]
    assert [mail.address for mail in world.email.taken] == ["a@example.org"]
    assert "address-unknown" in codes(taken)
    assert "stranger@example.org" in world.officer.texts[0]


def test_private_needs_no_area_but_does_need_someone(world):
    person = world.person()
    assert world.issue(alert(info(), scope="Private", addresses="nobody"))["state"] == "held"
    assert world.issue(alert(info(), scope="Private", addresses=person.code))["state"] == "released"
    assert len(person.texts) == 1


@pytest.mark.parametrize(
    "scope", [{"scope": "Restricted", "restriction": "Police"}, {"scope": "Private", "addresses": "p1"}]
)
def test_neither_reaches_a_public_page_feed_or_broadcast(world, scope):
    police = world.person(groups="Police", **IN_GALLE)
    world.agency("other")
    secret = alert(info(GALLE, headline="Secret", instruction="Long. " * 300), **scope)
    taken = world.issue(secret)
    page = f"/alerts/{taken['id'].replace('-', '')}"
    assert world.webhook.taken == []
    assert [world.client.get(path).status_code for path in (page, f"{page}.xml")] == [404, 404]
    assert "Secret" in world.client.get(police.link).text
    assert world.look(taken, "other") == {"detail": "There is no such alert.", "findings": []}
    assert world.post(secret, "other").status_code == 409
    world.issue(cancel(secret))
    assert "Secret" not in world.feed() + world.client.get("/").text


def test_a_restricted_correction_tells_the_public_of_the_change_but_not_its_content(world):
    resident = world.person(email="r@example.org", category="warden", **IN_GALLE)
    police = world.person(groups="Police", **IN_GALLE)
    first = warning("GALLE")
    restricted = {"scope": "Restricted", "restriction": "Police", "note": "Secret"}
    second = update(first, info(GALLE, headline="Secret"), **restricted)
    for xml in (first, second, cancel(second, info(GALLE, headline="Secret"), **restricted)):
        world.issue(xml)
    assert ["Secret" in text for text in police.texts] == [False, True, True]
    assert ["Secret" in text for text in resident.texts] == [False, False, False]
    assert resident.texts[-1].startswith("CANCELLED: Tsunami warning")
    assert "Secret" not in world.client.get(resident.link).text
    assert [bool(mail.cap) for mail in world.email.taken] == [True, False, False]


def test_someone_who_has_left_the_group_is_not_sent_its_next_secret(world):
    leaver, stayer = world.crowd(2, groups="Police", **IN_GALLE)
    restricted = {"scope": "Restricted", "restriction": "Police"}
    world.issue(original := alert(info(GALLE), **restricted))
    world.enrol([{"id": leaver.code, "sms": leaver.phone}])
    world.issue(update(original, info(area(codes=["JAFFNA"]), headline="Secret"), **restricted))
    assert ["Secret" in person.texts[1] for person in (leaver, stayer)] == [False, True]


def test_officers_hear_how_little_other_systems_learn_of_a_restricted_cancel(world):
    world.person(groups="Police", **IN_GALLE)
    world.issue(original := warning("GALLE"))
    world.issue(cancel(original, scope="Restricted", restriction="Police"))
    _, off = world.webhook.taken
    assert b"Police" not in off.cap
    assert "told only that the alert is cancelled" in world.officer.texts[0]
