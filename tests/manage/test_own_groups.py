"""Groups that belong to one agency."""

import pytest

from tests.manage.desk import Desk, faults, last_entry, url, words
from tests.support import files
from tests.support.alerts import alert, area, cancel, info
from tests.support.world import codes
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.audit.models import Entry
from tocsin.directory import agencies, groups, setup
from tocsin.directory.access import NotAllowed
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Group, Recipient
from tocsin.errors import Problem


def restricted(to="Divers"):
    return alert(info(area(codes=["GALLE"])), scope="Restricted", restriction=to)


def private(to="Divers"):
    return alert(info(area(codes=["GALLE"])), scope="Private", addresses=to)


@pytest.fixture
def sam(world):
    """The administrator of `south`, which lies below `met`, above `galle` and beside `north`."""
    for code, parent in {"south": "met", "galle": "south", "north": "met"}.items():
        world.agency(code, parent=parent)
    return Desk(world.user("sam", "administrator", agency="south"))


@pytest.fixture
def diver(world, sam):
    person = world.person(name="Ann Sample", areas="*")
    sam.submit(url("group_add"), name="Divers")
    sam.submit(url("group", Group.objects.get()), ids=person.code)
    return person


@pytest.mark.parametrize("addressed", [restricted, private])
def test_only_its_agency_and_those_above_can_address_it(world, diver, addressed):
    for agency in ("north", "galle"):
        refusal = world.post(addressed(), agency)
        assert (refusal.status_code, codes(refusal.json())) == (403, {"authority-group"})
    world.work()
    assert diver.texts == []
    for agency in ("south", "met"):
        world.issue(addressed(), agency)
    assert len(diver.texts) == 2


def test_a_barred_group_does_not_give_way_to_the_default_one(world, diver, tmp_path):
    world.use_profile(tmp_path, 'default_group = "Crew"')
    crew = world.person(areas="*", groups="Crew")
    assert {world.post(restricted(to), "north").status_code for to in ("divers", "Crew, Divers")} == {403}
    world.work()
    assert crew.texts == diver.texts == []


def test_the_console_neither_offers_nor_sends_to_another_agencys_group(world, diver):
    world.person(groups="Crew")
    author = world.user("nan", "author", agency="north")
    draft = drafts.create(author, cap.read(restricted()).alert)
    offered = Desk(author).get(url("compose", draft)).context["groups"]
    assert [group.name for group in offered] == ["Crew"]
    with pytest.raises(Problem, match="belongs to South"):
        review.submit(draft, author, version=draft.version, confirmed=True)
    world.work()
    assert diver.texts == []


def test_a_warning_can_be_cancelled_after_its_group_has_changed_hands(world, diver):
    world.issue(sent := restricted(), "south")
    world.apply("groups", name="Divers", agency="north")
    world.issue(cancel(sent, scope="Restricted", restriction="Divers"), "south")
    assert len(diver.texts) == 2


def test_a_cancel_is_no_way_to_reach_another_agencys_group(world, diver):
    world.issue(sent := alert(info(area(codes=["JAFFNA"])), scope="Private", addresses="met"), "north")
    for original in (sent, private()):
        world.issue(
            cancel(original, info(area(codes=["GALLE"])), scope="Private", addresses="Divers"), "north"
        )
    assert diver.texts == []


def test_an_agencys_administrator_sees_ids_and_no_other_group(world, sam, diver):
    world.person(groups="Crew")
    world.apply("groups", name="Pilots", agency="north")
    world.apply("groups", name="Lifeguards", agency="galle")
    assert [group.name for group in sam.get(url("groups")).context["rows"]] == ["Divers", "Lifeguards"]
    for other in Group.objects.filter(name__in=["Crew", "Pilots"]):
        for route in ("group", "group_edit", "group_remove", "group_remove_member"):
            assert sam.post(url(route, other), {"name": "Mine", "ids": diver.code}).status_code == 404

    own = Group.objects.get(name="Divers")
    listed = sam.get(url("group", own))
    left = sam.post(url("group_remove_member", own), {"member": diver.code}, follow=True)
    for reply in (listed, left):
        assert diver.code in words(reply)
        assert "Ann Sample" not in reply.text
        assert diver.phone not in reply.text
    world.issue(restricted(), "south")
    assert diver.texts == []


def test_an_agencys_administrator_cannot_share_a_group_or_give_it_away(world, sam, diver):
    own = Group.objects.get()
    for agency in (None, agencies.find("north"), agencies.find("met")):
        assert "agency" in faults(sam.submit(url("group_edit", own), agency=agency.pk if agency else ""))
        with pytest.raises(NotAllowed):
            groups.save(own, "Divers", agency, by=sam.user)
    sam.submit(url("group_edit", own), agency=agencies.find("galle").pk)
    assert last_entry() == ("user:sam", "group.changed", "group:Divers", "agency = galle")


def test_an_agency_cannot_catch_what_is_meant_for_others_by_a_name(world, sam, diver, tmp_path):
    world.use_profile(tmp_path, 'default_group = "Crew"')
    for name in ("crew", "North", diver.phone, "duty@example.org"):
        assert "name" in faults(sam.submit(url("group_add"), name=name))
    world.agency("divers", parent="met", officers=["+94700000009"])
    world.issue(private("divers"))
    assert [message.address for message in world.sms.taken] == ["+94700000009"]


def test_a_recipients_file_adds_to_an_agencys_group_but_never_empties_it(world, admin, diver):
    world.enrol([{"id": diver.code, "sms": diver.phone, "areas": "*", "groups": "Crew"}])
    newcomer = world.person(areas="*", groups="divers")
    world.enrol([{"id": newcomer.code, "sms": newcomer.phone, "areas": "*", "groups": "Divers"}])
    page = url("recipient", Recipient.objects.get(code=diver.code))
    admin.submit(page, groups="")
    assert "They stay in Divers" in words(admin.get(page))
    world.issue(restricted(), "south")
    assert (len(diver.texts), len(newcomer.texts)) == (1, 1)
    assert not Group.objects.get(name="Crew").members.exists()


def test_the_setup_file_gives_a_group_to_an_agency_and_takes_it_back(world, sam):
    member = world.person(areas="*", groups="Divers")
    world.apply("groups", name="Divers", agency="South")
    world.apply("groups", name="Divers", agency="south")
    assert Entry.objects.filter(subject="group:Divers").count() == 1
    assert world.post(restricted(), "north").status_code == 403
    world.apply("groups", name="Divers")
    world.issue(restricted(), "north")
    assert len(member.texts) == 1


def test_a_setup_file_with_a_faulty_group_changes_nothing(world):
    entries = [{"name": "Good"}, {"name": "Lost", "agency": "mett"}, {"name": "A|B"}]
    with pytest.raises(BreaksRules) as refusal:
        setup.apply("\n".join(files.table("[[groups]]", **keys) for keys in entries).encode(), actor="test")
    places = [fault.partition(":")[0] for fault in refusal.value.faults]
    assert places == ['[[groups]] 2 "Lost", agency', '[[groups]] 3 "A|B", name']
    assert not Group.objects.exists()
