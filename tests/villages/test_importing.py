"""The villages file."""

import re
from pathlib import Path

import pytest

from tests.support.command import tocsin
from tests.villages.coast import villages_file
from tocsin import home
from tocsin.directory.faults import BreaksRules
from tocsin.villages import editing, parties
from tocsin.villages.importing import import_villages
from tocsin.villages.models import ResponsePlan, Village

MANUAL = (Path(__file__).parents[2] / "docs/last-mile.md").read_text()


def test_the_manuals_examples_work_as_they_stand(world, tmp_path):
    world.enrol([{"id": f"r{n}", "category": "warden", "sms": f"+9477100000{n}"} for n in (1, 2, 3)])
    for kind in ("csv", "toml"):
        (tmp_path / f"example.{kind}").write_text(re.search(f"```{kind}\n(.*?)```", MANUAL, re.S)[1])
    done = tocsin("import", "villages", tmp_path / "example.csv", home=home.folder())
    assert (done.stdout, done.stderr) == ("2 villages added, 0 updated, 3 plans.\n", "")
    assert tocsin("apply", tmp_path / "example.toml", home=home.folder()).returncode == 0
    shore = editing.values_of(Village.objects.get(code="shore"))
    assert (shore["alternate"], shore["neighbours"], shore["devices"]) == ("r2", "hill", "siren-7")


def test_a_second_file_changes_only_its_columns_and_can_swap_contacts(coast):
    one, other = coast.village("A", area="Galle", hazard="Tsunami", plan="Old."), coast.village("B")
    rows = (
        {"id": "A", "primary": other.code, "hazard": "சுனாமி", "plan": "New."},
        {"id": "B", "primary": one.code},
    )
    import_villages(villages_file(*rows), dry_run=True, actor="test")
    assert ResponsePlan.objects.get().text == "Old."
    assert str(coast.load(*rows)) == "0 villages added, 2 updated, 1 plan"
    values = editing.values_of(Village.objects.get(code="A"))
    assert (values["primary"], values["area"], ResponsePlan.objects.get().text) == (
        other.code,
        "GALLE",
        "New.",
    )


def test_every_bad_row_is_named_and_nothing_is_stored(coast, world):
    taken, resident = coast.village("Old"), world.person()
    rows = [
        ({"id": "good"}, None),
        ({"id": "", "name": "No id"}, "id: It must be one line"),
        ({"id": "a", "lat": "95", "lon": "80"}, "lat: .* between -90 and 90"),
        ({"id": "b", "lat": "6"}, "lat: Give both"),
        ({"id": "c", "area": "Gale"}, "area: .*Did you mean"),
        ({"id": "d", "primary": "nobody"}, "primary: There is no recipient"),
        ({"id": "e", "primary": resident.code}, "primary: .*responder = true"),
        ({"id": "f", "alternate": taken.code}, "alternate: .*answers for Old already"),
        ({"id": "g", "neighbours": "g"}, "neighbours: There is no other village"),
        ({"id": "h", "name": "H", "plan": "Run."}, "hazard: A plan needs a hazard"),
        ({"id": "h", "name": "Other"}, "name: It differs"),
        ({"id": "i", "hazard": "flood", "plan": "x" * 1501}, "plan: .*1,500 characters"),
        ({"id": "j", "hazard": "flood", "language": "Elvish", "plan": "Run."}, "language: "),
        ({"id": "k\x07"}, "id: It must be one line"),
    ]
    with pytest.raises(BreaksRules) as refusal:
        coast.load(*(row for row, _ in rows))
    wanted = [f"Row {number}, {cause}" for number, (_, cause) in enumerate(rows, 2) if cause]
    for pattern, fault in zip(wanted, refusal.value.faults, strict=True):
        assert re.match(pattern, fault)
    assert Village.objects.count() == 1


def test_a_misspelt_hazard_and_a_village_with_no_contact_are_remarked_on(coast):
    misspelt, unled = coast.load({"id": "A", "hazard": "Tsunmi", "plan": "Run."}).remarks
    assert ('Did you mean "tsunami"' in misspelt, unled) == (True, "These have no primary contact: A.")


def test_more_villages_than_sqlite_takes_in_one_expression_are_read_with_their_contacts(coast, world):
    wardens = world.crowd(1100, category="warden")
    coast.load(*({"id": f"v{warden.code}", "area": "Galle", "primary": warden.code} for warden in wardens))
    found = {party.name: party.primaries[0].code for party in parties.every()}
    assert found == {f"v{warden.code}": warden.code for warden in wardens}


def test_a_village_with_its_coordinates_swapped_is_not_stored(coast):
    with pytest.raises(BreaksRules, match=r"Row 2, lat: .* swapped"):
        coast.load({"id": "A", "lat": "80.2", "lon": "6.1"})
    assert not Village.objects.exists()


def test_a_note_below_the_table_does_not_become_a_village(coast):
    with pytest.raises(BreaksRules, match="Row 3: It has nothing but an id"):
        coast.load({"id": "A", "name": "Shore", "area": "Galle"}, {"id": "Source: survey of 2030"})


def test_devices_with_commas_between_them_are_not_taken_for_one(coast):
    with pytest.raises(BreaksRules, match="Separate several devices"):
        coast.load({"id": "A", "name": "Shore", "area": "Galle", "devices": "siren-1, siren-2"})
