import pytest
import smsutil
from hypothesis import given, settings
from hypothesis import strategies as st
from smsutil.codecs import GSM_CHARSET

from tocsin.formats.sms import count_parts, is_gsm7, measure, pad_surrogate_pairs


def runs_of(characters):
    """Long runs, so that texts reach several parts and pairs fall on their edges."""
    run = st.builds(str.__mul__, st.sampled_from(characters), st.integers(1, 160))
    return st.lists(run, min_size=1, max_size=8).map("".join)


TEXTS = runs_of("a é\nΔ€[") | runs_of("aසத🌊€")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("", 1),
        ("a" * 160, 1),
        ("a" * 161, 2),
        ("a" * 306, 2),
        ("a" * 307, 3),
        ("€" * 80, 1),
        ("€" * 80 + "a", 2),
        ("ස" * 70, 1),
        ("ස" * 71, 2),
        ("ස" * 134, 2),
        ("ස" * 135, 3),
        ("🌊" * 35, 1),
        ("🌊" * 35 + "a", 2),
    ],
)
def test_a_part_holds_what_the_standard_says(text, parts):
    assert count_parts(text) == parts


@pytest.mark.parametrize(("pair", "room"), [("€", 153), ("🌊", 67)])
def test_a_pair_is_never_split_between_parts(pair, room):
    assert count_parts("a" * (room - 2) + pair + "a" * room) == 2
    assert count_parts("a" * (room - 1) + pair + "a" * (room - 1)) == 3


def test_the_alphabet_is_that_of_smsutil_without_the_escape_code():
    assert {chr(code) for code in range(0x10000) if is_gsm7(chr(code))} == set(GSM_CHARSET) - {"\x1b"}


def test_measure_names_each_character_that_forces_ucs2_once():
    assert measure("Evacúe ya: está aquí, ¡sí! €").forcing_ucs2 == "úáí"
    assert measure("¡Evacue ya! €").forcing_ucs2 == ""


@settings(max_examples=300)
@given(TEXTS)
def test_measuring_agrees_with_smsutil(text):
    theirs, ours = smsutil.split(text), measure(text)
    encoding, bytes_per_unit = ("GSM-7", 1) if theirs.encoding == "gsm0338" else ("UCS-2", 2)
    assert (ours.encoding, ours.units * bytes_per_unit) == (encoding, theirs.total_bytes)
    assert ours.parts == count_parts(text) == len(theirs.parts)


@settings(max_examples=200)
@given(runs_of("ස🌊"))
def test_a_padded_text_can_be_cut_blindly_into_as_many_parts_as_were_counted(text):
    octets = pad_surrogate_pairs(text).encode("utf-16-be")
    size = 140 if len(octets) <= 140 else 134
    parts = [octets[start : start + size].decode("utf-16-be") for start in range(0, len(octets), size)]
    assert len(parts) == count_parts(text)
    assert "".join(parts).replace("\N{ZERO WIDTH SPACE}", "") == text


def test_a_text_of_one_part_is_never_padded():
    text = "ස" * 66 + "🌊"
    assert pad_surrogate_pairs(text) == text
