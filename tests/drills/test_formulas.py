from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.support.alerts import warning
from tocsin import cap, profiles
from tocsin.drills import effectiveness, reliability, timetable
from tocsin.profiles import drill_words

HEADER = {"incidents", "identifier", "sender", "sent", "status", "msgType", "scope"}
LEVELS = {"urgency", "severity", "certainty"}


def quickness(minutes, benchmark=0):
    taken = None if minutes is None else timedelta(minutes=minutes)
    limits = {"hazard": timedelta(minutes=90), "longest": timedelta(minutes=30)}
    return reliability.score(taken, benchmark=timedelta(minutes=benchmark), **limits)


def test_the_paper_s_two_figures():
    assert quickness(15.3) == pytest.approx(0.83)
    assert quickness(9) == pytest.approx(0.90)
    assert reliability.reaches(quickness(9), 0.9) and not reliability.reaches(quickness(15.3), 0.9)


@pytest.mark.parametrize(
    ("minutes", "benchmark", "expected"),
    [(5, 9, 1), (9, 9, 1), (18, 9, 0.9), (30, 0, 2 / 3), (30.1, 29, 0), (None, 0, 0)],
)
def test_the_benchmark_and_the_longest_time(minutes, benchmark, expected):
    assert quickness(minutes, benchmark) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("elements", "expected"),
    [
        ({*HEADER, *LEVELS, "description", "event", "category", "area", "resource"}, 1),
        ({*HEADER, *LEVELS, "description"}, 0.95),
        ({*HEADER, "description", "severity"}, 0.85),
        ({"description"}, 0.7),
        ({*HEADER, *LEVELS}, 0.5),
        ({"event", "sender"}, 0),
    ],
)
def test_table_3(elements, expected):
    assert effectiveness.score(elements) == expected


def test_a_message_is_as_good_as_its_poorest_block():
    message = replace(cap.read(warning("GALLE")).alert, incidents=("one",))
    (block,) = message.infos
    heard = replace(block, resources=(cap.Resource(description="Audio", mime_type="audio/mpeg"),))
    vague, mute = replace(block, certainty=cap.Certainty.UNKNOWN), replace(block, instruction="")
    blocks = [(heard,), (heard, block), (heard, vague), (heard, mute), ()]
    found = (effectiveness.of_message(replace(message, infos=some), profiles.load()) for some in blocks)
    assert list(map(effectiveness.score, found)) == [1, 0.95, 0.85, 0.5, 0.5]


def test_under_in_the_headline_is_the_message():
    india, message = profiles.load("in"), cap.read(warning("GALLE", instruction=None)).alert
    assert effectiveness.score(effectiveness.of_message(message, india)) == 0.95
    assert effectiveness.score(effectiveness.of_text("IMD: Tsunami warning", message, india)) == 0.7
    assert effectiveness.score(effectiveness.of_text("IMD: Tsunami...", message, india)) == 0


@pytest.mark.parametrize(
    ("text", "is_templated", "expected"),
    [
        ("Extreme, immediate, likely. Go to high ground now.", False, 0.95),
        ("Extreme. Tsunami warning. Go to high ground now.", False, 0.7),
        ("Extreme, immediate, unlikely. Go to high ground now.", False, 0.7),
        ("Tsunami warning. Go to high...", False, 0),
        ("Tsunami! Run uphill.", False, 0),
        ("Tsunami! Run uphill.", True, 0.7),
        ("Tsunami! Run...", True, 0),
    ],
)
def test_a_text_scores_for_what_it_says(text, is_templated, expected):
    message = cap.read(warning("GALLE")).alert
    found = effectiveness.of_text(text, message, profiles.load(), is_templated=is_templated)
    assert effectiveness.score(found) == expected


@pytest.mark.parametrize(
    ("first", "repeat", "second"),
    [
        ("2026-02-04T13:45-06:00", "monthly", "2026-03-04T13:45-06:00"),
        ("2026-03-04T13:45-06:00", "monthly", "2026-04-01T13:45-05:00"),
        ("2026-03-04T13:45-06:00", "weekly", "2026-03-11T13:45-05:00"),
        ("2026-12-30T09:00-06:00", "monthly", "2027-01-27T09:00-06:00"),
        ("2026-10-13T09:00-05:00", "quarterly", "2027-01-12T09:00-06:00"),
    ],
)
def test_a_series_keeps_its_weekday_and_its_hour(first, repeat, second):
    following = timetable.following(datetime.fromisoformat(first), repeat, ZoneInfo("America/Chicago"))
    assert following.isoformat(timespec="minutes") == second


@pytest.mark.parametrize("language", ["es", "fr", "hi", "si", "ta"])
def test_each_translation_keeps_its_blanks(language):
    words = drill_words.of(profiles.load("lk"), language)
    assert words.title != drill_words.of(profiles.load("lk"), "en").title
    assert "{time}" in words.planned and "{time}" in words.called_off and words.invitation.endswith("{link}")
