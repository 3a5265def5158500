import json
import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.cap.oasis import breaks_schema, is_valid
from tests.cap.samples import XML, after, alert_of, codes
from tocsin import cap


def few(items, at_least=0):
    return st.lists(items, min_size=at_least, max_size=at_least + 2).map(tuple)


texts = st.text("aZ9 \t\r\n<>&\"',;=]éසිංத🌊", max_size=8).map(str.strip)
filled = texts.filter(bool)
names = st.text("aZ9@.:/-é", min_size=1, max_size=6)
entries = few(st.text("a@ é,", min_size=1, max_size=5))
links = st.sampled_from(["", "https://example.org/a?b=c&d=%20#e", "https://example.org/සුනාමි"])
zones = st.integers(-14 * 60, 14 * 60).map(lambda minutes: timezone(timedelta(minutes=minutes)))
times = st.datetimes(timezones=zones).map(lambda time: time.replace(microsecond=0))
feet = st.none() | st.decimals(-(10**6), 10**6, places=3)
pairs = few(st.builds(cap.NamedValue, texts, texts))
points = st.builds(cap.Point, st.floats(-200, 200), st.floats(-400, 400))
unreadable = st.just(cap.Unreadable("near<here>"))
areas = st.builds(
    cap.Area,
    description=texts,
    polygons=few(few(points, 3).map(lambda ring: cap.Polygon((*ring, ring[0]))) | unreadable),
    circles=few(st.builds(cap.Circle, points, st.floats(0, 1e17)) | unreadable),
    geocodes=pairs,
    altitude_feet=feet,
    ceiling_feet=feet,
)
resources = st.builds(
    cap.Resource,
    **dict.fromkeys(["description", "mime_type", "deref_uri", "digest"], texts),
    size=st.none() | st.integers(0, 10**12),
    uri=links,
)
infos = st.builds(
    cap.Info,
    **dict.fromkeys(["event", "audience", "sender_name", "headline", "description"], texts),
    **dict.fromkeys(["effective", "onset", "expires"], st.none() | times),
    instruction=texts,
    contact=texts,
    language=st.sampled_from(["en-US", "si", "zh-Hant-TW"]),
    categories=few(st.sampled_from(cap.Category), 1),
    response_types=few(st.sampled_from(cap.ResponseType)),
    event_codes=pairs,
    web=links,
    parameters=pairs,
    resources=few(resources),
    areas=few(areas),
)
alerts = st.builds(
    cap.Alert,
    **dict.fromkeys(["identifier", "sender", "source", "restriction", "note"], texts),
    sent=times,
    addresses=entries,
    codes=few(filled),
    references=few(st.builds(cap.Reference, names, names, times) | unreadable),
    incidents=entries,
    infos=few(infos),
)


def with_info(**changes):
    alert = alert_of()
    return replace(alert, infos=(replace(alert.infos[0], **changes),))


@given(alerts)
def test_what_is_written_reads_back_the_same(alert):
    assert cap.read(cap.write(alert)).alert == alert
    assert cap.from_json(cap.to_json(alert)) == alert
    assert cap.to_json(cap.read(cap.write(alert)).alert) == cap.to_json(alert)


@pytest.mark.parametrize("version", ["1.1", "1.2"])
@given(alert=alerts)
def test_what_is_written_is_valid_by_the_oasis_schema(version, alert):
    responses = {response for info in alert.infos for response in info.response_types}
    if version == "1.1" and responses & {"Avoid", "AllClear"}:
        with pytest.raises(cap.CapError, match=r"CAP 1\.1 has no"):
            cap.write(alert, version)
    else:
        assert is_valid(cap.write(alert, version), version)
        assert cap.read(cap.write(alert, version)).alert == alert


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"a1/:?#[]@%é <.+\u00a0", "//", "http://", "%41"]), max_size=8).map("".join))
def test_links_are_judged_as_the_schema_judges_them(link):
    xml = after("headline", f"<web>{escape(link)}</web>")
    assert breaks_schema(cap.check(xml)) == (not is_valid(xml))
    assert is_valid(cap.write(alert_of(xml)))


@settings(max_examples=300)
@given(st.integers(0, len(XML)), st.integers(0, 12), st.binary(max_size=6))
def test_damaged_bytes_raise_nothing(start, length, junk):
    xml = XML.encode()
    damaged = xml[:start] + junk + xml[start + length :]
    assert all(finding.path.startswith("/") for finding in cap.check(damaged))
    assert cap.verify(damaged).problem


def test_utc_is_written_with_a_minus_and_to_the_second():
    alert = replace(alert_of(), sent=datetime(2024, 3, 5, 4, 30, 0, 999, tzinfo=UTC))
    assert b"<sent>2024-03-05T04:30:00-00:00</sent>" in cap.write(alert)
    assert cap.from_json(cap.to_json(alert)) == alert


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"categories": ()}, "schema-missing"),
        ({"severity": "Awful"}, "schema-value"),
        ({"headline": "a\x00"}, "schema-text"),
        ({"language": "en_GB"}, "schema-language"),
        ({"web": "100%"}, "schema-uri"),
        ({"areas": (cap.Area(description="", altitude_feet=Decimal("NaN")),)}, "schema-number"),
    ],
)
def test_what_the_schema_cannot_hold_is_not_written(changes, code):
    with pytest.raises(cap.CapError) as raised:
        cap.write(with_info(**changes))
    assert codes(raised.value.findings) == [code]


def test_an_unfinished_draft_survives_json():
    draft = with_info(categories=(), language="", web="100%", headline=" a\x00 ")
    assert cap.from_json(cap.to_json(draft)) == draft


def test_json_uses_the_names_of_cap():
    data = json.loads(cap.to_json(alert_of(after("polygon", "<circle>6,80 5</circle>"))))
    assert list(data) == ["identifier", "sender", "sent", "status", "msgType", "scope", "info"]
    (area,) = data["info"][0]["area"]
    assert (area["areaDesc"], area["polygon"][0][1]) == ("Galle", [6.0, 80.3])
    assert area["circle"] == [{"lat": 6.0, "lon": 80.0, "radius": 5.0}]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("{", "", "The JSON is broken"),
        ('"headline"', '"headlines"', 'Did you mean "headline"?'),
        ('"scope":"Public",', "", '"scope" is missing'),
        ('"Extreme"', '"Awful"', "/alert/info[1]/severity"),
        ('"Galle"', "7", "/alert/info[1]/area[1]/areaDesc"),
        ("[6.0,80.3]", "[6.0]", "/alert/info[1]/area[1]/polygon"),
    ],
)
def test_json_of_another_shape_is_refused_with_its_place(old, new, words):
    with pytest.raises(cap.CapError, match=re.escape(words)):
        cap.from_json(cap.to_json(alert_of()).replace(old, new, 1))
