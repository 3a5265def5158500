import pytest

from tests.manage.desk import Desk, faults, last_entry, url, words
from tocsin import channels as kinds
from tocsin.audit.models import Entry
from tocsin.channels.base import Refused
from tocsin.directory import channel_settings, channels
from tocsin.directory.models import Channel

MAIL = {"kind": "smtp", "host": "127.0.0.1", "port": 9, "sender": "warnings@example.org"}
LOGIN = {"username": "sesame-user", "password": "open-sesame"}


def channel(name):
    return Channel.objects.get(name=name)


def stored(name):
    return channels.settings_of(channel(name))


def test_a_secret_is_taken_in_and_never_given_out(admin):
    path = url("channel_add") + "?kind=kannel"
    typed = {"name": "spare", "url": "http://127.0.0.1:9/sesame", "sender": "1919", **LOGIN}
    refused = admin.submit(path, **typed, max_parts="0")
    assert set(faults(refused)) == {"max_parts"}
    assert "Type them again" in words(refused)
    admin.submit(path, **typed)
    assert stored("spare") == {key: value for key, value in typed.items() if key != "name"}
    pages = [refused, *(admin.get(url(route, channel("spare"))) for route in ("channel", "channel_edit"))]
    assert "sesame" not in str(
        [*(page.text for page in pages), *Entry.objects.values(), *Channel.objects.values()]
    )


def test_adding_never_replaces_a_channel(admin):
    reply = admin.submit(url("channel_add") + "?kind=webhook", name="SMS", url="http://127.0.0.1:9/")
    assert "in use" in faults(reply)["name"]


def test_an_untouched_form_changes_nothing(admin):
    entries = Entry.objects.count()
    assert {admin.submit(url("channel_edit", row)).status_code for row in Channel.objects.all()} == {302}
    assert Entry.objects.count() == entries


def test_an_empty_secret_is_kept_unless_it_is_to_be_forgotten(world, admin):
    world.apply("channels", name="email", **MAIL, username="hub", password="env:MAIL_PASSWORD")
    admin.submit(url("channel_edit", channel("email")), sender_name="Warnings")
    assert stored("email").items() >= {"password": "env:MAIL_PASSWORD", "sender_name": "Warnings"}.items()
    admin.submit(url("channel_edit", channel("email")), forget_username="on", forget_password="on")
    assert "password" not in stored("email")


@pytest.mark.parametrize("password", ["open-sesame", "env:MAIL_PASSWORD"])
def test_stored_secrets_do_not_follow_a_channel_elsewhere(world, admin, password):
    world.apply("channels", name="email", **MAIL, username="hub", password=password)
    path, before = url("channel_edit", channel("email")), stored("email")
    for move in ({"host": "localhost"}, {"port": "10"}, {"port": ""}, {"tls": "none"}):
        assert set(faults(admin.submit(path, **move))) == {"username", "password"}
    assert "password" in faults(admin.submit(url("channel_edit", channel("sms")), url="http://127.0.0.1:10/"))
    assert stored("email") == before
    admin.submit(path, host="localhost", username="new", password="typed")
    assert stored("email") == before | {"host": "localhost", "username": "new", "password": "typed"}


@pytest.mark.parametrize("kind", sorted(set(kinds.kinds()) - {"push"}))  # Its key signs, and goes nowhere.
def test_every_kind_with_a_secret_has_a_key_that_says_where_it_goes(kind):
    keys = channel_settings.keys(kind)
    assert any(key.is_destination for key in keys) or not any(key.is_secret for key in keys)


def test_files_and_variables_are_for_the_setup_file_alone(world, admin, tmp_path):
    world.apply("channels", name="box", kind="inbox", path=str(tmp_path / "kept"))
    admin.submit(url("channel_edit", channel("box")), path=str(tmp_path / "other"), max_parts="2")
    assert stored("box") == {"path": str(tmp_path / "kept"), "max_parts": 2}
    admin.submit(url("channel_edit", channel("email")), ca_file=str(tmp_path / "other"))
    assert "ca_file" not in stored("email")
    assert admin.get(url("channel_add") + "?kind=inbox").status_code == 404
    assert (
        "setup file"
        in faults(admin.submit(url("channel_edit", channel("sms")), password="env:OTHER"))["password"]
    )


def test_a_channel_with_unreadable_settings_can_be_turned_off_and_set_anew(admin):
    Channel.objects.filter(name="broadcaster").update(sealed_settings="sealed elsewhere")
    assert "Settings unreadable" in words(admin.get(url("channels")))
    admin.submit(url("channel_off", channel("broadcaster")))
    assert last_entry() == ("user:ada", "channel.changed", "channel:broadcaster", "enabled = False")
    admin.submit(url("channel_edit", channel("broadcaster")), url="http://127.0.0.1:9/new")
    assert (stored("broadcaster"), channel("broadcaster").enabled) == (
        {"url": "http://127.0.0.1:9/new"},
        False,
    )
    admin.post(url("channel_on", channel("broadcaster")))
    assert channel("broadcaster").enabled


def test_a_monitor_tests_a_channel_but_neither_sees_nor_changes_its_settings(world, admin):
    monitor, sms = Desk(world.user("mo", "monitor")), channel("sms")
    assert "too short" in faults(monitor.submit(url("channel", sms), address="12"))["address"]
    monitor.submit(url("channel", sms))
    assert "Queued" in words(monitor.get(url("channel_test", sms)))
    world.work()
    assert "There is no danger" in monitor.user.inbox.texts[0]
    assert "the gateway took" in words(monitor.get(url("channel_test", sms)))
    assert monitor.user.phone not in admin.get(url("channel", sms)).text
    assert "Most parts" not in words(monitor.get(url("channel", sms)))
    assert {monitor.post(url(route, sms)).status_code for route in ("channel_edit", "channel_off")} == {403}


def test_a_failed_test_names_its_cause_and_ends_the_polling(world, admin):
    world.webhook.fail_with(Refused("The webhook answered 410."))
    admin.submit(url("channel", channel("broadcaster")))
    world.work()
    reply = admin.get(url("channel_test", channel("broadcaster")), headers={"HX-Request": "true"})
    assert (reply.status_code, "answered 410" in words(reply)) == (286, True)
