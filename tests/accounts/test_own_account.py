import re

from babel.messages import Catalog
from babel.messages.mofile import write_mo

from tests.accounts.steps import ACCOUNT, NEW_PASSWORD, app_code, as_user, give_app, is_in, shown
from tests.support.accounts import code_for
from tests.support.world import PASSWORD
from tocsin.web.console.accounts import factors


def test_changing_the_password_needs_the_present_one_and_ends_other_sessions(world):
    ana = world.user("ana", "author")
    here, elsewhere = as_user(ana), as_user(ana)
    for present, survives in (("wrong", True), (PASSWORD, False)):
        here.post(
            f"{ACCOUNT}password/", {"present": present, "password": NEW_PASSWORD, "again": NEW_PASSWORD}
        )
        assert (is_in(here), is_in(elsewhere)) == (True, survives)


def test_changing_the_phone_needs_a_code_and_the_old_phone_is_told(world):
    ana = world.user("ana", "author")
    client, old, code = as_user(ana), ana.phone, code_for(world, ana)
    for phone, typed, stored in (
        ("077 123 4567", "wrong", old),
        ("12", code, old),
        ("", code, old),  # It is her only factor.
        ("077 123 4567", code, "+94771234567"),
    ):
        client.post(f"{ACCOUNT}contact/", {"phone": phone, "code": typed})
        ana.refresh_from_db()
        assert ana.phone == stored
    world.work()
    assert "was changed" in ana.inbox.texts[0]


def test_a_new_app_must_work_and_be_vouched_for_by_a_present_factor(world):
    ana = world.user("ana", "author")
    client, code = as_user(ana), code_for(world, ana)
    key = shown(client.get(f"{ACCOUNT}app/"), "app-key").replace(" ", "")
    for new, present, works in (
        (app_code(key), app_code(key), False),
        ("1", code, False),
        (app_code(key), code, True),
    ):
        client.post(f"{ACCOUNT}app/", {"key": key, "app_code": new, "code": present})
        assert factors.has_app(ana) is works


def test_an_app_is_removed_only_with_a_code_and_another_way_in(world):
    ana, ben = world.user("ana", "author"), world.user("ben", "author", phone="")
    for user, right, stays in ((ana, False, True), (ana, True, False), (ben, True, True)):
        key = give_app(user)
        as_user(user).post(f"{ACCOUNT}app/remove/", {"code": app_code(key) if right else "wrong"})
        assert factors.has_app(user) is stays


def test_new_recovery_codes_need_a_code_and_end_the_old_ones(world):
    ana = world.user("ana", "author")
    client, old = as_user(ana), [code_for(world, ana), code_for(world, ana)]
    replies = [client.post(f"{ACCOUNT}recovery-codes/", {"code": code}) for code in ("wrong", *old)]
    assert ['id="recovery-codes"' in reply.text for reply in replies] == [False, True, False]


def test_the_console_speaks_the_languages_it_has_a_catalogue_for(world, settings, tmp_path):
    catalogue = Catalog("pt_BR", fuzzy=False)
    catalogue.add("Your account", "Sua conta")
    (folder := tmp_path / "pt_BR/LC_MESSAGES").mkdir(parents=True)
    with (folder / "django.mo").open("wb") as file:
        write_mo(file, catalogue)
    settings.LOCALE_PATHS = [tmp_path]
    client = as_user(world.user("ana", "author"))
    assert re.findall(r'<option value="(.*?)"', client.get(ACCOUNT).text) == ["en", "pt-br"]
    assert client.post(ACCOUNT, {"language": "fr"}).context["form"].errors
    assert "<h1>Sua conta</h1>" in client.post(ACCOUNT, {"language": "pt-br"}, follow=True).text


def test_the_demo_links_to_its_inbox_beside_the_code(world, settings):
    client = as_user(world.user("ana", "author"))
    assert 'href="/inbox"' not in client.get(f"{ACCOUNT}contact/").text
    settings.DEMO_INBOX = "inbox.jsonl"
    assert 'href="/inbox"' in client.get(f"{ACCOUNT}contact/").text
