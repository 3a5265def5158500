from datetime import datetime

from hypothesis import given
from hypothesis import strategies as st

from tocsin.formats import eas, wea

FIRST = "A civil authority has issued a warning."
PATTERN = "{source}: {guidance}\n{hazard} {location} {time}"
PARTS = {
    "source": ["Aitkin County Sheriff"],
    "hazard": ["Chlorine gas"],
    "guidance": ["Go indoors and shut all doors and windows.", "Shelter now"],
    "location": ["in southwest Aitkin County", "in this area"],
    "time": ["until 4:30 PM CDT"],
}


def eas_text(description, instruction, sender="Sheriff"):
    return eas.text(FIRST, sender, description, instruction, length=1800)


def test_the_opening_names_originator_event_places_and_period():
    start, end = map(datetime.fromisoformat, ["2026-03-01T12:05-06:00", "2026-03-02T00:30-06:00"])
    assert eas.opening("A civil authority", "Earthquake Warning", ["Cook, MN", "Lake, MN"], start, end) == (
        "A civil authority has issued an Earthquake Warning for the following counties or areas: "
        "Cook, MN; Lake, MN; at 12:05 PM on March 1, 2026, effective until 12:30 AM on March 2, 2026."
    )


def test_the_parts_come_in_order_with_white_space_reduced():
    assert eas_text(" Gas\n\tleak. ", "Stay  in.") == (
        f"{FIRST} Message from Sheriff. Gas leak. Stay in.",
        False,
    )
    assert eas_text("", "Stay in.", sender="") == (f"{FIRST} Stay in.", False)


def test_two_long_parts_get_half_each_and_both_cuts_are_marked():
    text, is_cut = eas_text("gas " * 900, "run " * 900)
    assert is_cut
    assert text.count("***") == 2
    assert 1790 < len(text) <= 1800
    assert abs(text.count("gas") - text.count("run")) <= 1


def test_what_one_part_leaves_unused_passes_to_the_other():
    for text, _ in (eas_text("gas " * 900, "Stay in."), eas_text("Stay in.", "gas " * 900)):
        assert (text.count("***"), "Stay in." in text, len(text) > 1790) == (1, True, True)


def test_a_text_of_exactly_the_limit_is_whole():
    room = 1800 - len(f"{FIRST} Message from Sheriff.  Go.")
    assert eas_text("x" * room, "Go.")[1] is False
    assert eas_text("x" * (room + 1), "Go.")[1] is True


@given(*[st.integers(0, 500)] * 3)
def test_an_eas_text_never_exceeds_its_limit(sender, description, instruction):
    text, is_cut = eas_text("word " * description, "go " * instruction, "Sheriff " * sender)
    assert len(text) <= 1800
    assert ("***" in text) == is_cut


def test_with_room_every_part_has_its_fullest_wording():
    assert wea.build(PATTERN, PARTS, 360) == (
        "Aitkin County Sheriff: Go indoors and shut all doors and windows. "
        "Chlorine gas in southwest Aitkin County until 4:30 PM CDT",
        [],
        False,
    )


def test_without_room_parts_get_briefer_and_none_is_dropped():
    assert wea.build(PATTERN, PARTS, 90) == (
        "Aitkin County Sheriff: Shelter now. Chlorine gas in this area until 4:30 PM CDT",
        ["guidance", "location"],
        False,
    )


def test_what_cannot_fit_is_cut_and_says_so():
    built = wea.build(PATTERN, PARTS | {"source": ["Department of " * 9]}, 90)
    assert built.is_cut
    assert built.text.endswith("...: Shelter now. Chlorine gas in this area until 4:30 PM CDT")


@given(st.fixed_dictionaries({name: st.lists(st.text(max_size=200), max_size=2) for name in PARTS}))
def test_a_wea_text_fits_and_holds_no_barred_sign(parts):
    text = wea.build(PATTERN, parts, 90).text
    assert len(text) <= 90
    assert not set(text) & set("{}[]|\\^~\u2019\u201c\n")
