import pytest

from tests.desk.clerk import Clerk
from tests.desk.watching import happened, on_shift, quake, subjects
from tests.support.alerts import warning
from tocsin import cap
from tocsin.alerts import drafts, follow_ups, review
from tocsin.desk import dossiers, logbook, merging
from tocsin.directory.access import NotAllowed
from tocsin.errors import Problem

FAR = {"origin": "GEOFON", "key": "gfz1", "title": "M 8.2, Nicobar Islands", "position": (7.0, 93.0)}


@pytest.fixture
def ann(world):
    return on_shift(world.user("ann", "author"))


def drafted(user, incident):
    xml = warning("GALLE").replace(b"<info>", f"<incidents>{incident.code}</incidents><info>".encode())
    return drafts.create(user, cap.read(xml).alert)


def test_signs_calls_and_alerts_move_and_later_ones_follow(world, ann):
    kept, double = quake(), quake(**FAR, magnitude=8.2)
    logbook.take_call(ann, "Harbour master", "The sea has gone out", about=double, opens=False)
    alert = drafted(ann, double)
    review.submit(alert, ann, version=1, confirmed=True)
    clerk = Clerk(world, ann, double.console_path)
    clerk.follow("Merge into another incident")
    text = clerk.press("Merge them", into=kept.pk)
    assert clerk.path == kept.console_path
    for said in ("GEOFON reports it too", "The sea has gone out", "Correct the alert in force", double.code):
        assert said in text
    assert list(dossiers.needing_eyes(ann.agency)) == [kept]
    assert kept.calls.count() == 1
    assert "This was merged into" in clerk.open(double.console_path)

    assert quake(**FAR, magnitude=9.1) == kept
    world.work()
    assert subjects(ann.inbox)[-1] == "Incident is worse"
    [ending] = follow_ups.begin(ann, [alert], follow_ups.Kind.CANCEL)
    assert (ending.message.incidents, list(ending.incidents.all())) == ((double.code,), [kept])


def test_a_draft_follows_through_two_merges_and_can_still_be_sent(world, ann):
    first, second, third = (dossiers.open_by_hand(ann, title) for title in "ABC")
    draft = drafted(ann, first)
    merging.merge(ann, first, second)
    merging.merge(ann, second, third)
    review.submit(draft, ann, version=1, confirmed=True)
    assert (draft.state, list(draft.incidents.all())) == ("released", [third])
    assert list(drafted(ann, first).incidents.all()) == [third]
    assert happened(third).count("Merged") == 2


def test_what_cannot_be_merged_is_left_as_it_was(world, ann):
    world.agency("district", parent="met")
    real, closed = quake(), quake(**FAR)
    merging.merge(ann, closed, real)
    for other, cause in (
        (real, "another open incident"),
        (quake("district"), "same agency"),
        (quake(is_practice=True), "exercise"),
        (closed, "closed"),
    ):
        with pytest.raises(Problem, match=cause):
            merging.merge(ann, real, other)
    with pytest.raises(NotAllowed):
        merging.merge(world.user("vic", "viewer"), real, dossiers.open_by_hand(ann, "Other"))
    real.refresh_from_db()
    assert (real.closed_at, real.sightings.count()) == (None, 2)
