"""What Indian senders write, read under the profile `in`."""

import json
import re

import pytest

from tests.cap import oasis
from tests.cap.samples import NAMESPACE, XML, after, codes, having
from tests.support.command import tocsin
from tests.support.needs import shared
from tocsin import cap, profiles

INDIA = profiles.load("in")
PATNA = "data/alerts/gourav180731+TURANT/imd-patna-2025-09-02.xml"
HIGH_WAVE = """<alert>
  <identifier>WAVES-1</identifier>
  <hwa>High Wave Alert Issued</hwa>
  <info id="K1">
    <area><areaDesc>Kollam</areaDesc></area>
    <category>Met</category><certainty>likely</certainty><event>Avoid</event>
    <expires>04-07-2021 22:00</expires>
    <headline>Big waves off Kollam</headline>
    <message>Up to three metres.</message>
    <advice>Keep boats ashore.</advice>
    <msgType>High Wave Alert</msgType>
    <resource><mimeType>image/gif</mimeType><resourceDesc>Chart</resourceDesc><image>a.gif</image></resource>
    <severity>Moderate</severity><urgency>Immediate</urgency>
  </info>
  <scope>Public</scope><sender>INCOIS</sender><sent>02-07-2021 09:30</sent><status>Actual</status>
</alert>"""


def block(xml):
    return INDIA.read(xml).alert.infos[0]


def cause(xml):
    with pytest.raises(cap.CapError) as raised:
        INDIA.read(xml)
    return raised.value.findings[0]


@pytest.mark.parametrize(
    ("code", "tag"),
    [("TN", "ta"), ("SI", "sd"), ("KA", "ks"), ("TL", "te"), ("KO", "kok"), ("MN", "mni"), ("od", "or")],
)
def test_languages_are_read_by_the_table_and_written_as_bcp_47(code, tag):
    assert f"<language>{tag}</language>".encode() in cap.write(INDIA.read(having(language=code)).alert)


def test_all_23_languages_go_to_their_code_and_back_and_are_allowed():
    tags = set(INDIA.language_codes.values())
    assert len(tags) == 23
    for tag in tags:
        alert = INDIA.read(having(language=INDIA.own_code_for(tag))).alert
        assert alert.infos[0].language == tag
        assert "in-language" not in codes(profiles.check(INDIA, alert))


def test_a_neighbours_sinhala_is_not_taken_for_sindhi():
    assert block(having(language="si")).language == "si"


@pytest.mark.parametrize(
    ("word", "severity", "colour"),
    [
        ("WARNING", "Extreme", "Red"),
        ("ALERT", "Severe", "Orange"),
        ("Watch", "Moderate", "Yellow"),
        ("NO WARNING", "Minor", "Green"),
        ("Above normal", "Unknown", "Unknown"),
    ],
)
def test_the_colour_category_may_stand_in_severity(word, severity, colour):
    info = block(having(severity=word))
    assert (info.severity, INDIA.level_of(info).name) == (severity, colour)


@pytest.mark.parametrize("word", ["Very Likely", "Most Likely"])
def test_a_probability_in_certainty_is_kept_as_a_parameter(word):
    info = block(having(certainty=word))
    assert (info.certainty, info.parameters) == ("Likely", (("probability", word),))


@pytest.mark.parametrize(
    ("element", "word", "meant"),
    [
        *(("status", w, m) for w, m in [("ACT", "Actual"), ("EXE", "Exercise"), ("TST", "Test")]),
        *(("status", w, m) for w, m in [("SYS", "System"), ("DFT", "Draft")]),
        *(
            ("msgType", w, m)
            for w, m in [("ACKNOWLEDGE", "Ack"), ("Advisory", "Alert"), ("CANCEL", "Cancel")]
        ),
    ],
)
def test_the_data_dictionarys_own_words_are_read(element, word, meant):
    assert INDIA.read(having(**{element: word})).alert == cap.read(having(**{element: meant})).alert


@pytest.mark.parametrize(
    ("xml", "code"),
    [
        (XML.replace(NAMESPACE, NAMESPACE.replace(":", ": ")), "schema-namespace"),
        (XML.replace(f' xmlns="{NAMESPACE}"', ""), "schema-namespace"),
        (having(sent="20240305-100000.250"), "schema-time"),
        (having(sent="05-03-2024 10:00"), "schema-time"),
        (having(certainty="observed"), "schema-value"),
        (after("scope", "<restriction>0</restriction>"), "placeholder"),
        (after("certainty", "<audience>0</audience>"), "placeholder"),
        (after("polygon", "<altitude></altitude>"), "schema-empty"),
        (after("headline", "</info>"), "xml-tag"),
        (XML.replace("</headline>", "</b></headline>"), "xml-tag"),
    ],
)
def test_a_fault_whose_meaning_is_certain_is_repaired_and_reported(xml, code):
    reading = INDIA.read(xml)
    assert reading.alert == cap.read(XML).alert
    assert set(codes(reading.repairs)) == {code}


def test_a_resource_may_have_a_content_type_and_a_wrapped_link():
    parts = "<resourceDesc>Map</resourceDesc><contentType>image/png</contentType><uri>http://a.example/m\nap</uri>"
    (resource,) = block(after("headline", f"<resource>{parts}</resource>")).resources
    assert (resource.mime_type, resource.uri) == ("image/png", "http://a.example/map")


def test_a_missing_time_is_not_taken_from_the_identifier():
    refusal = cause(having(sent=None, identifier="CWC-DELH-20240305-100000.250"))
    assert (refusal.code, refusal.message) == ("schema-missing", "<alert> has no <sent>. Add one.")


def test_the_high_wave_layout_becomes_cap():
    alert = INDIA.read(HIGH_WAVE).alert
    (info,) = alert.infos
    assert (alert.msg_type, alert.sent.isoformat()) == ("Alert", "2021-07-02T09:30:00+05:30")
    assert (info.event, info.response_types) == ("High Wave Alert", ("Avoid",))
    assert (info.description, info.instruction) == ("Up to three metres.", "Keep boats ashore.")
    assert INDIA.hazard_of(info).code == "high_wave"
    assert cap.read(cap.write(alert)).alert == alert


def test_a_high_wave_bulletin_that_does_not_say_it_is_issued_is_refused():
    assert "Withdrawn" in cause(HIGH_WAVE.replace("Issued", "Withdrawn")).message


def test_the_default_profile_guesses_none_of_this():
    with pytest.raises(cap.CapError):
        profiles.load().read(HIGH_WAVE)


def annexure_ii():
    """The five samples, less the fences and escapes that the text of the document adds."""
    text = shared("sources/001_581dc9f2a0c6fd75.txt").read_text("utf-8").partition("## Annexure II")[2]
    return re.findall(r"<alert\b.*?</alert>", re.sub(r"```|\*\*|\\+(?=_)", "", text), re.DOTALL)


def test_every_sample_of_annexure_ii_has_its_verdict():
    attack, flood, earthquake, tsunami, waves = annexure_ii()
    assert "no <sent>" in cause(flood).message
    dated = flood.replace("<status>", "<sent>20180520-203050</sent><status>")
    for xml, events, repairs in [
        (attack, ["Terrorist attack"], {"schema-namespace", "schema-time"}),
        (dated, ["Flood"], {"schema-namespace", "xml-tag", "placeholder", "schema-empty"}),
        (earthquake, ["Earthquake information"], {"xml-tag", "uri-wrapped", "schema-value"}),
        (tsunami, [f"Tsunami {k} Advisory" for k in ("Warning", "Alert", "Watch")], {"schema-name"}),
        (waves, ["High Wave Alert"], {"schema-name", "schema-order", "schema-time", "schema-unknown"}),
    ]:
        reading = INDIA.read(xml)
        assert [info.event for info in reading.alert.infos] == events
        assert all(info.areas for info in reading.alert.infos)
        assert repairs <= set(codes(reading.repairs))
        assert oasis.is_valid(cap.write(reading.alert))


def test_the_commands_read_the_real_patna_export(tmp_path):
    converted = tocsin("cap", "convert", shared(PATNA), "--to", "1.2", "--profile", "in", home=tmp_path)
    assert oasis.is_valid(converted.stdout)
    (info,) = cap.read(converted.stdout).alert.infos
    assert (info.language, info.severity, len(info.areas[0].polygons)) == ("hi", "Severe", 10)
    assert info.expires.isoformat() == "2025-09-02T23:39:00+05:30"
    assert '"ALERT" was read as Severe' in converted.stderr
    checked = tocsin("cap", "check", shared(PATNA), "--json", "--profile", "in", home=tmp_path)
    assert checked.returncode == 1
    assert {"language-code", "in-sms"} <= {one["code"] for one in json.loads(checked.stdout)["findings"]}
