"""What a drill makes of channels that serve an area. Each has its own tests against a real counterpart."""

import pytest

from tests.support.alerts import warning
from tests.support.world import IN_GALLE, Gateway
from tocsin.alerts import review
from tocsin.directory import hub

CELLS = {"kind": "osmo-cbc", "url": "http://127.0.0.1:9", "covers": "6.5,80.5 5"}
SIRENS = {"kind": "mqtt", "host": "127.0.0.1", "port": 9, "tls": "none"}
CHAT = {"kind": "apprise", "url": "json://127.0.0.1:9/", "max_characters": 280}


@pytest.fixture
def hold(world, ground, monkeypatch, tmp_path):
    """Holds a drill with a channel of each kind, and returns what each carried."""
    for kind in ("osmo_cbc.channel.OsmoCbc", "mqtt.channel.Mqtt", "apprise.channel.Apprise"):
        monkeypatch.setattr(f"tocsin.channels.{kind}.send", Gateway())
    folder = {"kind": "folder", "path": str(tmp_path), "audio": "none"}
    kinds = {"cells": CELLS, "sirens": SIRENS, "chat": CHAT, "files": folder, "fax": folder | {"cap": False}}

    def hold(xml, kind="village"):
        for name, keys in kinds.items():
            world.apply("channels", name=name, exercises=True, test_partner=True, **keys)
        drill = ground.begin(xml, kind=kind)
        ground.send(drill.alert)
        ground.end(drill)
        return {one.channel: one for one in drill.carriages.all()}

    return hold


def scores(carried):
    return {name: one.effectiveness for name, one in carried.items()}


def test_words_score_as_words_and_a_device_gets_the_levels_too(hold):
    carried = hold(warning("GALLE"))
    assert scores(carried) == {"cells": 0.7, "chat": 0.7, "fax": 0.7, "sirens": 0.95, "files": 0.95}
    for name in ("cells", "chat", "fax", "sirens"):
        assert carried[name].sample.startswith("EXERCISE: Tsunami warning. Go to high ground now.")


def test_an_instruction_that_was_cut_does_not_count(hold):
    carried = hold(warning("GALLE", instruction="Leave the beach and walk uphill. " * 14))
    assert scores(carried) == {"cells": 0, "chat": 0, "fax": 0.7, "sirens": 0.95, "files": 0.95}


def test_a_test_with_partners_is_scored_for_what_they_were_given(hold):
    carried = hold(warning("GALLE"), "partner")
    assert {name: scores(carried)[name] for name in ("cells", "chat", "sirens")} == {
        "cells": 0.7,
        "chat": 0.7,
        "sirens": 0.95,
    }


def test_a_weekly_test_is_scored_for_its_eas_text_long_after_it_expired(world, ground, monkeypatch, tmp_path):
    monkeypatch.setattr("tocsin.channels.eas.channel.Eas.send", Gateway())
    hub.initialise("us", actor="test")
    world.place("027001", "Aitkin", scheme="SAME")
    world.person(areas="027001", **IN_GALLE)
    world.apply("channels", name="radio", kind="eas", path=str(tmp_path), station="WXYZ/FM")
    drill = ground.begin(kind="weekly", message="", areas="027001")
    review.submit(drill.alert, ground.ann, version=drill.alert.version, confirmed=True)
    world.work()
    world.advance(days=1)
    world.do("drills")
    radio = drill.carriages.get(channel="radio")
    assert (radio.gone_out, radio.effectiveness) == (1, 0.7)
    assert "required weekly test of the Emergency Alert System" in radio.sample
