import pytest

from tests.cap.samples import RING, XML, after, alert_of, area_of, codes, having
from tocsin import cap


def circle(text):
    return after("areaDesc", f"<circle>{text}</circle>", having(polygon=None))


@pytest.mark.parametrize(
    "text",
    [
        RING.replace(" ", "; "),
        RING.replace(",", ", "),
        RING.replace(" ", ","),
        f"({RING.replace(' ', '), (')})",
        f"{RING}.",
        f'"{RING},"',
        RING.replace("6.2", "62e-1"),
    ],
)
def test_stray_punctuation_in_a_polygon_is_ignored(text):
    reading = cap.read(having(polygon=text))
    assert (reading.alert, codes(reading.repairs)) == (alert_of(), ["polygon-punctuation"])


def test_an_unclosed_polygon_is_closed_wherever_it_occurs():
    text = RING.rpartition(" ")[0]
    reading = cap.read(after("polygon", f"<polygon>{text}</polygon>", having(polygon=text)))
    assert reading.alert.infos[0].areas[0].polygons == area_of(XML).polygons * 2
    assert codes(reading.repairs) == ["polygon-unclosed"] * 2


@pytest.mark.parametrize(
    "text",
    [
        "80.1 6.0, 80.3 6.0, 80.3 6.2, 80.1 6.0",
        "[[80.1,6.0],[80.3,6.0],[80.3,6.2],[80.1,6.0]]",
        "80.1,6.0,0 80.3,6.0,0 80.3,6.2,0 80.1,6.0,0",
        "6,0,80,1 6,0,80,3 6,2,80,3 6,0,80,1",
        "6.0,80.1 6.0 6.2,80.3 6.0,80.1",
        "nan,nan 1,1 2,1 nan,nan",
        "1e999,0 1,1 2,1 1e999,0",
        "along the coast",
    ],
)
def test_a_polygon_that_needs_a_guess_is_kept_as_text(text):
    reading = cap.read(having(polygon=text))
    assert reading.alert.infos[0].areas[0].polygons == (cap.Unreadable(text),)
    assert codes(reading.findings) == ["polygon-unreadable"]
    assert text.encode() in cap.write(reading.alert)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0,0 1,1 0,1 1,0 0,0", [("warning", "polygon-crossing")]),
        ("-16,179 -16,181 -17,181 -16,179", [("warning", "longitude-past-180")]),
        ("0,170 10,-170 0,-170 10,170 0,170", [("warning", "polygon-crossing")]),
        ("0,170 0,-170 10,-170 10,175 20,175 20,170 0,170", []),
        ("0,179 5,-179 10,179 5,175 0,179", []),
        ("0,0 0,0 0,1 1,1 0,0", []),
        ("0,400 0,1 1,1 0,400", [("error", "longitude-range")]),
        ("100,0 0,1 1,1 100,0", [("error", "latitude-range")]),
        ("0,0 1,1", [("error", "polygon-short")]),
        ("0,0 1,1 1,1 0,0", [("error", "polygon-short")]),
    ],
)
def test_an_odd_outline_stays_as_written(text, expected):
    reading = cap.read(having(polygon=text))
    written = tuple(tuple(map(float, pair.split(","))) for pair in text.split())
    assert reading.alert.infos[0].areas[0].polygons[0].points == written
    assert [(finding.level, finding.code) for finding in reading.findings] == expected


@pytest.mark.parametrize(("text", "swapped"), [("100.5,13.7 5", True), ("100.5,113.7 5", False)])
def test_swapping_is_suggested_only_when_it_would_fit(text, swapped):
    (finding,) = cap.check(circle(text))
    assert (finding.code, "swapped" in finding.message) == ("latitude-range", swapped)


@pytest.mark.parametrize("text", ["6.5, 80 12", "6.5,80,12", "(6.5,80) 12 km"])
def test_stray_punctuation_in_a_circle_is_ignored(text):
    assert area_of(circle(text)).circles == (cap.Circle(cap.Point(6.5, 80), 12),)
    assert codes(cap.check(circle(text))) == ["circle-punctuation"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("6,80 0", "radius-zero"),
        ("6,80 -1", "radius-range"),
        ("6,80 50000", "radius-huge"),
        ("6,80", "circle-unreadable"),
        ("6,80 5 miles", "circle-unreadable"),
    ],
)
def test_an_odd_radius_is_reported(text, code):
    assert codes(cap.check(circle(text))) == [code]


def test_an_alert_as_large_as_real_ones_survives_the_round_trip():
    circles = "".join(f"<circle>6.{n},80 0</circle>" for n in range(300))
    block = XML[XML.index("<info>") : XML.index("</alert>")]
    reading = cap.read(after("polygon", circles, after("info", block * 69)))
    assert (len(reading.alert.infos), len(reading.alert.infos[0].areas[0].circles)) == (70, 300)
    assert reading.findings[-1].message.startswith("280 more")
    assert alert_of(cap.write(reading.alert)) == reading.alert


def test_the_points_that_were_read_behave_as_a_tuple_of_them():
    points = area_of(XML).polygons[0].points
    expected = tuple(cap.Point(*map(float, pair.split(","))) for pair in RING.split())
    assert (points, hash(points), repr(points), len(points)) == (expected, hash(expected), repr(expected), 5)
    assert (points[1].lon, points[-2], points[3:0:-2]) == (80.3, expected[-2], expected[3:0:-2])
    assert cap.Polygon(expected) == cap.Polygon(points) != cap.Polygon(expected[1:])
    with pytest.raises(IndexError):
        points[5]


def test_a_fault_in_an_area_that_is_repeated_is_reported_each_time():
    flawed = "<area><areaDesc>Hill</areaDesc><altitude>9 ft</altitude></area>"
    crossed = "<area><areaDesc>Bay</areaDesc><polygon>0,0 1,1 0,1 1,0 0,0</polygon></area>"
    findings = cap.check(after("area", 2 * (flawed + crossed)))
    assert [(one.code, one.path.split("/")[3]) for one in findings if one.code != "area-words-only"] == [
        *(("schema-number", f"area[{n}]") for n in (2, 4)),
        *(("polygon-crossing", f"area[{n}]") for n in (3, 5)),
    ]
