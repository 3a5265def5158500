import pytest
from hypothesis import given
from hypothesis import strategies as st

from tocsin.formats.speakable import speakable, spellings


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("until 14:30.", "until 2:30 PM."),
        ("at 09:05 or 00:00", "at 9:05 AM or 12 AM"),
        ("at 9:00 a.m. today", "at 9 AM today"),
        ("until 4:30p.m. Go now.", "until 4:30 PM. Go now."),
        ("AT 1215 AM CDT", "AT 12:15 AM Central Daylight Time"),
        ("at 0830 hours IST", "at 8:30 AM I S T"),
        ("14:00 UTC+05:30", "2 PM UTC+05:30"),
        ("on 2026-03-04.", "on March 4, 2026."),
        ("on 20/12/2026 or 12/21/2026", "on December 20, 2026 or December 21, 2026"),
        ("2026-03-04T15:04:10-00:00", "March 4, 2026, 3:04 PM UTC"),
        ("Fri 4 Dec. or Jan. 5", "Friday 4 December or January 5"),
        ("Call 911.", "Call 9 1 1."),
        ("Dial 112 or 1919 now", "Dial 1 1 2 or 1 9 1 9 now"),
        ("Report it to 911.", "Report it to 9 1 1."),
        ("Use 9-1-1 only", "Use 9 1 1 only"),
        ("On (202) 555-0142.", "On 2 0 2, 5 5 5, 0 1 4 2."),
        ("+94 70 000 0000", "plus 9 4, 7 0, 0 0 0, 0 0 0 0"),
        ("See https://example.org/flood-map.", "See example dot org slash flood dash map."),
        ("WWW.CO.EXAMPLE.US", "www dot C O dot example dot U S"),
        ("waves of 1 m, then 3 m.", "waves of 1 meter, then 3 meters."),
        ("10-15cm and 1,500 ft", "10 to 15 centimeters and 1,500 feet"),
        ("60 MPH at -5°C", "60 miles per hour at -5 degrees Celsius"),
        ("6'2\" tall", "6 feet 2 inches tall"),
        ("moving NW from 6.5°N", "moving northwest from 6.5° north"),
        ("I-35, Hwy 61 and Oak Ave. are shut", "Interstate 35, Highway 61 and Oak Avenue are shut"),
        ("Avoid Elm Rd. Go to Mt. Hope.", "Avoid Elm Road. Go to Mount Hope."),
    ],
)
def test_what_engines_misread_is_respelt(written, spoken):
    assert speakable(written, "en-US") == spoken


@pytest.mark.parametrize(
    "text",
    [
        "112 homes and 911 people since 1919",
        "911 Main Street",
        "a $5m loss",
        "the 3rd of May, in the U.S. and in Billings, MT",
        "It's 5 more miles",
        "magnitude 6.5, 2026-13-45",
        "it takes 2:30 hours",
        "E-mail Jan about the A&E",
        "",
    ],
)
def test_what_only_looks_like_them_is_left_alone(text):
    assert spellings(text, "en") == []


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("Main St", ("Street", "Saint")),
        ("Oak Dr", ("Drive", "Doctor")),
        ("N Main Street", ("north", "the letter N")),
        ("at 9:30", ("9:30 AM", "9:30 PM")),
        ("on 3/4/2026", ("April 3, 2026", "March 4, 2026")),
        ("5m", ("5 meters", "5 million")),
    ],
)
def test_the_ambiguous_is_pointed_out_and_never_guessed(text, readings):
    assert [spelling.readings for spelling in spellings(text, "en")] == [readings]
    assert speakable(text, "en") == text


@pytest.mark.parametrize(
    ("language", "written", "spoken"),
    [
        (
            "es-MX",
            "Llame al 911. Olas de 1,5 m a las 14:00",
            "Llame al 9 1 1. Olas de 1,5 metros a las 14 horas",
        ),
        ("es", "NO SE ACERQUE a las 5 mi amigo", "NO SE ACERQUE a las 5 mi amigo"),
        ("fr", "80 km/h dès 14h30", "80 kilomètres par heure dès 14 heures 30"),
        ("hi", "14:00 बजे 112 पर कॉल करें", "14 बजे 1 1 2 पर कॉल करें"),
        ("si", "3 m", "මීටර් 3"),
        ("de", "NW 14:30, 2026-03-04", "NW 14:30, 4. März 2026"),
        ("en-IN", "NH-44", "National Highway 44"),
        ("en-US", "NH-44", "NH-44"),
        ("no such tag", "3 m NW", "3 m NW"),
    ],
)
def test_a_language_gets_its_own_words_and_never_english_ones(language, written, spoken):
    assert speakable(written, language) == spoken


def test_a_link_is_not_searched_for_dates_even_where_it_cannot_be_respelt():
    assert spellings("https://example.org/?on=2026-03-04", "de") == []


def test_a_caller_can_add_and_settle_abbreviations():
    assert speakable("DMC, Main St", "en", {"DMC": "the centre", "St": "Street"}) == "the centre, Main Street"


PIECES = [*"0159 :./-+,T°²٣m", "24", "2026", "PM", "km", "call ", "www.", "St", "h", "-03-04", "'", '"']


@given(st.lists(st.sampled_from(PIECES), max_size=20).map("".join), st.sampled_from(["en", "fr", "ar", "x"]))
def test_spellings_never_overlap_and_quote_the_text(text, language):
    done = 0
    for spelling in spellings(text, language):
        assert done <= spelling.start < spelling.end
        assert text[spelling.start : spelling.end] == spelling.written
        done = spelling.end
