from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from tests.directory.samples import add_areas, enrol, exported, feature, people, workbook
from tests.support.races import held_open
from tocsin.audit.models import Entry
from tocsin.delivery import schedule
from tocsin.directory import recipient_export
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Address, Area, Group, Import, ImportPiece, Recipient
from tocsin.directory.recipient_import import merging, staging
from tocsin.directory.recipient_import.rows import Person
from tocsin.errors import Problem

pytestmark = pytest.mark.usefixtures("hub")

HEADER = "id,name,category,language,sms,email,voice,areas,lat,lon,groups\n"
ANN = "007,Ann Sample,Public,Tamil,0770000001|0770000002,Ann@example.org,0112000001,"
ANN += "northport|02,6.9,79.9,Staff\n"
STORED_ANN = {
    "name": "Ann Sample",
    "category": "public",
    "language": "ta",
    "sms": "+94770000001|+94770000002",
    "email": "ann@example.org",
    "voice": "+94112000001",
    "areas": "01|02",
    "lat": "6.9",
    "lon": "79.9",
    "groups": "Staff",
}


def row(**values):
    values = {"id": "bo", "sms": "0770000009", "areas": "*"} | values
    return ",".join(values.get(column, "") for column in HEADER.strip().split(",")) + "\n"


def test_every_column_is_stored_in_its_one_form():
    report = enrol(HEADER + ANN)
    assert people() == {"007": STORED_ANN}
    assert (report.added, report.updated, report.remarks) == (1, 0, [])
    assert Entry.objects.filter(action="recipients.imported").count() == 1


def test_a_column_that_is_absent_leaves_stored_values_alone():
    enrol(HEADER + ANN)
    report = enrol("id,language\n007,si")
    assert people() == {"007": STORED_ANN | {"language": "si"}}
    assert (report.added, report.updated) == (0, 1)


def test_a_column_that_is_present_replaces_them_even_when_empty():
    enrol(HEADER + ANN + ANN.replace("007", "other", 1))
    enrol(HEADER + row(id="007", sms="0770000002"))
    assert people() == {"007": {"sms": "+94770000002", "areas": "*"}, "other": STORED_ANN}


def test_an_address_that_stays_keeps_its_row():
    enrol(HEADER + ANN)
    before = list(Address.objects.order_by("pk").values())
    enrol(HEADER + ANN)
    assert list(Address.objects.order_by("pk").values()) == before


def test_one_address_may_be_emptied_but_not_the_last():
    enrol("id,sms,email\nann,0770000001,ann@example.org")
    enrol("id,sms\nann,")
    assert people() == {"ann": {"email": "ann@example.org"}}
    with pytest.raises(BreaksRules, match="no address"):
        enrol("id,email\nann,")


def test_repeats_within_a_list_and_spellings_of_a_group_are_one():
    enrol(HEADER + ANN + row(sms="0770000009|+94770000009", areas="01|Northport", groups="staff|STAFF"))
    assert people()["bo"] == {"sms": "+94770000009", "areas": "01", "groups": "Staff"}
    assert Group.objects.count() == 1


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"id": ""}, "no id"),
        ({"id": "007"}, "already in row 2"),
        ({"id": "1.99E+11"}, "rounded"),
        ({"sms": ""}, "no address"),
        ({"sms": "|"}, "not a phone number"),
        ({"sms": "9.4771E+10"}, "rounded"),
        ({"email": "bo.example.org"}, "not an email address"),
        ({"category": "pubic"}, 'Did you mean "public"'),
        ({"language": "Klingonese!"}, "not a language"),
        ({"areas": "Nortport"}, 'Did you mean "Northport"'),
        ({"areas": "1"}, "leading zero"),
        ({"areas": "Riverside"}, "ZONE:02, ZONE:03"),
        ({"lat": "100", "lon": "7"}, "not between -90 and 90"),
        ({"lat": "7", "lon": "181"}, "not between -180 and 180"),
        ({"lat": "nan", "lon": "80"}, "not in decimal degrees"),
        ({"lat": "7"}, "half a position"),
        ({"lat": "79.9", "lon": "6.9"}, "swapped"),
        ({"lat": "6.9", "lon": "-79.9"}, "6.9, 79.9 is not. South and west need a minus"),
        ({"groups": "Staff; Wardens"}, "Separate several with |"),
        ({"groups": '"Staff, Wardens"'}, "Separate several with |"),
        ({"groups": "#N/A"}, 'groups: "#N/A" is a spreadsheet\'s error'),
        ({"id": "#REF!"}, "spreadsheet's error"),
        ({"lat": "0", "lon": "0"}, "open sea"),
        ({"groups": "a,b"}, "more values than headings"),
    ],
)
def test_a_bad_row_is_named_with_its_cause_and_keeps_the_file_out(values, cause):
    with pytest.raises(BreaksRules) as refusal:
        enrol(HEADER + ANN + row(**values))
    [fault] = refusal.value.faults
    assert fault.startswith("Row 3: ") and cause in fault
    assert people() == {}


def test_a_home_abroad_is_not_taken_for_a_swap():
    assert enrol(HEADER + row(lat="59.9", lon="10.7") + row(id="far", lat="17.2", lon="-88.5")).added == 2


def test_a_home_far_outside_every_area_gets_a_remark():
    report = enrol(HEADER + ANN + row(lat="-6.9", lon="79.9"))
    assert report.remarks == ["Far outside every area: 1 home (bo). Check their lat and lon."]


def test_a_group_that_is_new_beside_others_gets_a_remark_and_a_known_one_may_have_a_comma():
    Group.objects.bulk_create(Group(name=name, folded=name.lower()) for name in ("Staff", "Fire, North"))
    report = enrol(HEADER + row(groups='"staf|Fire, North"'))
    assert report.remarks == ['New to the hub: 1 group (staf). Did you mean "Staff"?']
    assert people()["bo"]["groups"] == "Fire, North|staf"


def test_the_hubs_country_shows_a_swap_before_any_area_is_imported():
    Area.objects.all().delete()
    with pytest.raises(BreaksRules, match="swapped"):
        enrol(HEADER + row(lat="79.9", lon="6.9"))


def test_a_scheme_settles_a_code_that_two_areas_have():
    add_areas(feature("01", "Uplands"), scheme="BASIN")
    with pytest.raises(BreaksRules, match="ZONE:01, BASIN:01"):
        enrol(HEADER + row(areas="01"))
    enrol(HEADER + row(areas="basin:01"))
    assert Recipient.objects.get().areas.get().name == "Uplands"
    assert people()["bo"]["areas"] == "BASIN:01"


def test_skipping_bad_rows_imports_the_rest_and_lists_them():
    report = enrol(HEADER + row(sms="12") + ANN, skip_bad=True)
    assert list(people()) == ["007"]
    assert [line[:6] for line in report.skipped] == ["Row 2:"]


def test_a_dry_run_counts_but_stores_and_logs_nothing():
    entries = Entry.objects.count()
    assert enrol(HEADER + ANN, dry_run=True).added == 1
    assert (people(), Group.objects.count(), Entry.objects.count()) == ({}, 0, entries)


def test_someone_whom_no_area_would_reach_gets_a_remark():
    assert "addressed to them: bo" in enrol(HEADER + row(areas="")).remarks[0]
    assert enrol("id,email,areas\ncy,cy@example.org,*\n").remarks == []
    assert "addressed to them: di." in enrol("id,email\ncy,cy@example.org\ndi,di@example.org\n").remarks[0]


def test_half_of_the_position_columns_is_refused():
    with pytest.raises(Problem, match="both the columns"):
        enrol("id,sms,lat\nbo,0770000009,7")


@pytest.mark.parametrize(
    "content",
    [
        "ID;Mobile;Latitude;Longitude\n12;077 000 0009;6,9;79,9",
        "id,sms,Latitude (decimal degrees),Long (°E)\n12,0770000009,6.9,79.9",
        workbook(People=[["Id", "Phone", "Lat", "Lng"], [12, 770000009, 6.9, 79.9]]),
    ],
    ids=["decimal commas", "units in headings", "numbers in a workbook"],
)
def test_a_spreadsheets_habits_are_understood(content):
    enrol(content)
    assert people() == {"12": {"sms": "+94770000009", "lat": "6.9", "lon": "79.9"}}


def test_an_export_imports_as_the_same_people_and_runs_no_formula():
    names = ["=1+1", "@home", "-dash", "'=kept", "'t Hart", "සමන්"]
    enrol(HEADER + ANN + "".join(row(id=f"+{n}", lat="-6.9", lon="1e-7") for n in range(len(names))))
    for n, name in enumerate(names):
        Recipient.objects.filter(code=f"+{n}").update(name=name)
    export = exported()
    assert "'+0,'=1+1,,,+94770000009,,,*,-6.9,1e-07,\n" in export
    Recipient.objects.all().delete()
    enrol(export)
    assert exported() == export
    assert [person.name for person in Recipient.objects.order_by("code")][:-1] == names


def test_nobody_is_lost_between_chunks_and_the_export_is_ordered(monkeypatch):
    monkeypatch.setattr(staging, "PEOPLE_PER_PIECE", 2)
    monkeypatch.setattr(recipient_export, "_PEOPLE_PER_PAGE", 2)
    enrol(HEADER + "".join(row(id=code) for code in "ebdac"))
    assert people() == {code: {"sms": "+94770000009", "areas": "*"} for code in "abcde"}
    assert list(people()) == list("abcde")


@pytest.mark.django_db(transaction=True)
def test_reading_a_file_needs_no_write_lock():
    with held_open(transaction.atomic()):
        assert enrol(HEADER + ANN, dry_run=True).added == 1


@pytest.mark.django_db(transaction=True)
def test_an_import_that_cannot_be_logged_does_not_happen(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr("tocsin.audit.log.record", lambda *_: 1 / 0)
        enrol(HEADER + ANN)
    assert people() == {}
    assert enrol(HEADER + ANN).added == 1


def test_a_bad_row_late_in_a_long_file_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(staging, "PEOPLE_PER_PIECE", 2)
    with pytest.raises(BreaksRules):
        enrol(HEADER + "".join(row(id=code) for code in "abcde") + row(sms="none"))
    assert people() == {}
    assert not ImportPiece.objects.exists()


def import_cut_short(monkeypatch):
    """Five people are accepted, and the process dies once it has stored two."""
    monkeypatch.setattr(staging, "PEOPLE_PER_PIECE", 2)
    merges = [merging.merge]
    with monkeypatch.context() as patch, pytest.raises(IndexError):
        patch.setattr(merging, "merge", lambda *given: merges.pop()(*given))
        enrol(HEADER + "".join(row(id=code) for code in "abcde"))
    assert Recipient.objects.count() == 2


def test_the_worker_finishes_an_import_that_was_cut_short(monkeypatch, time_machine):
    import_cut_short(monkeypatch)
    time_machine.move_to(timezone.now() + timedelta(seconds=11))
    schedule.chores()["imports"].work()
    assert Recipient.objects.count() == 5
    assert not Import.objects.exists()


def test_an_export_never_shows_part_of_an_import(monkeypatch):
    import_cut_short(monkeypatch)
    assert list(people()) == list("abcde")


def test_a_later_import_has_the_last_word_over_one_that_was_cut_short(monkeypatch):
    import_cut_short(monkeypatch)
    enrol(HEADER + row(id="e", name="Later"))
    assert people()["e"]["name"] == "Later"


def test_rows_that_were_never_accepted_are_dropped_and_not_stored(time_machine):
    staging.Staged(["id", "sms"]).add([Person(code="a", addresses=[("sms", "+94770000001")])])
    time_machine.move_to(timezone.now() + timedelta(hours=2))
    schedule.chores()["imports"].work()
    assert people() == {}
    assert not ImportPiece.objects.exists()


def test_an_id_that_a_spreadsheet_stripped_of_zeros_enrols_nobody_twice(hub):
    enrol("id,name,sms\n007,Ann,0770000001\n008,Bo,0770000002\n009,Cy,0770000003")
    report = enrol("id,name,sms\n7,Anne,770000001\n8,Bo,770000005\n9,Di,770000006", skip_bad=True)
    assert [line.split(". ")[0][-5:] for line in report.skipped] == ['"007"', '"008"']
    assert list(people()) == ["007", "008", "009", "9"]


def test_an_id_that_passed_through_a_column_of_decimals_enrols_nobody_twice(hub):
    enrol("id,sms\n10001,0770000001")
    enrol("id,sms\n10001.0,0770000001\n1.10,0770000002")
    assert list(people()) == ["1.10", "10001"]


def test_an_import_tells_how_far_it_has_come(hub, monkeypatch):
    monkeypatch.setattr(staging, "PEOPLE_PER_PIECE", 2)
    heard = []
    enrol("id,sms\na,0770000001\nb,0770000002\nc,0770000003", progress=lambda *news: heard.append(news))
    assert heard == [("Checking rows", 2, 4), ("Storing recipients", 0, 3), ("Storing recipients", 2, 3)]
