from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.profiles.united_states import IN_AITKIN, SHORT, alert, area, move_in
from tests.support.command import tocsin
from tocsin import cap
from tocsin.errors import Problem
from tocsin.tailoring.forms import FORMS, Order

UNWRITTEN = {"having": {"CMAMtext": None}, "sender_name": "Aitkin County Sheriff's Office"}
SPANISH = {"event": "Gas cloro", "instruction": "Entre a un edificio ya y cierre las puertas y las ventanas."}


def rendered(form, *, version="1.2", language="", station="AITK SO", **changes):
    return FORMS[form](Order(alert(**changes), version, "us", language, station))


def text(form, **changes):
    return rendered(form, **changes).content


def test_the_authors_wea_text_is_used_as_it_is():
    assert (text("wea90"), text("wea360")) == (SHORT, SHORT)
    assert text("wea360", having={"CMAMlongtext": "See https://example.org"}) == "See https://example.org"


def test_a_wea_text_is_built_from_source_guidance_hazard_location_and_time():
    assert text("wea90", **UNWRITTEN) == (
        "Aitkin County Sheriff's Office: Go indoors now. Chlorine gas in this area until 4:30PM CDT"
    )
    assert text("wea360", web="https://example.org/gas", **UNWRITTEN) == (
        "Aitkin County Sheriff's Office: Go indoors now. Shut doors and windows. "
        "Chlorine gas in southwest Aitkin County until 4:30 PM CDT. https://example.org/gas"
    )


def test_a_built_text_leaves_out_the_number_that_weather_radio_wants_in_the_senders_name():
    assert text("wea90", having={"CMAMtext": None}) == SHORT


def test_a_text_built_for_a_test_says_so():
    for form in ("wea90", "wea360", "sms"):
        assert text(form, code="RWT", **UNWRITTEN).startswith("TEST: ")


def test_advice_that_cannot_fit_gives_way_to_the_phrase_for_its_response():
    built = rendered("wea90", language="es", spanish=SPANISH, **UNWRITTEN)
    assert (
        built.content
        == "Aitkin County Sheriff's Office: Refúgiese ya. Gas cloro en la zona hasta 4:30 PM CDT"
    )
    assert "Shortened to fit: location, guidance." in built.remarks


def test_a_short_form_does_not_end_the_first_sentence():
    advice = "Go to St. Paul. " + "Take what you need for three days. " * 3
    assert ": Go to St. Paul. Chlorine" in text("wea90", instruction=advice, **UNWRITTEN)


@pytest.mark.parametrize(
    ("sent", "hours", "until"),
    [
        ("2026-01-05T22:00:00-06:00", 4, "Tue 2:00 AM CST"),
        ("2026-06-01T10:00:00-07:00", 2, "12:00 PM PDT"),
        ("2026-06-01T10:00:00+00:00", 24 * 9, "Jun 10 10:00 AM UTC"),
    ],
)
def test_the_time_names_its_zone_and_any_other_day(sent, hours, until):
    assert text("wea360", sent=datetime.fromisoformat(sent), hours=hours, **UNWRITTEN).endswith(
        f"until {until}"
    )


def test_an_overlong_wea_text_is_never_cut_silently():
    built = rendered("wea90", having={"CMAMtext": "word " * 30})
    assert (built.breaks_rules, "word" in built.content) == (True, False)
    assert "149 characters" in built.remarks[0]


@pytest.mark.parametrize("form", ["sms", "wea90", "wea360"])
@pytest.mark.parametrize(
    ("status", "mark"), [(cap.Status.EXERCISE, "EXERCISE: "), (cap.Status.TEST, "TEST: ")]
)
def test_practice_never_looks_real(form, status, mark):
    assert text(form, status=status).startswith(mark)
    assert text(form, status=status, **UNWRITTEN).startswith(mark)


@pytest.mark.parametrize(
    ("form", "changes", "cause"),
    [
        ("wea90", {"response_types": (cap.ResponseType.ALL_CLEAR,)}, "all-clear"),
        ("wea360", {"msg_type": cap.MsgType.CANCEL}, "Cancel"),
        ("wea90", {"scope": cap.Scope.RESTRICTED}, "Restricted"),
        ("wea90", {"infos": ()}, "no info block"),
        ("same-header", {"status": cap.Status.EXERCISE}, "only Actual, Public"),
        ("eas-text", {"scope": cap.Scope.PRIVATE}, "only Actual, Public"),
        ("eas-text", {"msg_type": cap.MsgType.CANCEL}, "Cancel"),
        ("same-header", {"having": {"EAS-ORG": None}}, "EAS-ORG"),
        ("same-header", {"code": ""}, "eventCode named SAME"),
        ("same-header", {"where": area()}, "geocode named SAME"),
        ("same-header", {"where": area("27001")}, "six digits"),
        ("same-header", {"expires": None}, "expires"),
        ("eas-text", {"hours": -1}, "ends after it is sent"),
        ("same-header", {"station": "Aitkin County"}, "13 characters"),
    ],
)
def test_what_would_not_be_broadcast_is_refused_with_its_cause(form, changes, cause):
    with pytest.raises(Problem, match=cause):
        rendered(form, **changes)


def test_a_header_takes_the_first_originator_fips6_and_any_letter_case():
    where = cap.Area(
        description="Two", geocodes=(cap.NamedValue("FIPS6", "027017"), cap.NamedValue("SAME", "027001"))
    )
    assert text("same-header", code="spw", having={"EAS-ORG": ["WXR", "CIV"]}, where=where) == (
        "ZCZC-WXR-SPW-027017-027001+0230-1521915-AITK SO -"
    )


def test_cap_1_1_without_an_originator_is_from_a_civil_authority():
    assert text("same-header", version="1.1", parameters=()).startswith("ZCZC-CIV-")


def test_locations_that_a_header_cannot_hold_are_named():
    many = area(*(f"027{2 * n + 1:03}" for n in range(32)))
    assert "Left out: 027063." in rendered("same-header", where=many).remarks[0]


def test_the_eas_text_leaves_out_headline_and_area_and_names_each_kind_of_location():
    where = area("027001", "727017", "055000", "000000", "030049")
    assert text("eas-text", where=where, sender_name="the Sheriff") == (
        "A civil authority has issued a Shelter in Place Warning for the following counties or areas: "
        "Aitkin, Minnesota; southwest Carlton, Minnesota; all of Wisconsin; all of the United States; "
        "county 049, Montana; at 2:15 PM on June 1, 2026, effective until 4:45 PM. Message from the Sheriff. "
        "A tank is leaking chlorine in the city of Aitkin. Go indoors now. Shut doors and windows."
    )


def test_eastext_replaces_all_but_the_opening():
    assert text("eas-text", having={"EASText": "Stay  in."}).endswith("until 4:45 PM. Stay in.")


def test_an_sms_is_what_a_hub_would_send(world):
    move_in(world)
    reader = world.person(**IN_AITKIN)
    sent = datetime.now(ZoneInfo("America/Chicago")).replace(microsecond=0)
    world.issue(cap.write(alert(sent=sent)))
    assert reader.texts == [text("sms", sent=sent)]


def test_a_long_sms_is_cut_with_a_remark_and_a_link():
    cut = rendered("sms", instruction="Go indoors now. " * 80, web="https://example.org/gas")
    assert cut.content.endswith("Until 1 Jun 16:30. https://example.org/gas")
    assert cut.remarks == ["The text exceeds 4 SMS parts, so it is cut.", "Parts: 4, in GSM-7."]


def test_the_sms_of_a_cancel_does_not_repeat_the_advice():
    assert text("sms", msg_type=cap.MsgType.CANCEL, note="A false reading.") == (
        "CANCELLED: Chlorine leak. southwest Aitkin County. A false reading."
    )


def test_the_command_needs_no_home_and_no_profile(tmp_path):
    home, file, out = tmp_path / "home", tmp_path / "alert.xml", tmp_path / "sms.txt"
    file.write_bytes(cap.write(alert(spanish=SPANISH)))
    header = tocsin("render", file, "--as", "same-header", "--station", "WXYZ-FM", home=home)
    assert (header.returncode, header.stdout) == (0, "ZCZC-CIV-SPW-027001+0230-1521915-WXYZ/FM -\n")
    assert tocsin("render", file, "--as", "sms", "--language", "es", "--out", out, home=home).stdout == ""
    assert "Entre a un edificio" in out.read_text("utf-8")
    unknown = tocsin("render", file, "--as", "fax", home=home)
    assert (unknown.returncode, "wea360" in unknown.stderr, home.exists()) == (2, True, False)
