from dataclasses import replace

import pytest

from tests.compose.editing import Editor
from tests.support import alerts, needs
from tests.support.world import IN_GALLE, IN_MATARA
from tocsin import cap
from tocsin.alerts import drafts
from tocsin.alerts.sheets import opening, reading
from tocsin.alerts.sheets.model import Sheet
from tocsin.directory.models import Hub


def test_opening_and_saving_changes_nothing_in_any_shared_alert(author):
    hub, checked = Hub.get(), 0
    for file in filter(lambda path: path.is_file(), sorted(needs.shared("data/alerts").rglob("*"))):
        try:
            message = cap.read(file.read_bytes(), timezone=hub.zone, date_order="DMY").alert
        except cap.CapError:
            continue
        sent = opening.sheet_of(message, hub, offer=hub.all_languages).model_dump_json()
        saved = reading.message_of(Sheet.model_validate_json(sent), message, hub, composed=False)
        assert cap.to_json(saved) == cap.to_json(message), file
        checked += 1
    assert checked > 100


def test_blocks_keep_their_order_and_their_own_parameters(world, author):
    def block(language, code, own):
        parameters = [("shared", "1"), ("own", own)]
        return alerts.info(alerts.area(own, codes=[code]), language=language, parameters=parameters)

    blocks = [block("en", "GALLE", "a"), block("en", "MATARA", "b"), block("fr", "GALLE", "c")]
    alert = drafts.relay(author, alerts.alert(*blocks)).alert
    editor = Editor(world.client, alert.pk)
    assert [len(statement["texts"]) for statement in editor.sheet["statements"]] == [2, 1]
    editor.statement["severity"] = "Minor"
    first, second, third = alert.message.infos
    assert editor.save().infos == (replace(first, severity="Minor"), second, replace(third, severity="Minor"))


def test_saving_what_is_unchanged_is_no_edit(editor):
    editor.save()
    assert editor.alert.version == 1


def test_a_language_left_empty_gives_no_block(editor):
    editor.statement["texts"][1].update(event="", headline=" ", description="", instruction="")
    assert [info.language for info in editor.save().infos] == ["en", "ta"]


def test_an_area_chosen_before_any_words_is_kept_and_named_in_later_languages(world, author):
    editor = Editor.begin(world.client)
    editor.pick("Galle")
    editor.save()
    editor = Editor(world.client, editor.pk)
    editor.statement["texts"][2]["event"] = "வெள்ளம்"
    assert [(info.language, info.areas[0].description) for info in editor.save().infos] == [("ta", "காலி")]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["expires"], "incomplete"),
        (["onset"], "0026-01-01T10:00"),
        (["texts", 0, "headline"], "Pasted\x0bbreak"),
        (["areas", 0, "altitude"], "high"),
        (["areas", 0, "polygons", 0], "6,80 100,80 6,81"),
        (["areas", 0, "polygons", 0], "6,80 7,80"),
        (["areas", 0, "circles", 0], "6,80"),
        (["parameters", 0, 1], "1,5"),
    ],
)
def test_a_mistake_names_its_field_and_saves_nothing(editor, path, value):
    editor.statement["areas"] = [{"name": "A", "polygons": ["6,80 7,80 6,81"], "circles": ["6,80 1"]}]
    editor.statement["parameters"] = [["waveHeight", "2"]]
    owner = editor.statement
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    reply = editor.try_saving()
    assert [fault["path"] for fault in reply.json()["faults"]] == [["statements", 0, *path]]
    assert (reply.status_code, editor.alert.version) == (422, 1)


def test_one_editor_never_overwrites_another(world, editor):
    other = Editor(world.client, editor.pk)
    editor.sheet["note"], other.sheet["note"] = "First", "Second"
    editor.save()
    assert other.try_saving().status_code == 409
    assert editor.alert.message.note == "First"


def test_a_save_whose_answer_was_lost_can_be_repeated(editor):
    editor.sheet["note"] = "Once"
    editor.try_saving()
    assert editor.try_saving().json() == {"version": 2}


def test_a_held_alert_gets_its_area_in_every_language_at_once(world, author):
    blocks = [alerts.info(alerts.area("Nowhere"), language=language) for language in ("en", "ta")]
    editor = Editor(world.client, world.accept(alerts.alert(*blocks))["id"])
    editor.statement["areas"] = editor.find("galle")
    assert [info.areas[0].description for info in editor.save().infos] == ["Galle", "காலி"]


def test_only_drafts_and_held_alerts_of_ones_own_open(world, editor):
    released = world.accept(alerts.warning("GALLE"))["id"]
    assert world.client.get(f"/console/alerts/{released}/edit/").url == f"/console/alerts/{released}/"
    world.agency("other")
    world.client.force_login(world.user("eve", "author", agency="other"))
    assert world.client.get(editor.path).status_code == editor.try_saving().status_code == 404
    assert world.client.get(f"/console/alerts/{released}/edit/preview/").status_code == 403


def test_the_preview_names_each_readers_own_place_and_escapes_what_was_typed(world, editor):
    assert "Choose a place" in editor.preview()
    world.person(**IN_GALLE, language="ta")
    world.crowd(2, **IN_MATARA)
    editor.pick("Galle", "Matara")
    editor.statement["texts"][0]["headline"] = "<b>Wave</b>"
    editor.save()
    sms = editor.preview().split("Channel: email")[0]
    assert 'id="people">3<' in sms
    assert "காலி" in sms and "Matara" in sms and "to 2 addresses" in sms and "SMS part" in sms
    assert "&lt;b&gt;Wave" in sms and "<b>" not in sms
