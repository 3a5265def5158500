from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection

from tests.accounts.steps import (
    ACCOUNT,
    app_code,
    as_user,
    database_text,
    give_app,
    logged,
    sent_code,
    sign_in,
)
from tests.support.accounts import code_for
from tocsin.errors import Problem
from tocsin.web.console.accounts import second_factor, upkeep

SEND = f"{ACCOUNT}send-code/"


@pytest.fixture
def ana(world):
    user = world.user("ana", "approver")
    user.client = as_user(user)
    user.request = user.client.get(ACCOUNT).wsgi_request

    def confirm(code):
        try:
            second_factor.demand(user.request, code)
        except Problem as problem:
            user.refusal = str(problem)
            return False
        return True

    user.confirm = confirm
    return user


def test_an_apps_code_works_once_and_a_repeat_is_explained_and_is_no_guess(world, ana):
    key = give_app(ana)
    assert [ana.confirm(app_code(key)) for _ in range(7)] == [True] + [False] * 6
    assert "Wait for your app to show the next one" in ana.refusal
    world.clock.shift(timedelta(seconds=30))
    assert ana.confirm(app_code(key))


def test_an_apps_code_may_be_a_little_late_and_typed_in_any_script(world, ana):
    key = give_app(ana)
    stale = app_code(key)
    world.clock.shift(timedelta(seconds=60))
    late = app_code(key)
    world.clock.shift(timedelta(seconds=30))
    assert not ana.confirm(stale)
    assert ana.confirm(" ".join(chr(ord("௦") + int(digit)) for digit in late))


def test_one_code_given_twice_at_once_is_taken_once(world, ana):
    code = app_code(give_app(ana))

    def confirm(_):
        try:
            return ana.confirm(code)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as threads:
        assert sum(threads.map(confirm, range(4))) == 1


@pytest.mark.parametrize("ending", ["used", "expired"])
def test_a_sent_code_that_has_ended_neither_works_nor_stays_readable(world, ana, ending):
    ana.client.post(SEND)
    code = sent_code(world, ana)
    assert f"{code}. It works" in database_text()
    if ending == "used":
        assert ana.confirm(code)
    else:
        world.clock.shift(timedelta(minutes=10))
        upkeep.tidy()
    assert not ana.confirm(code)
    assert f"{code}. It works" not in database_text()


@pytest.mark.parametrize("planned", [True, False])
def test_a_code_that_is_no_longer_needed_is_not_sent_empty(world, ana, planned):
    ana.client.post(SEND)
    if planned:
        world.plan()
    assert ana.confirm(code_for(world, ana))
    world.work()
    assert ana.inbox.texts == []


def test_sending_is_throttled_but_a_late_code_works_and_the_next_release_need_not_wait(world, ana):
    ana.client.post(SEND)
    first = sent_code(world, ana)
    for _ in range(5):
        ana.client.post(SEND)
        world.advance(seconds=31)
    assert len(ana.inbox.texts) == 3
    assert ana.confirm(first)
    ana.client.post(SEND)
    assert ana.confirm(sent_code(world, ana))


@pytest.mark.parametrize("cure", ["waiting", "signing in"])
def test_wrong_codes_lock_releasing_for_a_short_while(world, ana, cure):
    assert not any(ana.confirm(wrong) for wrong in ("1", "12345²", "\0x", "x" * 9999, "-1"))
    assert logged(ana) == ["code.refused"] * 5 + ["user.locked"]
    code = code_for(world, ana)
    assert not ana.confirm(code)
    if cure == "waiting":
        world.clock.shift(timedelta(minutes=5))
    else:
        sign_in(world, ana)
    assert ana.confirm(code)
