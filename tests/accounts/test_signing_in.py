from datetime import timedelta

import pytest
from django.test import Client

from tests.accounts.steps import (
    ACCOUNT,
    CODE,
    LOGIN,
    NEW_PASSWORD,
    app_code,
    as_user,
    database_text,
    give_app,
    give_password,
    is_in,
    logged,
    sent_code,
    shown,
    sign_in,
)
from tests.support.accounts import code_for
from tests.support.world import PASSWORD
from tocsin.directory import users
from tocsin.directory.models import Channel, Hub


def test_the_password_alone_opens_nothing(world):
    ana = world.user("ana", "author")
    assert give_password(world.client, " ANA ").url == CODE
    assert not is_in(world.client)
    world.client.post(CODE, {"code": sent_code(world, ana)})
    assert is_in(world.client)
    world.client.post("/console/logout/")
    assert not is_in(world.client)
    assert logged(ana) == ["code.sent", "code.accepted", "session.started", "session.ended"]


def test_a_code_alone_opens_nothing_and_neither_does_someone_elses(world):
    ana, ben = world.user("ana", "author"), world.user("ben", "author")
    world.client.post(CODE, {"code": code_for(world, ana)})
    give_password(world.client, "ana")
    world.client.post(CODE, {"code": code_for(world, ben)})
    assert not is_in(world.client)


@pytest.mark.parametrize("meanwhile", ["time passes", "password reset", "deactivated"])
def test_the_first_step_does_not_outlast_what_it_proved(world, meanwhile):
    ana = world.user("ana", "author")
    give_password(world.client, "ana")
    if meanwhile == "time passes":
        world.clock.shift(timedelta(minutes=21))
    elif meanwhile == "password reset":
        users.reset_password(ana, actor="test")
    else:
        users.edit(ana, by=world.user("root", "administrator"), is_active=False)
    assert world.client.post(CODE, {"code": code_for(world, ana)}).url == LOGIN
    assert not is_in(world.client)


def test_a_newcomer_sets_up_an_app_keeps_recovery_codes_and_chooses_a_password(world):
    world.user("ana", "author", phone="", must_change_password=True)
    client = world.client
    give_password(client, "ana")
    key = shown(client.get(CODE), "app-key")
    assert shown(client.post(CODE, {"code": "abc"}), "app-key") == key
    recovery = shown(client.post(CODE, {"code": app_code(key)}), "recovery-codes").split()
    assert len(set(recovery)) == 10
    assert not any(secret in database_text() for secret in (key.replace(" ", ""), *recovery))

    detour = client.get(ACCOUNT).url
    for weak in ("too short", "password1234", "837465928374651", PASSWORD):
        assert client.post(detour, {"password": weak, "again": weak}).context["form"].errors["password"]
    assert client.post(detour, {"password": NEW_PASSWORD, "again": "other"}).context["form"].errors["again"]
    assert client.post(detour, {"password": NEW_PASSWORD, "again": NEW_PASSWORD}).url == ACCOUNT
    assert is_in(client)

    for works in (True, False):
        other = Client()
        give_password(other, "ana", NEW_PASSWORD)
        other.post(CODE, {"code": recovery[0].upper()})
        assert is_in(other) is works


def test_a_newcomer_may_set_up_by_email_instead(world):
    world.user("ana", "author", phone="", email="ana@example.org", must_change_password=True)
    give_password(world.client, "ana")
    assert "a•••@example.org" in world.client.post("/console/login/send-code/").text
    world.work()
    code = world.email.taken[0].text.removeprefix("Security code: ")[:6]
    assert shown(world.client.post(CODE, {"code": code}), "recovery-codes")


def test_losing_the_sms_channel_does_not_let_a_password_set_up_a_new_app(world):
    sign_in(world, world.user("ana", "author"))
    Channel.objects.update(enabled=False)
    give_password(world.client, "ana")
    assert "app-key" not in world.client.get(CODE).text


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [
        ("/console/held/?page=2", "/console/held/?page=2"),
        ("https://example.org/console/", "/console/"),
        ("//example.org", "/console/"),
        ("/console/%0d%0aX:1", "/console/"),
    ],
)
def test_next_leads_only_into_the_console(world, wanted, reached):
    assert sign_in(world, world.user("ana", "author"), at=f"{LOGIN}?next={wanted}").arrival.url == reached


def test_unknown_names_are_answered_and_locked_like_known_ones_and_never_stored(world):
    world.user("ana", "author")
    answers = [
        [give_password(world.client, name, "wrong").context["form"].errors for _ in range(6)]
        for name in ("ana", "misplaced-secret")
    ]
    assert answers[0] == answers[1]
    assert "misplaced-secret" not in database_text()


def test_wrong_passwords_lock_that_user_alone_until_the_cool_off_ends(world):
    ana, ben = world.user("ana", "author"), world.user("ben", "author")
    for _ in range(5):
        give_password(world.client, "ana", "wrong")
    assert "Wait 15 minutes" in give_password(world.client, "ana").text
    assert logged(ana) == ["password.refused"] * 5 + ["user.locked"]
    assert is_in(sign_in(world, ben))
    world.clock.shift(timedelta(minutes=15))
    assert is_in(sign_in(world, ana))


def test_giving_the_password_again_buys_no_more_tries_at_the_code(world):
    ana = world.user("ana", "author")
    key = give_app(ana)
    for _ in range(5):
        give_password(world.client, "ana")
        world.client.post(CODE, {"code": "wrong"})
    assert "Too many wrong tries" in world.client.post(CODE, {"code": app_code(key)}).text
    assert not is_in(world.client)


def test_a_strangers_guesses_do_not_keep_an_officer_from_their_own_desk(world):
    ana = world.user("ana", "author")
    desk = sign_in(world, ana)
    for _ in range(6):
        give_password(world.client, "ana", "wrong")
    assert shown(desk.post(f"{ACCOUNT}recovery-codes/", {"code": code_for(world, ana)}), "recovery-codes")
    desk.post("/console/logout/")
    assert is_in(sign_in(world, ana, desk))
    assert "Too many" in give_password(world.client, "ana").text


def test_an_idle_session_ends_and_polling_does_not_keep_it(world):
    Hub.objects.update(idle_minutes=10)
    ana = world.user("ana", "author")
    client = sign_in(world, ana)
    for headers in ({}, {}, {"X-Background": "yes"}):
        world.clock.shift(timedelta(minutes=9))
        assert is_in(client, **headers)
    world.clock.shift(timedelta(minutes=2))
    assert "not used for a while" in client.get(ACCOUNT, follow=True).text
    assert logged(ana)[-1] == "session.timed_out"


def test_a_one_time_password_allows_no_action(world):
    client = as_user(world.user("root", "administrator", must_change_password=True))
    assert client.post("/console/users/add/").url == "/console/account/password/"


@pytest.mark.parametrize(("url", "secure"), [("https://Hub.test:443", True), ("http://hub.test", False)])
def test_cookies_and_forms_follow_the_hubs_url_behind_a_proxy(world, url, secure):
    Hub.objects.update(url=url)
    world.user("ana", "author")
    client = Client(enforce_csrf_checks=True, headers={"Host": "127.0.0.1:8000"})
    client.get(LOGIN)
    form = {"username": "ana", "password": PASSWORD, "csrfmiddlewaretoken": client.cookies["csrftoken"].value}
    refused = client.post(LOGIN, form, headers={"Origin": "https://example.org"})
    assert (refused.status_code, "Nothing was done" in refused.text) == (403, True)
    assert client.post(LOGIN, form, headers={"Origin": url.lower().removesuffix(":443")}).url == CODE
    assert {bool(client.cookies[name]["secure"]) for name in ("csrftoken", "sessionid")} == {secure}
