"""What officers see of channels: previews, alarms, devices and replies."""

from datetime import timedelta

import pytest

from tests.compose.editing import Editor
from tests.delivery.test_watching import stay_dead
from tests.manage.desk import Desk, url, words
from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph
from tocsin.channels.base import Reply
from tocsin.delivery import ears, replies
from tocsin.directory.models import Channel


@pytest.fixture
def editor(world):
    """A tsunami warning for Galle, at a hub with one cell network there and one in Jaffna."""
    for name, covers in (("cells-south", "6.5,80.5 10"), ("cells-north", "9.5,80.5 10")):
        world.apply("channels", name=name, kind="osmo-cbc", url="http://127.0.0.1:9", covers=covers)
    world.client.force_login(user := world.user("ada", "author", "administrator"))
    editor = Editor.begin(world.client, type="tsunami.warning")
    editor.user = user
    editor.pick("Galle")
    editor.save()
    return editor


def test_the_editor_and_the_review_show_what_each_area_wide_channel_would_do(world, editor):
    for html in (editor.preview(), world.client.get(url("alert", editor.alert)).text):
        rows = html.split('id="prospects"')[1].split("</section>")[0].split("<li")[1:]
        assert ["Gets the CAP" in row for row in rows] == [True, False, False]
        assert "Cell broadcast" in rows[1] and "Tsunami" in rows[1]
        assert "Will not carry it" in rows[2] and "does not cover all of it" in rows[2]
    review = words(world.client.get(url("alert", editor.alert)))
    assert "It also goes to everyone within reach of: cells-south." in review
    assert "Warn 0 people, and broadcast it" in review


def test_replies_and_their_address_are_for_administrators_alone(world):
    sms = Channel.objects.get(name="sms")
    replies.take(sms.pk, Reply("+94771234567", "<b>Safe</b>"))
    admin, monitor = (Desk(world.user(role, role)) for role in ("administrator", "monitor"))
    shown = words(admin.get(url("channel", sms)))
    assert replies.address_of(sms) in shown and "<b>Safe</b>" in shown
    assert not any(word in monitor.get(url("channel", sms)).text for word in ("/replies/", "771234567"))


def test_a_channel_whose_kind_is_gone_can_still_be_seen_and_turned_off(world):
    Channel.objects.filter(name="email").update(kind="pigeon")
    admin, row = Desk(world.user("ada", "administrator")), Channel.objects.get(name="email")
    assert "not installed" in words(admin.post(url("channel", row)))
    assert admin.get(url("channel_edit", row)).status_code == 404
    assert admin.submit(url("channel_off", row)).status_code == 302


def test_the_pages_in_a_browser(world, editor, visit):
    sms, cells = (Channel.objects.get(name=name) for name in ("sms", "cells-south"))
    ears.note_heartbeat(sms.pk, "harbour-siren", '{"battery": 11.9}')
    world.clock.shift(timedelta(minutes=5))
    ears.note_heartbeat(sms.pk, "school-sign", "")
    replies.take(sms.pk, Reply("+94771234567", "අපි ආරක්ෂිතයි"))
    stay_dead(world, "email")
    page = visit(editor.user)
    for name, path, part, said in [
        ("alarm", "/console/", "#alarms", "The channel email is down. No answer."),
        ("channel", url("channel", sms), "#devices tbody tr", "harbour-siren"),
        ("channel-test", url("channel", cells), "#test", "Nothing is broadcast"),
        ("channel-form", url("channel_edit", cells), "main form", "Carry exercises"),
        ("prospects", url("alert", editor.alert), "#prospects", "Will not carry it"),
    ]:
        page.goto(path)
        assert said in page.locator(part).first.inner_text()
        assert accessibility_faults(page) == []
        for size, viewport in (("phone", PHONE), ("desktop", DESKTOP)):
            page.set_viewport_size(viewport)
            assert not overflows(page)
            photograph(page, f"{name}-{size}")
