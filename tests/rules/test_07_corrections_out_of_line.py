"""Corrections as real senders write them: naming only the first alert, out of order, or already expired."""

from datetime import timedelta

from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE, IN_MATARA, codes

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])
ALL_CLEAR = {"headline": "Danger has passed", "instruction": None, "responseType": "AllClear"}


def then(world, make, *args, **changes):
    world.clock.shift(5)
    return world.issue(make(*args, **changes))


def test_a_warning_that_is_brought_back_is_sent_again(world):
    resident = world.person(**IN_GALLE)
    world.issue(original := alert(block := info(GALLE)))
    clear = then(world, update, original, info(GALLE, **ALL_CLEAR))
    then(world, update, original, block)
    assert ("high ground" in resident.texts[-1], world.look(clear)["state"]) == (True, "superseded")


def test_it_is_sent_again_even_where_the_all_clear_stands_elsewhere(world):
    resident = world.person(**IN_GALLE)
    world.issue(original := alert(block := info(GALLE)))
    then(world, update, original, info(GALLE, MATARA, **ALL_CLEAR))
    then(world, update, original, block)
    assert "high ground" in resident.texts[-1]


def test_an_update_replaces_an_earlier_one_whose_ground_it_covers(world):
    added = world.person(**IN_MATARA)
    world.issue(original := alert(info(GALLE)))
    wider = then(world, update, original, info(GALLE, MATARA))
    then(world, update, original, info(area(polygon="5,79 8,79 8,83 5,83 5,79"), **ALL_CLEAR))
    assert (world.look(wider)["state"], added.texts[-1][:25]) == ("superseded", "UPDATE: Danger has passed")


def test_a_bare_cancel_of_the_first_alert_ends_its_updates_too(world):
    added = world.person(**IN_MATARA)
    world.issue(original := alert(info(GALLE)))
    wider = then(world, update, original, info(GALLE, MATARA))
    then(world, cancel, original)
    assert (world.look(wider)["state"], added.texts[-1][:9]) == ("cancelled", "CANCELLED")


def test_a_cancel_for_other_ground_leaves_an_update_in_force_and_says_so(world):
    world.person(**IN_MATARA)
    world.issue(original := alert(info(GALLE, MATARA)))
    continued = then(world, update, original, info(MATARA, headline="Still dangerous"))
    assert "successor-live" in codes(then(world, cancel, original, info(GALLE)))
    assert (world.look(continued)["state"], "stays in force" in world.officer.texts[0]) == ("released", True)


def test_an_update_that_was_overtaken_by_a_later_cancel_stays_in(world):
    resident = world.person(**IN_GALLE)
    world.issue(original := warning("GALLE"))
    late = update(original, info(GALLE, headline="Bigger"))
    then(world, cancel, original)
    assert (world.issue(late)["state"], resident.texts[-1][:9]) == ("cancelled", "CANCELLED")
    assert "reference-cancelled" in codes(then(world, update, original, info(GALLE)))


def test_an_update_with_no_usable_area_takes_over_those_still_waiting(world):
    resident = world.person(**IN_GALLE)
    world.accept(original := warning("GALLE"))
    world.plan()
    then(world, update, original, info(area(polygon="100,80 7,80 7,81 100,80"), headline="Bigger"))
    assert [text[:14] for text in resident.texts] == ["UPDATE: Bigger"]


def test_an_update_with_only_a_note_keeps_the_hazard_s_name_in_public(world):
    world.issue(original := warning("GALLE"))
    then(world, update, original, note="Still in force")
    assert "Tsunami warning" in world.client.get("/").text


def test_a_template_never_words_a_stand_down(world):
    world.apply("templates", event="Tsunami", text="Run!")
    resident = world.person(**IN_GALLE)
    world.issue(original := warning("GALLE"))
    then(world, update, original, info(GALLE, headline="It is over", responseType="None", urgency="Past"))
    assert resident.texts[1].startswith("UPDATE: It is over")


def test_ended_here_is_not_turned_into_the_neighbour_s_evacuation(world):
    resident = world.person(**IN_GALLE)
    world.issue(original := warning("GALLE", "MATARA"))
    newcomer = world.person(**IN_GALLE)
    then(world, update, original, info(GALLE, expires=timedelta(0), **ALL_CLEAR), info(MATARA))
    assert (resident.texts[1], newcomer.texts) == ("UPDATE: Danger has passed. Galle.", [])


def test_officers_hear_of_a_warning_ended_by_an_update_that_came_expired(world):
    world.person(**IN_GALLE)
    world.issue(original := warning("GALLE"))
    assert then(world, update, original, info(GALLE, expires=timedelta(0)))["state"] == "expired"
    assert "nobody has been told" in world.officer.texts[0]
