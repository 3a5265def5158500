from dataclasses import replace
from datetime import datetime, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.compose.editing import Editor
from tests.support import alerts
from tocsin import cap
from tocsin.alerts import beginnings, presets
from tocsin.alerts.models import Alert, Preset
from tocsin.audit.models import Entry


def test_a_type_fills_in_every_language_and_its_defaults(editor):
    message = editor.alert.message
    assert [info.language for info in message.infos] == ["en", "si", "ta"]
    assert len({info.headline for info in message.infos}) == 3
    assert {(info.categories, info.response_types) for info in message.infos} == {(("Geo",), ("Evacuate",))}
    assert not [finding for finding in cap.check(message) if finding.level == "error"]


def test_only_the_agencys_events_are_offered(world, author):
    assert b"tsunami.warning" in world.client.get("/console/new/").content
    world.agency("met", events=["Locusts"])
    assert b"tsunami.warning" not in world.client.get("/console/new/").content


def test_an_unknown_type_or_preset_makes_no_draft(world, author):
    assert world.client.post("/console/new/", {"type": "none"}).status_code == 422
    assert world.client.post("/console/new/", {"preset": "x"}).status_code == 404
    assert not Alert.objects.exists()


def test_a_preset_lasts_as_long_whenever_it_is_used(world, author, editor):
    world.client.post(f"/console/alerts/{editor.pk}/preset/", {"name": " Coast "})
    world.clock.shift(timedelta(days=30))
    world.client.force_login(author)
    used, first = Editor.begin(world.client, preset=Preset.objects.get(name="Coast").pk), editor.alert.message
    message = used.alert.message
    assert message.infos[0].expires - message.sent == first.infos[0].expires - first.sent
    assert message.sent - first.sent == timedelta(days=30)


def test_presets_pass_down_the_tree_and_only_their_owner_deletes_them(world, author, editor):
    preset = presets.save(author, "Coast", editor.alert.message)
    world.agency("district", parent="met")
    world.agency("other")
    delete = f"/console/presets/{preset.pk}/delete/"
    world.client.force_login(world.user("eve", "author", agency="other"))
    assert world.client.post("/console/new/", {"preset": preset.pk}).status_code == 404
    world.client.force_login(world.user("bo", "author", agency="district"))
    assert Editor.begin(world.client, preset=preset.pk).alert.agency.code == "district"
    assert world.client.post(delete).status_code == 403
    world.client.force_login(author)
    world.client.post(delete)
    assert not Preset.objects.exists()
    assert Entry.objects.filter(action="preset.deleted").exists()


def test_a_copy_is_a_new_draft_with_the_same_words(world, author):
    original = Alert.objects.get(pk=world.accept(alerts.warning("GALLE"))["id"])
    copy = Alert.objects.get(pk=world.client.post(f"/console/alerts/{original.pk}/copy/").url.split("/")[3])
    assert (copy.state, copy.headline) == ("draft", original.headline)
    assert copy.identifier != original.identifier


def test_pasted_cap_is_read_as_text_whatever_encoding_it_declares(world, author):
    body = alerts.warning("GALLE", headline="Évacuez").decode().split("?>")[-1]
    xml = f'<?xml version="1.0" encoding="ISO-8859-1"?>{body}'
    editor = Editor.begin(world.client, relay="cap", xml=xml)
    assert (editor.alert.headline, editor.alert.verbatim) == ("Évacuez", True)
    again = Editor.begin(world.client, relay="cap", file=SimpleUploadedFile("a.xml", xml.encode("latin-1")))
    assert again.pk == editor.pk


def test_what_cannot_be_relayed_stays_in_the_form_with_the_reason(world, author):
    reply = world.client.post("/console/new/", {"relay": "cap", "xml": "Not CAP at all"})
    assert b"There is a problem" in reply.content and b"Not CAP at all" in reply.content
    assert not Alert.objects.exists()


def test_a_governments_text_can_be_given_an_area_but_not_changed(world, author):
    words = {"source": "Ministry", "event": "Flood", "language": "Tamil", "text": "One\r\nTwo"}
    editor = Editor.begin(world.client, relay="words", **words)
    editor.pick("Galle")
    (info,) = editor.save().infos
    assert (info.language, info.description, len(info.areas)) == ("ta", "One\nTwo", 1)
    editor.statement["texts"][0]["description"] = "Three"
    assert "word for word" in editor.try_saving().json()["problem"]


def test_naming_a_known_incident_chooses_it(world, editor):
    def code(title):
        return world.client.post("/console/compose/incident/", {"title": title}).json()["code"]

    editor.sheet["incidents"] = [code("May floods")]
    editor.save()
    assert code("may  FLOODS") == editor.sheet["incidents"][0] != code("June floods")


def test_a_copy_moves_the_times_of_the_event_on_and_leaves_history_alone(world, author):
    original = cap.read(alerts.warning("GALLE")).alert
    arrival, record = original.sent + timedelta(minutes=40), "2004-12-26T00:58:53-00:00"
    times = (cap.NamedValue("arrivalTime", arrival.isoformat()), cap.NamedValue("record", record))
    original = replace(original, infos=(replace(original.infos[0], parameters=times),))
    world.clock.shift(timedelta(days=3))
    copy = beginnings.from_message(author, original).message
    moved = dict(copy.infos[0].parameters)
    assert datetime.fromisoformat(moved["arrivalTime"]) == copy.sent + timedelta(minutes=40)
    assert moved["record"] == record
