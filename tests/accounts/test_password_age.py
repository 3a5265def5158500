from datetime import timedelta

import pytest

from tests.desk.clerk import Clerk
from tests.support.world import PASSWORD
from tocsin.directory import setup, users
from tocsin.directory.models import Hub, User


def test_an_old_password_is_pointed_out_and_stops_nothing(world):
    ana = world.user("ana", "author")

    def is_asked():
        world.client.force_login(User.objects.get())
        assert world.client.get("/console/new/").status_code == 200
        return "Your password is over 90 days old" in world.client.get("/console/").text

    User.objects.update(password_set_at=ana.password_set_at - timedelta(days=91))
    assert not is_asked()
    setup.apply(b"[hub]\npassword_days = 90", actor="test")
    assert is_asked()
    users.change_password(ana, "a quite different phrase")
    assert not is_asked()


def test_the_last_five_cannot_come_back_even_after_resets(world):
    ana = world.user("ana", "author")
    for number in range(4):
        users.change_password(ana, f"unrelated words number {number}")
    with pytest.raises(users.BadDetail, match="used that password before"):
        users.change_password(User.objects.get(), PASSWORD)
    for _ in range(5):
        users.reset_password(ana, actor="test")
    with pytest.raises(users.BadDetail, match="used that password before"):
        users.change_password(ana, "unrelated words number 3")
    users.change_password(ana, PASSWORD)
    assert User.objects.get().check_password(PASSWORD)


def test_emptying_the_age_in_the_console_means_never(world):
    setup.apply(b"[hub]\npassword_days = 90", actor="test")
    clerk = Clerk(world, world.user("admin", "administrator"), "/console/agencies/hub/")
    assert "settings are saved" in clerk.press("Save the settings", password_days="")
    assert Hub.get().password_days == 0
