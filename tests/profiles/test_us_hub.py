import gzip

import pytest
from shapely import box

from tests.profiles.united_states import (
    IN_AITKIN,
    IN_CARLTON,
    IN_WISCONSIN,
    area,
    move_in,
    now,
    polygon,
    ring,
    same,
)
from tests.support import needs
from tests.support.world import codes
from tocsin import cap
from tocsin.alerts.models import Alert
from tocsin.directory import delegation, towers
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Agency, Tower
from tocsin.errors import Problem

OPENCELLID = b"LTE,310,410,1,77,,-93.5,46.5,2500,9,1,1459692000,1459692000,0\n"


@pytest.fixture
def hub(world):
    return move_in(world)


def warned(hub, where, people):
    alert = hub.issue(now(where=where))
    return alert, [bool(person.texts) for person in people]


def three(hub):
    return [hub.person(**home) for home in (IN_AITKIN, IN_CARLTON, IN_WISCONSIN)]


def taken(hub, agency, **changes):
    reply = hub.post(now(**changes), agency)
    assert reply.status_code in (201, 403), reply.json()
    return reply.status_code == 201


def test_the_county_and_the_state_each_have_their_own_event_codes(hub):
    every = ["CDW", "EVI", "SPW", "CEM", "RWT", "NUW", "CAE", "RMT", "TOR"]
    assert [code for code in every if taken(hub, "county", code=code)] == every[:5]
    assert [code for code in every if taken(hub, "state", code=code)] == every[5:8]


def test_a_permitted_name_does_not_vouch_for_a_barred_code(hub):
    hub.agency("named", events=["Civil Emergency Message", "Tsunami"])
    name, own_type = (
        {"event": "Civil Emergency Message"},
        cap.NamedValue("tocsin:messageType", "shelter.warning"),
    )
    assert taken(hub, "named", code="CEM")
    assert taken(hub, "named", code="TSW")
    assert not taken(hub, "named", code="NUW", **name)
    assert not taken(hub, "county", code="NUW", **name)
    assert not taken(hub, "county", event_codes=(own_type, cap.NamedValue("same", " nuw")))
    assert not taken(
        hub, "county", event_codes=(cap.NamedValue("SAME", "CEM"), cap.NamedValue("SAME", "NUW"))
    )
    assert not taken(hub, "county", spanish={"event_codes": (cap.NamedValue("SAME", "NUW"),)})


def test_a_block_with_no_code_goes_by_the_code_of_its_name(hub):
    assert taken(hub, "county", code="", event="Civil Danger Warning")
    assert not taken(hub, "county", code="", event="Nuclear Power Plant Warning")
    assert not taken(hub, "county", code="")


def test_an_area_with_a_shape_is_that_shape_alone(hub):
    people = [hub.person(**IN_AITKIN), hub.person(lat=46.9, lon=-93.9)]
    assert warned(hub, area("027001", polygons=[ring(4)]), people)[1] == [True, False]


def test_a_broken_shape_is_held_and_never_becomes_its_county(hub):
    broken = polygon((100, -93), (46, -93), (46, -94), (100, -93))
    alert, reached = warned(hub, area("027001", polygons=[broken]), three(hub))
    assert (alert["state"], any(reached), bool(hub.officer.texts)) == ("held", False, True)


@pytest.mark.parametrize(
    ("code", "reached"),
    [("027001", [True, False, False]), ("027000", [True, True, False]), ("000000", [True, True, True])],
)
def test_a_state_or_the_nation_is_its_imported_counties(hub, code, reached):
    alert, found = warned(hub, area(code), three(hub))
    assert (found, codes(alert) & {"geocode-unknown", "geocode-widened"}) == (reached, set())


def test_a_state_with_no_counties_here_is_held(hub):
    alert, reached = warned(hub, area("019000"), three(hub))
    assert (alert["state"], any(reached)) == ("held", False)


@pytest.mark.parametrize(
    ("code", "reached"), [("727001", [True, False, False]), ("227000", [True, True, False])]
)
def test_a_part_warns_the_whole_and_says_so(hub, code, reached):
    alert, found = warned(hub, area(code), three(hub))
    assert (found, "geocode-widened" in codes(alert)) == (reached, True)


def test_an_imported_part_warns_only_itself(hub):
    hub.place("727001", "Southwest Aitkin", box(-94, 46, -93.7, 46.3), parent="027001", scheme="SAME")
    alert, reached = warned(hub, area("727001"), [hub.person(lat=46.1, lon=-93.9), hub.person(**IN_AITKIN)])
    assert (reached, "geocode-widened" in codes(alert)) == ([True, False], False)


def test_location_codes_stay_within_the_agencys_ground_even_beside_a_shape(hub):
    def permitted(agency, code, **shapes):
        places = ["027001", "727001", "027017", "727017", "027000", "055031", "000000"]
        return [place for place in places if taken(hub, agency, code=code, where=area(place, **shapes))]

    assert (
        permitted("county", "SPW") == permitted("county", "SPW", polygons=[ring(4)]) == ["027001", "727001"]
    )
    assert permitted("state", "NUW") == ["027001", "727001", "027017", "727017", "027000"]


def test_holding_every_imported_county_is_not_holding_the_state(hub):
    hub.agency("both", areas=["027001", "027017"])
    assert not taken(hub, "both", where=area("027000"))


def test_a_weekly_test_reaches_systems_and_exercise_participants_but_not_the_public(hub):
    resident, warden = hub.person(**IN_AITKIN), hub.person(**IN_AITKIN, category="warden")
    hub.issue(now(code="RWT"))
    assert (len(resident.texts), len(warden.texts), len(hub.webhook.taken)) == (0, 1, 1)


@pytest.mark.parametrize("code", ["RWT", "DMO", "RMT", "NPT", "SPW"])
def test_a_test_that_is_actual_says_so_wherever_people_read_it(hub, code):
    resident, warden = hub.person(**IN_AITKIN), hub.person(**IN_AITKIN, category="warden", language="es")
    page = Alert.objects.get(pk=hub.issue(now(code=code))["id"]).page_path
    marked = [
        warden.texts[0].startswith("TEST / PRUEBA: Peligro"),
        "<title>TEST: Chlorine leak" in hub.feed(),
        "TEST: Chlorine leak" in hub.client.get("/").text,
        "This is only a test." in hub.client.get(page).text,
        "This is only a test." in hub.client.get(warden.link).text,
    ]
    assert marked == [code != "SPW"] * 5
    assert [text[:4] for text in resident.texts] == {"RWT": [], "DMO": [], "SPW": ["Chlo"]}.get(
        code, ["TEST"]
    )


def test_a_test_block_does_not_keep_a_real_warning_from_the_public(hub):
    resident = hub.person(**IN_AITKIN)
    hub.issue(now(code="RWT", spanish={"event_codes": ()}))
    assert resident.texts == []
    hub.issue(now(code="SPW", spanish={"event_codes": same("RWT")}))
    assert [text[:13] for text in resident.texts] == ["Chlorine leak"]


def test_the_state_gives_a_county_its_ground_and_a_station_id_of_eight_characters(hub):
    admin = hub.user("root", "administrator", agency="state")
    new = {"code": "carlton", "name": "Carlton", "areas": ["027017"]}
    with pytest.raises(BreaksRules, match=r"station.*9 characters"):
        delegation.save(admin, None, new | {"station": "CARL PSAP"})
    delegation.save(admin, None, new | {"station": "CARL-SO"})
    assert Agency.objects.get(code="carlton").station == "CARL/SO"


def listed(content, **options):
    towers.import_towers(content, actor="test", **options)
    return list(Tower.objects.order_by("lat").values_list("lat", "lon", "range_km"))


def test_towers_are_read_as_opencellid_and_spreadsheets_save_them(hub):
    for content in (
        OPENCELLID,
        gzip.compress(OPENCELLID),
        OPENCELLID + OPENCELLID.replace(b"2500", b"800"),
        "Our towers\nLatitude;Longitude;Range\n46,5;-93,5;2 500,0\n".encode("utf-16"),
    ):
        assert listed(content) == [(46.5, -93.5, 2.5)]


def test_ranges_that_seem_to_be_kilometres_get_a_remark(hub):
    report = towers.import_towers(b"lat,lon,range\n46.5,-93.5,12\n46.6,-93.5,1.5", actor="test")
    assert report.remarks == ["No range is over 12 m. If they are kilometres, give them in metres."]


def test_the_real_opencellid_sample_is_read(hub):
    assert len(listed(needs.shared("data/geo/opencellid_sample.csv").read_bytes())) == 715  # Of 999 cells.


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("-93.5,46.5,900", "Row 3: .* swapped"),
        ("46.6,-93.5,", "Row 3: It has no range"),
        ("46.6,,900", "Row 3: It has no lon"),
        ('46.6,-93.5,"1,500"', "plain metres"),
        ("46.6,-93.5,-4", "plain metres"),
    ],
)
def test_a_bad_row_keeps_the_old_tower_list_unless_it_is_skipped(hub, rows, cause):
    listed(OPENCELLID)
    content = f"lat,lon,range\n46.1,-93.1,1000\n{rows}\n".encode()
    with pytest.raises(BreaksRules, match=cause):
        listed(content)
    assert Tower.objects.get().lat == 46.5
    assert listed(content, skip_bad=True) == [(46.1, -93.1, 1)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"lat,lon,range\n", "no towers"),
        (b"lat,range\n1,2\n", '"lon"'),
        (gzip.compress(OPENCELLID)[:-9], "cut short"),
    ],
    ids=["empty", "no longitude", "damaged"],
)
def test_a_file_with_no_usable_towers_is_refused(hub, content, cause):
    with pytest.raises(Problem, match=cause):
        listed(content)


def test_a_towers_range_is_believed_only_so_far(hub):
    listed(b"lat,lon,range\n46.5,-92.9,900000\n46.5,-90,900000\n")
    assert towers.near(box(-94, 46, -93, 47), 35).tolist() == [[-92.9, 46.5, 35]]
