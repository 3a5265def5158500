import pytest

from tests.manage.desk import faults, last_entry, url, words
from tocsin import home
from tocsin.audit.models import Entry
from tocsin.directory import delegation
from tocsin.directory.access import NotAllowed
from tocsin.directory.agencies import find
from tocsin.directory.models import Agency, Hub


def edit(desk, code, /, **changes):
    return desk.submit(url("agency", find(code)), **changes)


def test_an_administrator_reaches_their_own_agency_and_those_below(province):
    assert [agency.code for agency, _ in province.get(url("agencies")).context["rows"]] == ["south", "galle"]
    assert {province.post(url("agency", find(code))).status_code for code in ("met", "north")} == {404}
    assert "parent" in faults(edit(province, "galle", parent="north"))
    assert "in use" in faults(province.submit(url("agency_add"), code="North", name="Mine"))["code"]
    assert province.get(url("hub_settings")).status_code == 403


def test_a_new_agency_starts_with_the_limits_of_its_maker(province):
    province.submit(url("agency_add"), code="matara", name="Matara", areas="MATARA", copies="077 000 0001")
    made = find("matara")
    assert (made.parent.code, made.areas, made.events, made.copies) == (
        "south",
        ["MATARA"],
        ["Flood"],
        ["+94770000001"],
    )
    assert last_entry()[:3] == ("user:sam", "agency.created", "agency:matara")


def test_nobody_gives_more_than_their_own_agency_has(province):
    before = delegation.keys_of(find("galle"))
    wider = {"areas": "JAFFNA", "events": "Tsunami", "scopes": "Private", "channels": "email", "senders": "x"}
    for key, value in [*wider.items(), *((key, "*") for key in wider), ("areas", "NOT-IMPORTED")]:
        assert "cannot give" in faults(edit(province, "galle", **{key: value}))[key]
    assert delegation.keys_of(find("galle")) == before


def test_what_was_given_from_higher_up_survives_an_edit(admin, province):
    edit(admin, "galle", events="*")
    edit(province, "galle", officers="duty@example.org")
    assert (find("galle").events, find("galle").officers) == (["*"], ["duty@example.org"])


def test_only_an_agency_with_no_parent_changes_its_own_limits_and_release(admin, province):
    edit(province, "south", events="*", phone_approval="on", parent="", officers="duty@example.org")
    south = find("south")
    assert (south.events, south.phone_approval, south.officers) == (["Flood"], False, ["duty@example.org"])
    with pytest.raises(NotAllowed):
        delegation.save(province.user, south, {"events": ["*"]})
    edit(admin, "met", events="Flood", release="approval")
    edit(admin, "met", events="*")
    assert (find("met").events, find("met").release) == (["*"], "approval")


def test_an_agency_below_is_no_way_round_ones_own_approvals(admin, province):
    chain = {"level1_agency": "own", "level2_agency": "agency:met", "level2_min_severity": "Extreme"}
    edit(admin, "south", release="approval", **chain)
    for key, easier in [
        ("release", {"release": "direct"}),
        ("direct_within_minutes", {"direct_within_minutes": "30"}),
        ("phone_approval", {"phone_approval": "on"}),
        ("__all__", {"level1_min_severity": "Severe"}),
        ("__all__", {"level2_agency": "agency:south"}),
    ]:
        assert "more freely" in faults(province.submit(url("agency_add"), code="m", name="M", **easier))[key]
    province.submit(url("agency_add"), code="m", name="M")
    assert find("m").approvals == [{}, {"agency": "met", "min_severity": "Extreme"}]


def test_an_untouched_form_keeps_what_the_setup_file_said(world, admin):
    signed = {"certificates": [str(home.certificate_file())], "require_signature": True}
    levels = [{"approvers": ["ann", "bob"]}, {"agency": "MET", "min_severity": "Severe"}]
    world.agency("port", parent="met", channels=["SMS"], events=[], approvals=levels, **signed)
    entries = Entry.objects.count()
    assert edit(admin, "port").status_code == 302
    assert Entry.objects.count() == entries
    assert "not users yet: ann, bob" in words(admin.get(url("agencies")))


def test_the_setup_files_rules_hold_in_the_form(admin):
    found = faults(edit(admin, "met", officers="the desk", remind_minutes="0"))
    assert set(found) == {"officers", "remind_minutes"}
    assert "level1_agency" in faults(edit(admin, "met", level1_approvers="ann"))
    assert "Untick Any" in faults(edit(admin, "met", scopes=["*", "Public"]))["scopes"]
    assert Agency.objects.get().remind_minutes == 5


def test_the_hubs_settings_are_checked_and_logged(admin):
    assert "Asia/Tokyo" in faults(admin.submit(url("hub_settings"), timezone="Tokyo"))["timezone"]
    admin.submit(url("hub_settings"), languages="Tamil\nsi")
    assert Hub.get().languages == ["ta", "si"]
    assert last_entry() == ("user:ada", "hub.changed", "hub", "languages = ['ta', 'si']")
