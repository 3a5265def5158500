import json
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.support.needs import shared
from tocsin import profiles
from tocsin.errors import Problem
from tocsin.forecasts import reading
from tocsin.forecasts.points import Measures

TIME = "2030-01-31T18:30+05:30"
POINT = {"type": "Point", "coordinates": [80, 6.5]}
MOMENT = datetime(2030, 1, 31, 13, tzinfo=UTC)


def read(content, hazard="tsunami", **stated):
    values = reading.Values(Measures.of(profiles.load().hazards[hazard]), **stated)
    return reading.read(content.encode() if isinstance(content, str) else content, values)


def features(*members):
    listed = [{"type": "Feature", "geometry": g, "properties": p} for g, p in members]
    return json.dumps({"type": "FeatureCollection", "features": listed})


@pytest.mark.parametrize(
    ("content", "stated"),
    [
        (f"lat,lon,arrivalTime,waveHeight (m)\n6.5,80,{TIME},2.5", {}),
        (f"Run 7\n\nLongitude;Latitude;ETA;EWH [cm]\n80;6,5;{TIME};250", {"unit": "ft"}),
        (f"y\tx\ttime\theight\n6.5\t80\t{TIME}\t2,5 m".encode("utf-16"), {}),
        (f"place,lat,lon,eta,height\nBahía,6.5,80,{TIME},8.2".encode("cp1252"), {"unit": "ft"}),
        ("lat,lon,eta_utc,ssh_m\n6.5,80,2030-01-31 13:00,2.5", {"zone": ZoneInfo("Asia/Colombo")}),
        ("lat,lon,eta,ssh_m\n6.5,80,31/01/2030 18:30,2.5", {"zone": ZoneInfo("Asia/Colombo")}),
        (features(({"type": "Point", "coordinates": [80, 6.5, 0]}, {"ETA": TIME, "height_m": 2.5})), {}),
        (json.dumps(json.loads(features((POINT, {"ETA": TIME, "height_m": 2.5})))["features"]), {}),
    ],
)
def test_the_usual_forms_of_a_point_read_alike(content, stated):
    assert [point[1:] for point in read(content, **stated).points] == [(6.5, 80, MOMENT, 2.5)]


@pytest.mark.parametrize(
    ("hazard", "heading", "value", "expected"),
    [
        ("cyclone", "wind_kt", 100, 185.2),
        ("cyclone", "wind (m/s)", 10, 36),
        ("heat", "heat index °F", 104, 40),
    ],
)
def test_a_stated_unit_is_converted_to_the_hazards(hazard, heading, value, expected):
    assert read(f"lat,lon,time,{heading}\n6,80,{TIME},{value}", hazard).points[0].magnitude == expected


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"6,80,{TIME},2", "has no unit"),
        (f"6,80,{TIME},2 kg", "is not in m, cm"),
        (f"6,80,{TIME},NaN", "is not a number"),
        (f"6,80,{TIME},-999 m", "too low"),
        (f'6,80,{TIME},"1,500 mm"', "two ways"),
        (f"6,80,{TIME},2,5 m", "more values than headings"),
        ("6,80,2030-01-31 18:30,2 m", "Choose the time zone"),
        ("6,80,01/02/2030 18:30Z,2 m", "day or the month first"),
        ("6,80,0001-01-01T00:00Z,2 m", "no forecast speaks of"),
        ("6,80,1970-01-01T00:00Z,2 m", "no forecast speaks of"),
        (f"120,14,{TIME},2 m", "may be swapped"),
        (f"6 km,80,{TIME},2 m", "decimal degrees"),
        (f"6,,{TIME},2 m", "no longitude"),
        ("6,80,,", "neither"),
    ],
)
def test_a_bad_row_is_named_by_number_and_nothing_is_guessed(row, cause):
    found = read(f"A title\nlat,lon,eta,height\n6,80,{TIME},1 m\n{row}\n7,80,{TIME},1 m")
    assert [point.label for point in found.points] == ["Row 3", "Row 5"]
    (fault,) = found.faults
    assert fault.startswith("Row 4: ")
    assert cause in fault


def test_a_bad_feature_is_named_by_number():
    values = {"eta": TIME, "height_m": 1}
    found = read(features(({"type": "Point", "coordinates": [200, 6]}, values), (None, values)))
    assert found.points[0].lon == -160
    assert found.faults == ["Feature 2: Its geometry is not a Point."]


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("lat,lon,eta,magnitude", "waveHeight"),
        ("lat,eta,ssh", "lon"),
        ("lat,lon,eta,ssh,ewh_m", "More than one"),
    ],
)
def test_a_missing_or_doubled_column_is_refused(heading, cause):
    with pytest.raises(Problem, match=cause):
        read(f"{heading}\n1,2,3")


def test_a_real_bulletin_of_the_first_layout_gives_positions_in_its_values():
    found = read(shared("data/alerts/google+cap-library/wcatwc-warning.xml").read_bytes())
    assert (len(found.points), found.faults) == (28, [])
    assert [point[1:] for point in found.points if "Neah Bay" in point.label] == [
        (48.4, -124.6, None, 1),
        (48.4, -124.6, datetime(2012, 10, 28, 6, 18, tzinfo=UTC), None),
    ]


def test_real_bulletins_of_the_second_layout_give_positions_in_their_areas():
    files = sorted(shared("data/alerts/dec112+cap-ts").glob("PAAQCAP_BC_*.xml"))
    readings = [read(file.read_bytes()) for file in files]
    assert [found.faults for found in readings] == [[]] * 13
    assert [point[1:] for point in readings[6].points if "Langara" in point.label] == [
        (54.266701, -133.066696, datetime(2012, 10, 28, 4, 16, tzinfo=UTC), None),
        (54.266701, -133.066696, None, 0.1),
    ]


@pytest.mark.parametrize("total", ["Total,13.5,160.2,,5", "Mean,6.75,80.1,,2.5", ",13.5,160.2,,5"])
def test_a_row_that_sums_up_the_others_is_no_point(total):
    found = read(f"place,lat,lon,eta,ssh_m\nA,6.5,80,{TIME},2\nB,7,80.2,{TIME},3\n{total}")
    assert ([point.lat for point in found.points], found.faults) == ([6.5, 7], [])
    assert found.remarks == ["Row 4 sums up the others, and was passed over."]


def test_a_row_with_decimal_commas_in_its_position_has_one_in_its_value():
    found = read(f"lat;lon;time;height m\n6,05;80,2;{TIME};4,631\n6.05;80.2;{TIME};4,631")
    assert [point.magnitude for point in found.points] == [4.63]
    assert "two ways" in found.faults[0]


@pytest.mark.parametrize("day", ["1 Sep 2030", "01-SEP-2030", "September 1, 2030", "Sept. 1 2030"])
def test_a_month_may_be_named(day):
    (point,) = read(f'lat,lon,time,height m\n6,80,"{day} 6:05 PM UTC",2').points
    assert point.time.isoformat() == "2030-09-01T18:05:00+00:00"
