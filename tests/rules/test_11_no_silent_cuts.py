import pytest
import smsutil
from hypothesis import given
from hypothesis import strategies as st

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, URL, codes
from tocsin.formats import fitting


@pytest.mark.parametrize("word", ["evacuate", "வெளியேறுங்கள்"])
@pytest.mark.parametrize("category", ["public", "warden"])
def test_a_long_alert_keeps_hazard_action_place_and_time_and_links_to_the_rest(world, word, category):
    resident = world.person(category=category, email="r@example.org", **IN_GALLE)
    block = info(
        area("Galle, " + "Weligama, " * 100, codes=["GALLE"]),
        headline="Bulletin issued " + "today " * 100,
        instruction="Leave: " + f"{word} " * 300 + "THE END",
    )
    taken = world.issue(alert(block))
    [text] = resident.texts
    assert len(smsutil.split(text).parts) == 4
    assert all(
        kept in text for kept in ("Tsunami: Bulletin issued", f"Leave: {word}", "Galle, Weligama", "Until ")
    )
    assert {piece.split()[-1] for piece in text.split("...")[:-1]} == {"today", word, "Weligama"}
    assert text.split()[-1].startswith(URL)
    assert "THE END" in world.client.get(resident.link).text
    assert "THE END" in world.email.taken[0].text
    assert "text-cut" in codes(taken)


def test_what_fits_is_left_whole(world):
    resident = world.person(**IN_GALLE)
    instruction = "Go inland. " * 45 + "Now."
    assert "text-cut" not in codes(world.issue(warning("GALLE", instruction=instruction)))
    assert instruction in resident.texts[0]


@given(st.lists(st.text("abc ", max_size=80), min_size=1, max_size=4), st.integers(0, 200))
def test_shared_out_parts_fit_and_each_begins_as_it_did(parts, room):
    kept = fitting.share_out(parts, lambda candidate: sum(map(len, candidate)) <= room)
    assert sum(map(len, kept)) <= room
    for part, short in zip(parts, kept, strict=True):
        assert fitting.one_line(part).startswith(short.removesuffix("..."))


def test_a_script_with_no_spaces_is_not_cut_between_a_letter_and_its_mark():
    assert fitting.shorten("น้ำท่วมใหญ่", 4) == "น้ำ..."


def test_a_cut_text_names_a_second_place_that_has_the_same_headline(world):
    reader = world.person(areas="GALLE|MATARA")
    leave = info(area("Galle", codes=["GALLE"]), instruction="Leave by the north road. " * 40)
    world.issue(alert(leave, info(area("Matara", codes=["MATARA"]), instruction="Stay upstairs.")))
    assert "Matara: Tsunami warning" in reader.texts[0]
