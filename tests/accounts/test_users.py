import pytest

from tests.accounts.steps import (
    CODE,
    app_code,
    as_user,
    database_text,
    give_app,
    give_password,
    is_in,
    logged,
    shown,
    sign_in,
)
from tests.support.accounts import code_for
from tocsin.directory import agencies, grants, users
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import User

USERS = "/console/users/"


@pytest.fixture
def admin(world):
    """The administrator of the south, which lies under met and above Galle."""
    world.agency("south", parent="met")
    world.agency("galle", parent="south")
    user = world.user("admin", "administrator", agency="south")
    user.client = as_user(user)
    return user


def save(admin, user, **changes):
    form = {"name": user.name, "agency": user.agency_id, "roles": user.roles, "phone": user.phone}
    reply = admin.client.post(f"{USERS}{user.pk}/", form | {"is_active": True} | changes)
    user.refresh_from_db()
    return set(reply.context["form"].errors) if reply.status_code == 200 else set()


def test_a_new_user_gets_a_one_time_password_that_is_not_kept(world, admin):
    form = {"username": "Ana", "name": "Ana Sample", "agency": agencies.find("galle").pk, "roles": ["author"]}
    form["code"] = code_for(world, admin)
    for field, bad in (
        ("username", "ADMIN"),
        ("username", "a b"),
        ("agency", agencies.find("met").pk),
        ("roles", []),
        ("email", "nobody"),
        ("code", "wrong"),
    ):
        assert set(admin.client.post(f"{USERS}add/", form | {field: bad}).context["form"].errors) == {field}
    password = shown(admin.client.post(f"{USERS}add/", form), "one-time-password")
    assert password not in database_text()
    assert give_password(world.client, "ana", password).url == CODE
    assert logged(users.find("ana")) == ["user.created"]


def test_users_above_are_out_of_reach(world, admin):
    chief, ana = world.user("chief", "approver"), world.user("ana", "author", agency="galle")
    assert list(admin.client.get(USERS).context["rows"]) == [admin, ana]
    for tail in ("", "reset-password/", "reset-second-factor/", "unlock/"):
        assert admin.client.post(f"{USERS}{chief.pk}/{tail}").status_code == 404
    with pytest.raises(NotAllowed):
        users.edit(ana, by=admin, agency=chief.agency)


def test_nobody_changes_their_own_roles_agency_or_factors_here(world, admin):
    phone = admin.phone
    save(admin, admin, name="Renamed", roles=["author"], agency=agencies.find("galle").pk, phone="0771234567")
    assert (admin.name, admin.roles, admin.agency.code, admin.phone) == (
        "Renamed",
        ["administrator"],
        "south",
        phone,
    )
    for tail in ("reset-password/", "reset-second-factor/", "unlock/"):
        assert admin.client.post(f"{USERS}{admin.pk}/{tail}").status_code == 403
    with pytest.raises(NotAllowed):
        users.edit(admin, by=admin, roles=["administrator", "author"])


def test_the_last_administrator_stays_and_one_below_is_no_substitute(world, admin):
    world.user("local", "administrator", agency="galle")
    assert save(admin, admin, is_active=False) == {"is_active"}
    assert admin.is_active
    world.user("root", "administrator")
    save(admin, admin, is_active=False)
    assert not admin.is_active


def test_two_administrators_cannot_remove_each_other(world, admin):
    other = world.user("other", "administrator", agency="south")
    users.edit(User.objects.get(pk=other.pk), by=admin, roles=["viewer"])
    with pytest.raises(NotAllowed):
        users.edit(admin, by=other, roles=["viewer"])


def test_a_stand_in_is_of_the_same_agency_or_above_and_stops_on_leaving_it(world, admin):
    ana, ben = (world.user(name, "approver", agency="south") for name in ("ana", "ben"))
    below, above = world.user("below", "approver", agency="galle"), world.user("above", "approver")
    assert save(admin, ana, alternate=below.pk) == {"alternate"}
    assert save(admin, ana, supervisor=ana.pk) == {"supervisor"}
    save(admin, ana, alternate=ben.pk, supervisor=above.pk)
    assert (ana.alternate, ana.supervisor) == (ben, above)
    save(admin, ben, agency=below.agency_id)
    ana.refresh_from_db()
    assert (ana.alternate, ana.supervisor) == (None, above)


def test_deactivation_ends_sessions_and_grants_for_good(world, admin):
    ana = world.user("ana", "viewer", agency="south")
    grants.lend(ana, "author", hours=1, reason="Storm", by=world.user("chief", "coordinator"))
    client = as_user(ana)
    save(admin, ana, is_active=False)
    assert "is not right" in give_password(world.client, "ana").text
    save(admin, ana)
    assert ana.is_active
    assert not is_in(client)
    assert "grant.revoked" in logged(ana)


def test_resetting_a_password_signs_the_user_out_and_keeps_their_factor(world, admin):
    ana = world.user("ana", "author", agency="south")
    client, url = sign_in(world, ana), f"{USERS}{ana.pk}/reset-password/"
    admin.client.post(url, {"code": "wrong"})
    assert is_in(client)
    password = shown(admin.client.post(url, {"code": code_for(world, admin)}), "one-time-password")
    assert not is_in(client)
    give_password(client, "ana", password)
    assert "app-key" not in client.get(CODE).text
    world.work()
    assert any("password was reset" in text for text in ana.inbox.texts)


def test_resetting_the_second_factor_voids_the_app_and_recovery_codes(world, admin):
    ana = world.user("ana", "author", agency="south")
    key, recovery, client = give_app(ana), code_for(world, ana), as_user(ana)
    url = f"{USERS}{ana.pk}/reset-second-factor/"
    admin.client.post(url, {"code": "wrong"})
    assert is_in(client)
    admin.client.post(url, {"code": code_for(world, admin)})
    assert not is_in(client)
    give_password(client, "ana")
    for code in (app_code(key), recovery):
        assert shown(client.post(CODE, {"code": code}), "app-key")


def test_an_administrator_unlocks(world, admin):
    ana = world.user("ana", "author", agency="south")
    for _ in range(5):
        give_password(world.client, "ana", "wrong")
    assert "Locked" in admin.client.get(USERS).text
    admin.client.post(f"{USERS}{ana.pk}/unlock/")
    assert logged(ana)[-1] == "user.unlocked"
    assert is_in(sign_in(world, ana))
