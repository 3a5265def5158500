from datetime import timedelta

import pytest

from tocsin.delivery import leases, schedule
from tocsin.delivery.schedule import Chore


@pytest.fixture
def chore(world, monkeypatch):
    """It fails, which must change nothing about when it comes round."""
    one = Chore("sweeping", timedelta(minutes=5), lambda: 1 / 0)
    monkeypatch.setattr(schedule, "chores", lambda: {one.name: one})
    return one


def test_each_part_s_chores_are_found():
    assert schedule.chores().keys() >= {"links", "receipts", "replies"}


def test_one_worker_gets_a_chore_and_nobody_does_until_it_is_due_again(world, chore, caplog):
    assert [schedule.claim(owner) for owner in ("a", "b", "a")] == [[chore], [], []]
    schedule.run(chore, "a")
    assert "sweeping failed" in caplog.text
    world.clock.shift(chore.every - timedelta(seconds=1))
    assert schedule.claim("b") == []
    world.clock.shift(timedelta(seconds=1))
    assert schedule.claim("b") == [chore]


def test_a_long_chore_stays_with_its_worker_for_as_long_as_that_lives(world, chore):
    schedule.claim("a")
    for _ in range(3):
        world.clock.shift(leases.LEASE / 2)
        schedule.keep("a")
        assert schedule.claim("b") == []
    world.clock.shift(leases.LEASE * 2)
    assert (schedule.claim("a"), schedule.claim("b")) == ([], [chore])
