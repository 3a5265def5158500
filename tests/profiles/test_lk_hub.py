"""A hub with the profile lk, from the responder's side."""

import re

import pytest
from playwright.sync_api import expect

from tests.compose.editing import Editor
from tests.profiles.sri_lanka import block, levels, warning
from tests.support import composing
from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph
from tests.support.world import codes
from tocsin import cap
from tocsin.alerts import follow_ups, review
from tocsin.alerts.models import Alert, Content, Preset
from tocsin.directory import hub
from tocsin.directory.models import Area, Recipient
from tocsin.errors import Problem


@pytest.fixture
def ada(world):
    hub.initialise("lk", actor="test")
    world.agency("met", senders=["hub@hih.example.org", "ada@example.org"])
    user = world.user("ada", "author")
    world.client.force_login(user)
    return user


@pytest.fixture
def responder(world, ada):
    return world.person(areas="Ampara, Panama North", groups="responders", language="ta")


def drafted(world):
    editor = Editor.begin(world.client, type="tsunami.alert")
    editor.pick("Ampara District")
    editor.statement.update(levels("Immediate Extreme Observed"))
    editor.save()
    return editor


def release(world, alert, user):
    review.submit(alert, user, version=alert.version, confirmed=True)
    world.work()
    return alert


def test_a_warning_goes_to_responders_as_cap_1_1_from_whoever_issues_it(world, responder):
    resident, alert = world.person(areas="Panama North"), drafted(world).alert
    assert alert.sender == "ada@hih.example.org"
    release(world, alert, world.user("bo b", "author"))
    assert (len(responder.texts), resident.texts) == (1, [])
    assert re.match("சுனாமி.*முன்னுரிமை: மிக அவசரம்", responder.texts[0])
    reading = cap.read(bytes(Content.objects.get(alert=alert).signed))
    sent = reading.alert
    assert (reading.version, sent.scope, sent.sender) == ("1.1", "Restricted", "bo.b@hih.example.org")
    assert ({info.language for info in sent.infos}, len(sent.incidents)) == ({"ta", "si", "en"}, 1)
    assert "<item>" not in world.feed()
    assert ">Urgent<" in world.client.get("/console/alerts/").content.decode()


def test_a_text_claims_no_priority_for_levels_that_fit_none(world, responder):
    world.issue(cap.write(warning(each=levels("Immediate Extreme Possible"))))
    assert "முன்னுரிமை" not in responder.texts[0]


def test_one_setting_publishes_cap_1_2(world, responder, ada, tmp_path):
    world.use_profile(tmp_path, 'extends = "lk"\ncap_version = "1.2"')
    alert = release(world, drafted(world).alert, ada)
    assert cap.read(bytes(Content.objects.get(alert=alert).signed)).version == "1.2"


def test_the_sender_cannot_be_typed_nor_a_strangers_login_posted(world, responder):
    editor = drafted(world)
    editor.sheet["sender"] = "hub@hih.example.org"
    assert editor.save().sender == "ada@hih.example.org"
    assert world.post(cap.write(warning(sender="eve@hih.example.org"))).status_code == 403


def test_an_error_blocks_the_console_and_missing_audio_does_not(world, responder, ada):
    editor = drafted(world)
    editor.statement["texts"][0]["instruction"] = "Run."
    editor.save()
    assert "no instructions of its own" in editor.preview()
    assert "cannot go out" in world.client.get(f"/console/alerts/{editor.pk}/").content.decode()
    with pytest.raises(Problem, match="no instructions of its own"):
        release(world, editor.alert, ada)
    editor.statement["texts"][0]["instruction"] = ""
    editor.save()
    assert "no recording" in editor.preview()
    assert release(world, editor.alert, ada).state == "released"


@pytest.mark.parametrize(
    ("place", "reached"),
    [
        ("Ampara District", [1, 1, 0]),
        ("அம்பாறை மாவட்டம்", [1, 1, 0]),
        ("Ampara, Panama North", [1, 0, 0]),
        ("ampara district,  panama north", [1, 0, 0]),
        ("Batticalo District", [0, 0, 1]),
    ],
)
def test_districts_and_villages_are_addressed_by_name(world, responder, place, reached):
    people = [
        responder,
        *(world.person(areas=a, groups="responders") for a in ("Abeyasinghe Pura", "Nidavur")),
    ]
    assert world.issue(cap.write(warning(each={"place": place})))["state"] == "released"
    assert [len(person.texts) for person in people] == reached


def test_a_village_of_another_district_is_held(world, responder):
    alert = world.issue(cap.write(warning(each={"place": "Galle District, Panama North"})))
    assert (alert["state"], responder.texts) == ("held", [])


def test_choosing_the_profile_again_leaves_its_places_as_the_hub_has_them(world, ada):
    Area.objects.filter(name="Modara").update(name="Mutwal")
    before = set(Area.objects.values_list("pk", "name"))
    hub.initialise("cap", actor="test")
    hub.initialise("lk", actor="test")
    assert set(Area.objects.values_list("pk", "name")) == before


def test_a_public_warning_from_elsewhere_reaches_responders_alone_whatever_its_faults(world, responder, ada):
    resident = world.person(areas="Panama North")
    infos = (block(instruction="Leave the coast."),)
    alert = world.issue(cap.write(warning(scope=cap.Scope.PUBLIC, restriction="", incidents=(), infos=infos)))
    assert {"scope-narrowed", "lk-languages", "lk-incident", "lk-instruction"} <= codes(alert)
    assert "Leave the coast." in responder.texts[0]
    assert (resident.texts, "<item>" in world.feed()) == ([], False)
    # Its faults must not keep an officer from correcting it.
    (update,) = follow_ups.begin(ada, [Alert.objects.get()], follow_ups.Kind.UPDATE)
    assert release(world, update, ada).state == "released"


def test_an_all_clear_is_refused_and_not_offered(world, responder, ada):
    alert = release(world, drafted(world).alert, ada)
    clear = warning(each={"response_types": (cap.ResponseType.ALL_CLEAR,)})
    reply = world.post(cap.write(clear))
    assert (reply.status_code, reply.json()["findings"][0]["code"]) == (422, "lk-all-clear")
    for path in (f"/console/alerts/{alert.pk}/", f"/console/incidents/{alert.incidents.get().pk}/"):
        page = world.client.get(path).content.decode()
        assert ('value="false_alarm"' in page, 'value="all_clear"' in page) == (True, False)
    with pytest.raises(Problem, match="no all-clear"):
        follow_ups.begin(ada, [alert], follow_ups.Kind.ALL_CLEAR)
    assert Alert.objects.count() == 1


@pytest.mark.parametrize(("kind", "word"), [("false_alarm", "தவறான எச்சரிக்கை"), ("cancel", "ரத்து")])
def test_a_warning_can_be_withdrawn_under_the_same_incident(world, responder, ada, kind, word):
    alert = release(world, drafted(world).alert, ada)
    (cancel,) = follow_ups.begin(ada, [alert], follow_ups.Kind(kind))
    assert release(world, cancel, ada).message.incidents == alert.message.incidents
    assert word in responder.texts[1]


def test_a_governments_text_is_relayed_whole_and_nothing_can_be_added(world, responder, ada):
    text = "Fishermen must not put to sea."
    words = {"source": "Met Department", "event": "Gale", "language": "en", "text": text}
    editor = Editor.begin(world.client, relay="words", **words)
    editor.pick("Ampara District")
    (info,) = editor.save().infos
    assert (info.event, info.headline, info.description) == ("Government warning", "Gale", text)
    editor.statement["texts"][0]["instruction"] = "Stay at home."
    assert editor.try_saving().status_code == 422
    release(world, editor.alert, ada)
    assert text in responder.texts[0]


def test_ones_own_words_cannot_pass_for_the_governments(world, responder, ada):
    assert "government_warning" not in world.client.get("/console/new/").content.decode()
    editor = drafted(world)
    editor.statement["event_codes"] = [["tocsin:messageType", "government_warning.alert"]]
    editor.save()
    with pytest.raises(Problem, match="Relay word for word"):
        release(world, editor.alert, ada)


def test_a_copy_of_a_public_alert_is_restricted_and_opens_its_own_incident(world, responder, ada):
    public = cap.to_json(warning(scope=cap.Scope.PUBLIC, restriction=""))
    preset = Preset.objects.create(agency=ada.agency, name="Old", message=public)
    message = Editor.begin(world.client, preset=preset.pk).alert.message
    assert (message.scope, message.restriction) == ("Restricted", "responders")
    assert message.incidents not in ((), ("quake",))


def test_with_no_responders_a_warning_is_held_and_officers_are_called(world, ada):
    assert not Recipient.objects.exists()
    assert world.issue(cap.write(warning()))["state"] == "held"
    assert ada.inbox.texts


def test_an_author_chooses_a_priority_by_its_criteria(world, responder, ada, visit):
    page = visit(ada, "/console/new/")
    photograph(page, "lk-start")
    page.get_by_role("button", name="Tsunami", exact=True).click()
    composing.pick_place(page, "Panama North")
    expect(page.get_by_label("For whom").locator("option")).to_have_count(1)
    expect(page.get_by_label("Real or practice").locator("option[value=System]")).to_have_count(0)
    expect(page.locator("input[value=AllClear], input[value=Rescue]")).to_have_count(0)
    expect(page.get_by_role("radio", checked=True)).to_have_count(0)
    expect(page.get_by_label("What to do").first).to_be_hidden()
    high = page.get_by_role("radio", name="High")
    expect(high).to_have_accessible_description(re.compile("Lives may be in danger"))
    high.check()
    expect(page.get_by_label("Severity")).to_have_value("Severe")
    page.get_by_label("Severity").select_option("Moderate")
    expect(page.get_by_role("radio", name="Medium")).to_be_checked()
    page.get_by_role("radio", name="Urgent").check()
    composing.wait_until_saved(page)
    expect(page.locator("#script")).to_contain_text("Priority: Urgent. Areas: Ampara, Panama North.")
    assert accessibility_faults(page) == []
    photograph(page, "lk-editor")
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    assert not overflows(page)
    photograph(page, "lk-editor-phone")
    page.set_viewport_size(DESKTOP)
    composing.go_to_review(page)
    page.locator("#script").get_by_text("Tamil", exact=True).click()
    expect(page.locator("#script")).to_contain_text("மிக அவசரம்")
    assert accessibility_faults(page) == []
    photograph(page, "lk-review")
