"""A hub under the profile `in`, from the agencies' side and the recipients'."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from shapely import box

from tests.compose.editing import Editor
from tests.profiles.test_in_reading import HIGH_WAVE, PATNA
from tests.support import composing
from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tests.support.needs import shared
from tests.support.world import IN_GALLE, URL
from tests.tailoring.coast import ALL_CLEAR, forecast
from tocsin import cap, profiles
from tocsin.alerts import follow_ups, review
from tocsin.alerts.models import Alert
from tocsin.directory import agencies, hub, setup
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import Agency, Hub, Recipient, fold
from tocsin.errors import Problem
from tocsin.web.console.compose import wording

IN_VAISHALI = {"lat": 25.8, "lon": 85.35}
HINDI = "बाढ़ की चेतावनी: तुरंत ऊँची जगह जाएँ"


@pytest.fixture
def india(world):
    hub.initialise("in", actor="test")
    return world


@pytest.fixture
def bihar(india):
    """With the profile's own agencies."""
    india.place("BR", "Bihar", box(83.3, 24.2, 88.3, 27.6))
    india.place("BR-PATNA", "Patna", box(84.7, 25.2, 86, 25.6), parent="BR")
    setup.apply(profiles.load("in").file("setup.toml").read_bytes(), actor="test")
    return india


def sms(world, *blocks, **changes):
    """What someone in the area gets."""
    reader = world.person(**IN_GALLE)
    world.issue(alert(*blocks, **{"sender": "CWC"} | changes))
    (text,) = reader.texts
    return text


def block(**changes):
    return info(area("Galle", codes=["GALLE"]), **changes)


def approve(world, sent, agency):
    stored = Alert.objects.get(pk=sent["id"])
    approver = world.user(f"approver-{agency}".lower(), "approver", agency=agency)
    review.approve(stored, approver, version=stored.version, confirmed=True)
    world.work()
    return stored


def test_the_real_patna_export_goes_through_the_state_to_the_people_and_can_be_cancelled(bihar):
    bihar.clock.move_to(datetime(2025, 9, 2, 15, 15, tzinfo=UTC))
    inside, outside = bihar.person(**IN_VAISHALI, language="hi"), bihar.person(lat=24.8, lon=85.0)
    xml = shared(PATNA).read_bytes()
    sent = bihar.issue(xml, "IMD-PATN")
    assert (sent["state"], inside.texts) == ("in_review", [])
    stored = approve(bihar, sent, "SDM-BIHR")
    assert inside.texts == [f"IMD Patna: {profiles.load('in').read(xml).alert.infos[0].headline}"]
    assert outside.texts == []
    assert cap.read(bihar.webhook.taken[0].cap).alert.infos[0].language == "hi"

    author = bihar.user("forecaster", "author", agency="IMD-PATN")
    (ending,) = follow_ups.begin(author, [stored], follow_ups.Kind.CANCEL)
    review.submit(ending, author, version=ending.version, confirmed=True)
    approve(bihar, {"id": ending.pk}, "NDM-HQRS")
    assert inside.texts[1].startswith("रद्द: IMD")


def test_the_high_wave_bulletin_is_taken_even_with_a_slip_in_its_xml(bihar):
    bihar.clock.move_to(datetime(2021, 7, 2, 5, tzinfo=UTC))
    bihar.place("KL-KOLLAM", "Kollam", box(76.4, 8.7, 77.2, 9.2))
    fisher = bihar.person(areas="Kollam")
    bihar.issue(HIGH_WAVE.replace("</headline>", "</b></headline>").encode(), "INC-HQRS")
    assert fisher.texts[0].startswith("INCOIS: Big waves off Kollam. Keep boats ashore.")
    assert bihar.post(HIGH_WAVE[:-9].encode(), "INC-HQRS").status_code == 422


def flood(**changes):
    return alert(info(area(codes=["BR-PATNA"]), event="Flood", urgency="Expected", **changes), sender="CWC")


def test_a_forecast_waits_for_the_district_and_not_for_its_own_agency(bihar):
    resident = bihar.person(areas="Patna")
    sent = bihar.issue(flood(onset=timedelta(minutes=90)), "CWC-PATN")
    with pytest.raises(NotAllowed):
        approve(bihar, sent, "CWC-PATN")
    assert resident.texts == []
    approve(bihar, sent, "DDM-PATN")
    assert len(resident.texts) == 1


def test_a_head_office_s_forecast_for_one_district_waits_for_that_district(bihar):
    sent = bihar.issue(flood(onset=timedelta(minutes=90)), "CWC-HQRS")
    assert approve(bihar, sent, "DDM-PATN").state == "released"


def test_a_warning_is_called_off_in_the_reader_s_own_language(india):
    reader = india.person(language="bn", **IN_GALLE)
    sent = alert(block(language="bn", headline="বন্যার সতর্কতা", instruction=None), sender="CWC")
    india.issue(sent)
    india.issue(cancel(sent))
    assert reader.texts[1].startswith("বাতিল: ")


def test_with_little_lead_time_a_forecast_goes_straight_out(bihar):
    assert bihar.issue(flood(onset=timedelta(minutes=45)), "CWC-PATN")["state"] == "released"


def test_an_agency_is_offered_its_own_events_and_refused_anothers(bihar):
    def offered(code):
        return {one["name"] for one in wording.choices(Hub.get(), agencies.find(code))}

    assert offered("CWC-HQRS") == {"Flood", "River Flood"}
    assert len(offered("IMD-HQRS")) == 18
    everything = {fold(name) for agency in Agency.objects.all() for name in agency.events}
    unclaimed = {h.code for h in profiles.load("in").hazards.values() if fold(h.name) not in everything}
    assert unclaimed == {"hazardous_materials"}
    fog = alert(info(area(codes=["BR"]), event="Dense Fog"), sender="CWC")
    assert bihar.post(fog, "CWC-HQRS").status_code == 403
    assert bihar.post(fog.replace(b">CWC<", b">IMD<"), "IMD-HQRS").status_code == 201


def test_an_agency_may_name_its_events_as_idms_spells_them(bihar):
    spellings = {
        "IMD": [
            *("Cyclone", "Super Cyclone Storm", "Snow Fall", "Dust/Sand Storm", "Dust Storm", "Fisherman"),
            *("Dust Raining Winds", "Heatwave", "Coldwave", "heavy rain fall warning", "cloud burst"),
            *("weather forecast", "Lightning", "Heavy Rain", "Tropical Cyclone"),
        ],
        "INC": ["Tsunami", "High Wave Alert"],
        "RLY": ["Train accidents"],
    }
    refused = [
        event
        for sender, events in spellings.items()
        for event in events
        if bihar.post(
            alert(info(area(codes=["BR"]), event=event), sender=sender), f"{sender}-HQRS"
        ).status_code
        != 201
    ]
    assert refused == []


def test_a_future_effective_time_waits(india):
    resident = india.person(**IN_GALLE)
    assert india.issue(warning("GALLE", effective=timedelta(minutes=30)))["state"] == "scheduled"
    assert resident.texts == []
    india.advance(minutes=31)
    assert len(resident.texts) == 1


def test_a_restricted_alert_that_names_no_group_goes_to_responders(india):
    responder, resident = india.person(**IN_GALLE, groups="responders"), india.person(**IN_GALLE)
    india.issue(alert(block(), scope="Restricted"))
    assert (len(responder.texts), resident.texts) == (1, [])


def test_recipients_languages_are_read_by_the_table(india):
    india.person(language="TN"), india.person(language="si")
    assert list(Recipient.objects.order_by("pk").values_list("language", flat=True)) == ["ta", "si"]


def test_only_a_webhook_that_asks_gets_the_tables_codes(india):
    india.apply("channels", name="tsp", kind="webhook", url="http://127.0.0.1:9/", language_codes="profile")
    india.issue(alert(block(language="TN"), block(language="en"), block(language="fr")))
    got = {message.address: message.cap for message in india.webhook.taken}
    assert re.findall(rb"<language>(.*?)<", got["tsp"]) == [b"TN", b"en-US", b"fr"]
    assert re.findall(rb"<language>(.*?)<", got["broadcaster"]) == [b"ta", b"en", b"fr"]
    assert cap.verify(got["tsp"]).intact


def test_an_sms_names_its_sender_and_says_all_that_fits(india):
    text = sms(india, block())
    assert text.startswith("CWC: Tsunami warning. Go to high ground now. Galle. Until ")


def test_the_senders_full_name_gives_way_only_when_the_headline_needs_the_room(india):
    english, hindi = india.person(**IN_GALLE), india.person(**IN_GALLE, language="hi")
    named = b"<senderName>Central Water Commission, Patna</senderName><headline>"
    india.issue(
        alert(block(), block(language="hi", headline=HINDI), sender="CWC").replace(b"<headline>", named)
    )
    assert english.texts[0].startswith("Central Water Commission, Patna: Tsunami")
    assert hindi.texts[0].startswith(f"CWC: {HINDI}")


def test_an_sms_in_an_indian_script_keeps_to_65_with_whole_sentences(india):
    advice = "दवा साथ लें। पशुओं को खोल दें और अपने पड़ोसियों को भी बताएँ। रुकें।"
    text = sms(india, block(language="hi", headline=HINDI, instruction=advice))
    assert text.startswith(f"CWC: {HINDI}. दवा साथ लें।")
    assert len(text) <= 65
    assert "पशुओं" not in text
    assert "रुकें" not in text


def test_a_short_sms_keeps_an_all_clear_to_its_own_place(india):
    reader = india.person(areas="SOUTH")
    long = "Go to high ground now. " + "Tell your neighbours and " * 6
    over = forecast("MATARA", "0", 5, headline="The danger has passed", instruction="", **ALL_CLEAR)
    india.issue(alert(forecast("GALLE", "3", 30, instruction=long), over, sender="CWC"))
    assert reader.texts[0].startswith("CWC: Tsunami warning. Go to high ground now. Galle. ")
    assert reader.texts[0].endswith(" Matara: The danger has passed.")


def test_a_short_sms_never_gives_one_area_s_advice_as_another_s(india):
    reader = india.person(areas="SOUTH")
    leave = forecast("GALLE", "3", 30, responseType="Evacuate", instruction="Leave " + "and run " * 20)
    stay = forecast("MATARA", "3", 30, responseType="Shelter", instruction="Stay indoors.")
    india.issue(alert(leave, stay, sender="CWC"))
    assert reader.texts[0].count("Stay") == reader.texts[0].count("Matara: Stay indoors.") == 1


def test_a_long_latin_headline_is_cut_to_160_with_its_hazard_and_a_link(india):
    text = sms(india, block(headline="Leave the shore at once " + "and tell your neighbours " * 8))
    assert len(text) <= 160
    assert re.fullmatch(rf"CWC: Tsunami: Leave the shore at once .*\w\.\.\. {URL}/alerts/\w+", text)


def test_a_correction_and_an_exercise_keep_their_mark_ahead_of_the_sender(india):
    warden = india.person(**IN_GALLE, category="warden")
    drill = alert(block(), status="Exercise", sender="CWC")
    india.issue(drill)
    india.issue(cancel(drill, status="Exercise", sender="CWC"))
    assert warden.texts[0].startswith("EXERCISE: Red. CWC: Tsunami warning")
    assert warden.texts[1].startswith("EXERCISE: CANCELLED: CWC: Tsunami warning")
    assert warden.link.startswith("/r/")


@pytest.fixture
def author(bihar):
    user = bihar.user("hydrologist", "author", agency="CWC-PATN")
    bihar.client.force_login(user)
    return user


def river_warning(world):
    editor = Editor.begin(world.client, type="river_level.danger")
    editor.pick("Patna")
    return editor


def submit(editor, author):
    review.submit(editor.alert, author, version=editor.version, confirmed=True)


READINGS = {"river": "Ganga", "gauge": "Digha Ghat", "riverLevel": "50.9", "dangerLevel": "50.45"}
FORECAST = {"forecastLevel": "51.2", "forecastTime": "2031-08-09T18:00"}


def test_a_draft_has_the_identifier_of_its_agency_and_centre(bihar, author):
    first, second = (river_warning(bihar).alert.message for _ in range(2))
    assert first.identifier.startswith(f"CWC-PATN-{first.sent:%Y-%m-%dT%H:%M:%S}+05:30-")
    assert first.identifier != second.identifier
    assert "in-identifier" not in {one.code for one in profiles.check(profiles.load("in"), first)}


def test_an_unfilled_blank_blocks_release_and_a_filled_one_follows_its_figure(bihar, author):
    editor = river_warning(bihar)
    editor.statement["parameters"] = list(READINGS.items())
    editor.save()
    with pytest.raises(Problem, match='Fill in "Forecast level"'):
        submit(editor, author)

    editor = Editor(bihar.client, editor.pk)
    editor.statement["parameters"] = list((READINGS | FORECAST | {"riverLevel": "51"}).items())
    english, hindi = editor.save().infos
    assert "the Ganga at Digha Ghat is at 51 m" in english.headline
    assert "9 Aug 18:00 is 51.2 m" in english.description
    assert "51 मीटर" in hindi.headline
    submit(editor, author)
    assert editor.alert.state == "in_review"


def test_the_author_sees_what_an_sms_leaves_out_and_cannot_send_a_headline_over_the_limit(bihar, author):
    editor = river_warning(bihar)
    editor.statement["parameters"] = list((READINGS | FORECAST).items())
    editor.save()
    assert "65 characters, so it leaves out all or part of: the instruction" in editor.preview()
    editor.statement["texts"][1]["headline"] = HINDI * 2
    editor.save()
    assert "the headline goes whole" in editor.preview()
    with pytest.raises(Problem, match="an SMS holds 65"):
        submit(editor, author)


def test_a_new_draft_claims_no_probability(bihar, author):
    assert river_warning(bihar).alert.message.infos[0].parameters == ()


def test_the_form_asks_for_colour_probability_spread_and_the_rivers_level(bihar, author, visit):
    editor = river_warning(bihar)
    editor.save()
    page = visit(author, editor.path)
    composing.wait_for_editor(page)
    page.get_by_role("radio", name=re.compile("^Red")).check()
    page.get_by_role("radio", name=re.compile("^Likely")).check()
    page.get_by_label("Spatial distribution").select_option("Many Places")
    page.get_by_label("Level now").fill("50.9")
    composing.wait_until_saved(page)
    for said in editor.alert.message.infos:
        assert (said.severity, said.certainty) == ("Extreme", "Possible")
        assert {("probability", "Likely"), ("spatialDistribution", "Many Places")} <= set(said.parameters)
        assert "50.9" in said.headline
    assert accessibility_faults(page) == []
    photograph(page, "editor-in")
    page.set_viewport_size(PHONE)
    assert not overflows(page)
    photograph(page, "editor-in-phone")
