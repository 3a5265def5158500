from dataclasses import replace

import pytest

from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.alerts.models import Content, State


@pytest.fixture
def write(world):
    author = world.user("ann", "author")
    world.crowd(2, groups="wardens", **IN_GALLE)

    def write(incident="quake", *, release=True, **changes):
        message = cap.read(alert(info(area(codes=["GALLE"])), **changes)).alert
        draft = drafts.create(author, replace(message, incidents=(incident,)))
        if release:
            review.submit(draft, author, version=1, confirmed=True)
            assert draft.state == State.RELEASED
        world.clock.shift(1)
        return draft

    return write


def listed(released):
    return list(cap.read(bytes(Content.objects.get(alert=released).signed)).alert.references)


def named(*alerts):
    return [each.message.reference for each in alerts]


def test_an_alert_lists_the_released_alerts_of_its_incident_and_status_and_ends_none(write):
    first, second = write(), write()
    write("flood"), write(status="Exercise"), write(release=False)
    assert listed(write()) == named(first, second)
    first.refresh_from_db()
    assert first.state == State.RELEASED


def test_a_correction_lists_only_what_it_corrects(write):
    first, second = write(), write()
    reference = "{},{},{}".format(*second.message.reference[:2], second.message.sent.isoformat())
    assert listed(write(msgType="Update", references=reference)) == named(second)
    first.refresh_from_db()
    assert first.state == State.RELEASED


def test_an_alert_that_is_not_public_is_named_only_to_its_own_readers(write):
    restricted = write(scope="Restricted", restriction="wardens")
    to_both = write(scope="Private", addresses="p1 p2")
    to_one = write(scope="Private", addresses="p1")
    assert (listed(to_both), listed(to_one)) == ([], named(to_both))
    assert listed(write(scope="Private", addresses="p2")) == named(to_both)
    public = write()
    assert listed(public) == []
    assert listed(write(scope="Restricted", restriction="Wardens")) == named(restricted, public)


def test_an_alert_from_elsewhere_keeps_its_own_references(world, write):
    write()
    message = replace(cap.read(alert(info(area(codes=["GALLE"])))).alert, incidents=("quake",))
    assert listed(world.accept(cap.write(message))["id"]) == []
