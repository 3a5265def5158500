"""What channels that serve an area learn of corrections that are not public."""

import pytest

from tests.support.alerts import HEADLINE, area, cancel, info, update, warning
from tests.support.world import codes
from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert
from tocsin.alerts.speech import hearing

SECRET = "Sabotage"
CLOSED_BLOCK = info(area(SECRET, codes=["JAFFNA"]), headline=SECRET, instruction=SECRET)
RESTRICTED = {"scope": "Restricted", "restriction": "wardens"}


@pytest.mark.parametrize("scope", [RESTRICTED, {"scope": "Private", "addresses": "+94770000001"}])
def test_a_closed_cancel_says_only_that_the_public_warning_is_off(world, outlet, monkeypatch, scope):
    sirens = outlet("sirens", "cap")
    world.issue(first := warning("GALLE"))
    late = outlet("late", "cap")
    taken = world.issue(cancel(first, CLOSED_BLOCK, note=SECRET, **scope))
    _, off = sirens.taken
    assert (late.taken, "correction-not-public" in codes(taken)) == ([], True)
    assert SECRET not in repr(off) + off.cap.decode()
    assert off.broadcast.words["en"][:2] == ("CANCELLED: ", HEADLINE)
    assert off.broadcast.places == {"GALLE", "SOUTH"}
    sent = cap.read(off.cap).alert
    assert (sent.scope, sent.references) == ("Public", (cap.read(first).alert.reference,))
    monkeypatch.setattr(hearing, "recording", lambda *_: pytest.fail("Its recording was asked for."))
    assert off.speaker.recording("en") is None


@pytest.mark.parametrize("scope", [RESTRICTED, {}])
def test_a_closed_update_stops_nothing_and_lends_no_words_to_its_cancel(world, outlet, scope):
    sirens = outlet("sirens", "cap")
    world.issue(first := warning("GALLE"))
    world.issue(second := update(first, CLOSED_BLOCK, **RESTRICTED))
    assert len(sirens.taken) == 1
    world.issue(cancel(second, **scope))
    _, off = sirens.taken
    assert SECRET not in repr(off)
    assert (off.broadcast.words["en"].headline, len(off.broadcast.earlier)) == (HEADLINE, 1)


def test_corrections_of_one_instant_keep_their_order(world):
    chain = [warning("GALLE")]
    for _ in range(5):
        chain.append(update(chain[-1], info(area(codes=["GALLE"]))))
    ids = [world.accept(xml)["id"] for xml in chain]
    assert [str(one.pk) for one in corrections.lineage(Alert.objects.filter(pk=ids[-1]))] == ids
