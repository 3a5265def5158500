from decimal import Decimal

import pytest

from tests.cap.samples import XML, after, alert_of, area_of, codes, having, in_version, info_of, refusal
from tocsin import cap

INFO = "/alert/info[1]"


@pytest.mark.parametrize(
    ("xml", "code", "path"),
    [
        (after("info", "<scope>Public</scope>", having(scope=None)), "schema-order", "/alert/scope"),
        (having(status="ACTUAL"), "schema-value", "/alert/status"),
        (having(severity="\n Extreme "), "schema-value", f"{INFO}/severity"),
        (having(category="Geophysical"), "schema-value", f"{INFO}/category[1]"),
        (after("category", "<category>Wave</category>"), "schema-value", f"{INFO}/category[2]"),
        (XML.replace("msgType", "msg_type"), "schema-name", "/alert/msg_type"),
        (XML.replace("expires", "Expire"), "schema-name", f"{INFO}/Expire"),
        (after("event", "<responseType/>"), "schema-empty", f"{INFO}/responseType[1]"),
        (after("certainty", "<onset> </onset>"), "schema-empty", f"{INFO}/onset"),
        (after("headline", "<parameter/>"), "schema-empty", f"{INFO}/parameter[1]"),
        (after("polygon", "<circle/>"), "empty-element", f"{INFO}/area[1]/circle[1]"),
        (having(headline="Évacuez <b>la</b> côte"), "schema-markup", f"{INFO}/headline"),
        (XML.replace("<event>", '<event id="1">'), "schema-attribute", f"{INFO}/event"),
        (after("event", "**"), "schema-text", INFO),
        (after("event", "<colour>red</colour>"), "schema-unknown", f"{INFO}/colour"),
        (after("scope", '<scope xmlns="urn:other">Private</scope>'), "schema-unknown", "/alert/scope"),
        (after("scope", "<scope>Public</scope>"), "schema-repeated", "/alert/scope[2]"),
        (after("headline", "<web>http://host:port/</web>"), "schema-uri", f"{INFO}/web"),
        (after("polygon", "<altitude>30 m</altitude>"), "schema-number", f"{INFO}/area[1]/altitude"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_what_has_one_meaning_is_repaired_and_reported(xml, code, path):
    reading = cap.read(xml)
    assert reading.alert == alert_of()
    assert [(finding.code, finding.path) for finding in reading.repairs] == [(code, path)]
    assert reading.findings == reading.repairs


@pytest.mark.parametrize(
    ("xml", "code"),
    [
        (having(scope=None), "schema-missing"),
        (having(scope=""), "schema-empty"),
        (having(scope="Publik"), "schema-value"),
        (having(status=None), "schema-missing"),
        (having(status="Real"), "schema-value"),
        (having(severity="High"), "schema-value"),
        (having(category="Wave"), "schema-missing"),
        (having(sent=""), "schema-empty"),
        (after("scope", "<scope>Private</scope>"), "schema-repeated"),
        (after("expires", "<expires>2030-01-01T00:00:00+05:30</expires>"), "schema-repeated"),
        (in_version("1.0", having(scope=None)), "missing"),
    ],
    ids=range(11),
)
def test_what_needs_a_guess_is_refused(xml, code):
    assert refusal(xml).code == code


def test_a_refusal_lists_every_fault_with_its_causes_first():
    findings = cap.check(having(status="actual", scope="Publik", urgency=None))
    assert [finding.path for finding in findings] == ["/alert/scope", INFO, "/alert/status"]
    assert "Public, Restricted or Private" in findings[0].message


@pytest.mark.parametrize(
    ("addition", "advice"),
    [("<headlne/>", 'Did you mean "headline"?'), ("<polygon/>", "Move it into <area>.")],
)
def test_an_unknown_element_gets_advice(addition, advice):
    assert cap.check(after("event", addition))[0].message.endswith(advice)


def test_an_empty_scale_is_unknown():
    assert info_of(having(urgency="")).urgency is cap.Urgency.UNKNOWN


def test_markup_leaves_its_words_line_breaks_and_links():
    markup = '<p>Go inland.</p><p>Stay<br/>there. <a href="https://example.org/">Map</a></p>'
    assert info_of(having(headline=markup)).headline == "Go inland.\nStay\nthere. Map (https://example.org/)"


def test_text_keeps_its_inner_whitespace():
    assert info_of(having(headline="\n  a  b\n\tc&#13;\nd ")).headline == "a  b\n\tc\r\nd"


def test_prose_given_twice_is_joined():
    assert info_of(after("headline", "<headline>Now</headline>")).headline == "Évacuez la côte\nNow"


@pytest.mark.parametrize(
    ("text", "tag"), [("pt_BR", "pt-BR"), ("", "en-US"), ("සිංහල", "si"), ("Tamil", "ta"), ("අපේ", "und")]
)
def test_a_language_is_mended_but_not_invented(text, tag):
    assert info_of(having(language=text)).language == tag


def test_a_link_with_stray_characters_is_escaped():
    xml = after("headline", "<web>https://example.org/?a[]=100%</web>")
    assert info_of(xml).web == "https://example.org/?a%5B%5D=100%25"


def test_lists_honour_quotes():
    xml = after("scope", '<addresses>police "harbour master"\n  navy</addresses>')
    assert alert_of(xml).addresses == ("police", "harbour master", "navy")


@pytest.mark.parametrize(
    "pair", ["LK=31", "<key>LK</key><value>31</value>", "<value>31</value><name>LK</name>"]
)
def test_a_geocode_in_another_form_is_read(pair):
    assert area_of(after("polygon", f"<geocode>{pair}</geocode>")).geocodes == (("LK", "31"),)


def test_a_missing_area_description_does_not_cost_the_warning():
    assert codes(cap.check(having(areaDesc=None))) == ["schema-missing", "area-unnamed"]
    assert area_of(having(areaDesc=None)).polygons == area_of(XML).polygons


def test_cap_1_0_is_brought_up_to_date():
    xml = in_version("1.0", having(category=None, certainty="Very Likely"))
    xml = after("msgType", "<password>hunter2</password>", xml)
    reading = cap.read(after("polygon", "<geocode>a=b=c</geocode><altitude>30 ft</altitude>", xml))
    (info,) = reading.alert.infos
    assert (reading.version, info.certainty, info.categories) == ("1.0", "Likely", ("Other",))
    assert (info.areas[0].geocodes, info.areas[0].altitude_feet) == ((("a", "b=c"),), Decimal(30))
    assert codes(reading.findings) == ["old-value", "old-value", "altitude-form", "missing"]
    assert "hunter2" not in repr(reading)


def test_a_value_from_a_later_version_is_kept_and_reported():
    reading = cap.read(in_version("1.1", after("event", "<responseType>AllClear</responseType>")))
    assert (reading.alert.infos[0].response_types, codes(reading.repairs)) == (
        ("AllClear",),
        ["schema-value"],
    )


def test_thousands_of_like_findings_are_counted():
    geocode = "<geocode><value>1</value><valueName>LK</valueName></geocode>"
    reading = cap.read(after("polygon", geocode * 10_000))
    assert len(reading.alert.infos[0].areas[0].geocodes) == 10_000
    assert len(reading.findings) == 21
    assert reading.findings[19].path == f"{INFO}/area[1]/geocode[20]/valueName"
    assert reading.findings[20].message.startswith("9,980 more")
