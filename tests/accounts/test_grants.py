import pytest

from tests.accounts.steps import as_user, logged
from tocsin.directory import access, grants
from tocsin.directory.models import Grant
from tocsin.errors import Problem

GRANTS = "/console/grants/"


@pytest.fixture
def chief(world):
    world.agency("south", parent="met")
    return world.user("chief", "coordinator", agency="south")


def lend(chief, user):
    return as_user(chief).post(
        GRANTS, {"user": user.pk, "role": "approver", "hours": 2, "reason": "Night cover"}
    )


def test_a_lent_role_is_announced_and_lapses(world, chief):
    ana = world.user("ana", "viewer", agency="south")
    lend(chief, ana)
    world.advance(minutes=119)
    assert "approver" in access.roles(ana)
    assert "You may act as approver until" in ana.inbox.texts[0]
    world.advance(minutes=1)
    assert "approver" not in access.roles(ana)


def test_revoking_ends_it_even_when_it_was_lent_twice(world, chief):
    ana = world.user("ana", "viewer", agency="south")
    lend(chief, ana)
    lend(chief, ana)
    as_user(chief).post(f"{GRANTS}{Grant.objects.last().pk}/revoke/")
    world.work()
    assert access.roles(ana) == {"viewer"}
    assert any("no longer act as approver" in text for text in ana.inbox.texts)
    assert logged(ana) == ["grant.made", "grant.revoked"] * 2


def test_what_cannot_be_lent(world, chief):
    ana, above = world.user("ana", "author", agency="south"), world.user("above", "viewer")
    sound = {"user": ana, "role": "approver", "hours": 72, "reason": "Storm", "by": chief}
    for fault in (
        {"user": chief},
        {"user": above},
        {"user": world.user("gone", "viewer", agency="south", is_active=False)},
        {"role": "administrator"},
        {"role": "author"},
        {"hours": 73},
        {"hours": 0},
        {"reason": " "},
        {"by": world.user("root", "administrator")},
    ):
        with pytest.raises(Problem):
            grants.lend(**sound | fault)
    assert grants.lend(**sound)


def test_grants_above_are_out_of_reach(world, chief):
    lend(world.user("head", "coordinator"), world.user("above", "viewer"))
    client = as_user(chief)
    assert "Night cover" not in client.get(GRANTS).text
    assert client.post(f"{GRANTS}{Grant.objects.get().pk}/revoke/").status_code == 404
