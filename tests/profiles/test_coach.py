from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tocsin import cap, profiles
from tocsin.profiles.coach import advise, content

SENT = datetime(2026, 3, 4, 12, tzinfo=UTC)
GALLE = cap.Area(description="Galle", geocodes=(cap.NamedValue("TEST", "GALLE"),))
RAMBLE = "The gauges along the upper valley have been rising since the rain began. " * 6
SINHALA = "ගංවතුර අනතුරු ඇඟවීම: වහාම උස් බිමකට යන්න"
UNKNOWN_WHEN = {"urgency": cap.Urgency.UNKNOWN, "instruction": "Go to high ground."}
MUTE = {"headline": "The river is rising", "instruction": ""}
ONE_PART = "Don't cross the river on foot or by car. Go to high ground, and stay there."


def block(**changes):
    sound = cap.Info(
        language="en",
        categories=(cap.Category.MET,),
        event="Flood",
        urgency=cap.Urgency.IMMEDIATE,
        severity=cap.Severity.SEVERE,
        certainty=cap.Certainty.LIKELY,
        expires=SENT + timedelta(hours=6),
        sender_name="Met Office",
        headline="Flood in Galle",
        instruction="Go to high ground now.",
        areas=(GALLE,),
    )
    return replace(sound, **changes)


def alert(*infos, **changes):
    fields = {"status": cap.Status.ACTUAL, "msg_type": cap.MsgType.ALERT, "scope": cap.Scope.PUBLIC} | changes
    return cap.Alert(identifier="1", sender="met@example.org", sent=SENT, infos=infos, **fields)


def advice(*infos, profile=None, **changes):
    return {one.code: one for one in advise(profile or profiles.load(), alert(*infos, **changes))}


def named(description):
    return {"areas": (replace(GALLE, description=description),)}


def outline(*corners):
    polygon = cap.Polygon(tuple(cap.Point(*corner) for corner in (*corners, corners[0])))
    return {"areas": (replace(GALLE, polygons=(polygon,)),)}


def circle(radius_km):
    return {"areas": (replace(GALLE, circles=(cap.Circle(cap.Point(6, 80), radius_km),)),)}


def ending(**after):
    return {"expires": SENT + timedelta(**after)}


# The code, a block that draws it, and the least change that satisfies the coach.
RULES = [
    ("say-who", {"sender_name": ""}, {"description": "Issued by the harbour master."}),
    ("say-who", {"sender_name": "", "language": "si", "headline": SINHALA}, {"sender_name": "DMC"}),
    ("say-what", {"event": "Civil Emergency Message", "headline": "Urgent"}, {"headline": "Gas leak"}),
    ("say-where", named("The affected area"), named("The Galle area")),
    ("say-where", named("027001") | {"language": "de"}, named("Kreis 27")),
    ("say-when", UNKNOWN_WHEN, {"onset": SENT}),
    ("say-when", UNKNOWN_WHEN, {"description": "The water comes tonight."}),
    ("say-when", UNKNOWN_WHEN, {"certainty": cap.Certainty.OBSERVED}),
    ("say-when", UNKNOWN_WHEN | {"urgency": cap.Urgency.FUTURE} | ending(days=5), ending(days=1)),
    ("say-how-bad", {"severity": cap.Severity.UNKNOWN}, {"description": "It can destroy houses."}),
    ("say-how-likely", {"certainty": cap.Certainty.UNKNOWN}, {"description": "It is expected."}),
    ("say-action", MUTE, {"description": "Stay away from it."}),
    ("say-action", MUTE, {"severity": cap.Severity.MINOR}),
    ("say-action", {"language": "de", "headline": "", "instruction": ""}, {"headline": "Hochwasser, raus!"}),
    ("opening-slow", {"description": RAMBLE}, {"headline": "Flood in Galle: leave now"}),
    ("opening-slow", {"description": RAMBLE}, {"urgency": cap.Urgency.FUTURE}),
    ("opening-slow", {"headline": "Flood: go", "description": f"{RAMBLE} Galle."}, {"headline": "Galle: go"}),
    ("opening-slow", {"headline": "Galle: go", "description": f"{RAMBLE} Flood."}, {"headline": "Flood: go"}),
    ("speech-mangled", {"instruction": "Call 911."}, {"instruction": "Call 9 1 1."}),
    ("speech-mangled", {"description": "Winds of 60 kt."}, {"description": "60 mph until 14:30 EDT."}),
    ("speech-ambiguous", {"instruction": "Avoid Oak Dr."}, {"instruction": "Avoid Oak Drive."}),
    ("sms-character", {"instruction": ONE_PART.replace("'", "’")}, {"instruction": ONE_PART}),
    ("sms-character", {"instruction": ONE_PART.replace("'", "’")}, {"instruction": "Don’t cross."}),
    ("sms-character", {"instruction": ONE_PART.replace("'", "’")}, {"headline": "Flood in Bogotá"}),
    ("script-mismatch", {"headline": SINHALA, "instruction": ""}, {"language": "si"}),
    ("script-mismatch", {"language": "hi"}, {"language": "hi-Latn"}),
    ("script-mismatch", {"language": "ru"}, {"language": "sr"}),
    ("script-mismatch", {"language": "ja"}, {"headline": "洪水です。にげてください"}),
    ("expires-past", {"effective": SENT - timedelta(hours=5)} | ending(hours=-1), ending(hours=1)),
    ("expires-far", ending(days=15), ending(days=14)),
    ("headline-wordy", {"headline": "x" * 141}, {"headline": "x" * 140}),
    ("area-name-long", named("x" * 301), named("x" * 300)),
    ("shape-huge", circle(410), circle(390)),
    ("shape-huge", outline((0, 0), (0, 7), (7, 7), (7, 0)), outline((70, 0), (70, 7), (77, 7), (77, 0))),
    ("shape-huge", outline((0, 170), (0, -170), (9, -170)), outline((0, 179), (0, -179), (9, -179))),
]


@pytest.mark.parametrize(("code", "fault", "mend"), RULES)
def test_a_fault_draws_its_advice_and_no_other(code, fault, mend):
    assert list(advice(block(**fault))) == [code]


@pytest.mark.parametrize(("code", "fault", "mend"), RULES)
def test_the_mended_block_draws_none(code, fault, mend):
    assert advice(block(**fault | mend)) == {}


def test_the_curly_quote_is_named_with_its_twin_and_the_saving():
    found = advice(block(instruction=f"Don’t wait. {ONE_PART} Take water and your medicine."))[
        "sms-character"
    ]
    assert found.path == "/alert/info[1]/instruction"
    assert "3 parts instead of 1" in found.message
    assert "’ (right single quotation mark, U+2019) with a plain '" in found.message


def test_many_spellings_are_one_finding_that_shows_each_kind():
    text = "At 115 PM, 215 PM, 315 PM, 415 PM and 515 PM. Call 911."
    message = advice(block(description=text))["speech-mangled"].message
    assert '"115 PM" as "1:15 PM"; "911" as "9 1 1"' in message
    assert "2 more" in message


def test_seventy_like_blocks_are_one_finding_at_the_first():
    [found] = advise(profiles.load(), alert(block(), *[block(sender_name="")] * 69))
    assert (found.level, found.path) == (cap.Level.ADVICE, "/alert/info[2]/senderName")
    assert "69 of 70" in found.message


@pytest.mark.parametrize("language", ["de", "en-US"])
def test_words_that_the_coach_cannot_read_are_not_said_to_lack_anything(language):
    assert advice(block(language=language, headline="Verlassen Sie sofort das Ufer", instruction="")) == {}


@pytest.mark.parametrize(
    ("of_block", "of_alert"),
    [
        ({}, {"msg_type": cap.MsgType.CANCEL}),
        ({}, {"msg_type": cap.MsgType.ACK}),
        ({}, {"status": cap.Status.TEST}),
        ({"description": "This is only a test."}, {}),
        ({"response_types": (cap.ResponseType.ALL_CLEAR,)}, {}),
        ({"urgency": cap.Urgency.PAST}, {}),
    ],
)
def test_what_warns_of_nothing_is_not_asked_for_a_warnings_facts(of_block, of_alert):
    bare = block(**MUTE, severity=cap.Severity.UNKNOWN, **ending(days=30))
    assert advice(bare)
    assert advice(replace(bare, **of_block), **of_alert) == {}


def test_a_cancel_is_still_read_aloud():
    assert list(advice(block(instruction="Call 911."), msg_type=cap.MsgType.CANCEL)) == ["speech-mangled"]


@pytest.mark.parametrize(
    ("fault", "code"),
    [
        (ending(hours=-1), "expires-early"),
        ({"expires": None} | UNKNOWN_WHEN, "expires-missing"),
        ({"headline": "x" * 161}, "headline-long"),
        ({"event": "", "headline": ""}, "event-empty"),
        ({"areas": ()}, "area-missing"),
        (named(""), "area-unnamed"),
        (circle(30_000), "radius-huge"),
        (outline((0, 0), (1, 1), (0, 1), (1, 0)), "polygon-crossing"),
        (outline((0, 0), (100, 0), (100, 50)), "latitude-range"),
    ],
)
def test_a_fault_that_the_cap_check_reports_is_not_reported_twice(fault, code, caplog):
    faulty = alert(block(**fault))
    assert [one.code for one in (*cap.check(faulty), *advise(profiles.load(), faulty))] == [code]
    assert not caplog.records


@pytest.mark.parametrize("name", profiles.shipped())
def test_prepared_wording_draws_no_advice(name):
    profile = profiles.load(name)
    blocks = [
        block(
            language=language,
            **text.model_dump(),
            response_types=kind.response_types[:1],
            urgency=kind.urgency[0],
            severity=kind.severity[0],
            certainty=kind.certainty[0],
            **ending(hours=kind.hours),
        )
        for hazard in profile.hazards.values()
        for kind in hazard.message_types
        for language, text in kind.texts.items()
        if text.instruction
    ]
    assert advice(*blocks, profile=profile) == {}


def test_a_profile_changes_thresholds_words_and_which_advice_is_given(own, tmp_path):
    (tmp_path / "coach.toml").write_text(
        'off = ["say-who"]\nlongest_days = 1\n'
        '[languages.de]\ncommon = ["der"]\naction = ["verlassen"]\nspoken = { "Str." = "Straße" }',
        "utf-8",
    )
    german = block(language="de", sender_name="", headline="Flut in der Bach Str.", instruction="")
    german = replace(german, **ending(days=2))
    assert list(advice(german)) == ["say-who"]
    assert set(advice(german, profile=own())) == {"say-action", "expires-far", "speech-mangled"}


def test_a_faulty_coach_file_is_named_and_is_itself_only_advice(own, tmp_path):
    profile = own()
    (tmp_path / "coach.toml").write_text("longest_day = 1")
    [found] = advise(profile, alert(block()))
    assert found.level is cap.Level.ADVICE
    assert "coach.toml" in found.message
    assert "longest_days" in found.message


def test_a_rule_that_breaks_costs_only_its_own_advice(monkeypatch):
    monkeypatch.setattr(content, "RULES", (lambda block: 1 / 0, *content.RULES))
    assert list(advice(block(sender_name=""))) == ["say-who"]
