from urllib.parse import urlsplit

import pytest

from tests.support.alerts import warning
from tests.support.world import IN_GALLE, counted
from tocsin.channels.base import TryAgain

DELIVERED, NOT_DELIVERED, ACCEPTED = 1, 2, 8  # Kannel's report values.


@pytest.fixture(autouse=True)
def texts_only(world):
    world.apply("channels", name="broadcaster", kind="webhook", url="http://127.0.0.1:9/", enabled=False)


def report(world, status):
    return world.client.get(urlsplit(world.sms.offered[0].receipt_url).path, {"status": status})


@pytest.mark.parametrize(
    ("reports", "status"),
    [
        ([], "sent"),
        ([ACCEPTED], "sent"),
        ([DELIVERED, DELIVERED, ACCEPTED], "delivered"),
        ([NOT_DELIVERED, ACCEPTED], "failed"),
        ([DELIVERED, NOT_DELIVERED], "delivered"),
        ([NOT_DELIVERED, DELIVERED], "delivered"),
    ],
)
def test_receipts_come_late_and_twice_and_never_move_a_status_back(world, reports, status):
    world.person(**IN_GALLE)
    taken = world.issue(warning("GALLE"))
    assert all(report(world, value).status_code == 200 for value in reports)
    assert counted(world.look(taken)) == {status: 1}


def test_a_receipt_that_comes_before_the_send_is_recorded_stands(world):
    world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("Timed out.", maybe_sent=True))
    taken = world.issue(warning("GALLE"))
    assert counted(taken) == {"queued": 1}
    report(world, DELIVERED)
    world.sms.fail_with(None)
    world.advance(seconds=5)
    assert counted(world.look(taken)) == {"delivered": 1}
    assert world.sms.taken == []


def test_opening_the_personal_link_shows_the_alert_and_only_posting_acknowledges(world):
    warden = world.person(category="warden", **IN_GALLE)
    taken = world.issue(warning("GALLE"))
    assert "Go to high ground now." in world.client.get(warden.link).text
    assert counted(world.look(taken)) == {"sent": 1}
    assert "has been recorded" in world.client.post(warden.link).text
    report(world, DELIVERED)
    assert counted(world.look(taken)) == {"acknowledged": 1}


def test_a_link_or_receipt_with_one_character_wrong_does_nothing(world):
    warden = world.person(category="warden", **IN_GALLE)
    taken = world.issue(warning("GALLE"))
    receipt = urlsplit(world.sms.taken[0].receipt_url).path
    wrong = [path[:-1] + ("a" if path[-1] != "a" else "b") for path in (warden.link, receipt)]
    for path in (*wrong, "/r/1", "/r/ඇඟවීම", "/receipts/-1", "/receipts/1-ඇ", "/receipts/" + "9" * 40):
        assert world.client.post(f"{path}?status={DELIVERED}").status_code == 404
    assert counted(world.look(taken)) == {"sent": 1}
