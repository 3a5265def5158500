"""A long directory is read otherwise than a short one, and a large alert counted otherwise than a small."""

import time
from random import Random

import numpy as np
import pytest

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, IN_MATARA
from tocsin.delivery import tallies
from tocsin.directory import stops
from tocsin.tailoring import audience
from tocsin.tailoring.census import Register, Roll

PLACES = [IN_GALLE, IN_MATARA, IN_JAFFNA, {"areas": "GALLE|MATARA"}, {"areas": "JAFFNA"}, {"areas": "*"}]


@pytest.mark.parametrize("page", [7, 1000], ids=["many are concerned", "few are concerned"])
@pytest.mark.parametrize("scope", [{}, {"scope": "Restricted", "restriction": "Staff"}], ids=["all", "staff"])
def test_who_gets_what_does_not_depend_on_how_the_directory_is_read(world, monkeypatch, page, scope):
    random = Random(1)
    people = [
        {"id": n, "sms": f"+9477{1_000_000 + random.randrange(60)}", "groups": random.choice(["Staff", ""])}
        | random.choice(PLACES)
        for n in range(90)
    ]
    world.enrol(people)
    stops.add(stopped := next(one["sms"] for one in people if one.get("areas") == "*" and one["groups"]))
    concerned = [one for one in people if one.get("areas") != "JAFFNA" and one.get("lat") != IN_JAFFNA["lat"]]

    def texts():
        world.sms.taken.clear()
        world.issue(alert(*(info(area(code, codes=[code])) for code in ("GALLE", "MATARA")), **scope))
        return sorted((message.address, message.text) for message in world.sms.taken)

    at_once = texts()
    monkeypatch.setattr(audience, "_FIRST_PAGES", [4])
    monkeypatch.setattr(audience, "_PAGE", page)
    monkeypatch.setattr(audience, "_RECIPIENTS_A_STEP", 11)
    assert texts() == at_once
    expected = {one["sms"] for one in concerned if one["groups"] or not scope} - {stopped}
    assert [address for address, _ in at_once] == sorted(expected)


def test_a_large_alert_is_not_counted_for_every_request_but_is_once_it_is_done(world, monkeypatch):
    counted, exact = [], tallies.exact
    monkeypatch.setattr(tallies, "LARGE", 3)
    monkeypatch.setattr(tallies, "_kept", {})
    monkeypatch.setattr(time, "monotonic", lambda real=time.monotonic: real() + 60 * len(counted))
    monkeypatch.setattr(tallies, "exact", lambda plan: counted.append(plan) or exact(plan))
    world.crowd(3, **IN_GALLE)
    large = world.accept(warning("GALLE"))
    world.plan()
    assert [world.look(large)["deliveries"]["queued"] for _ in range(3)] == [4, 4, 4]
    assert len(counted) == 1
    world.work()
    assert ((seen := world.look(large))["done"], seen["deliveries"]["sent"]) == (True, 4)


@pytest.mark.parametrize("gap", [1, 1000], ids=["ids close together", "ids far apart"])
def test_a_register_finds_each_standing_of_those_who_have_any(gap):
    ids = [5000 + gap * n for n in (0, 2, 2, 3)]
    register = Register(Roll(np.array(ids), np.array([*"abcd"], dtype=object)))
    positions, standings = register.find([ids[3], 1, ids[1], 5000 + gap, ids[3] + 1, ids[0], 10**12])
    assert [*zip(positions, standings, strict=True)] == [(0, "d"), (2, "b"), (2, "c"), (5, "a")]
