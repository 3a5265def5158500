import csv
from dataclasses import replace
from datetime import UTC, timedelta

import pytest

from tests.profiles.united_states import SENT, alert, area, polygon, ring, same
from tests.support import needs
from tocsin import cap, profiles
from tocsin.errors import Problem
from tocsin.profiles import outlets

US = profiles.load("us")
CIRCLE = cap.Circle(cap.Point(46.5, -93.5), 5)
BOW_TIE = polygon((46, -94), (47, -93), (47, -94), (46, -93), (46, -94))
SAFETY = {"WEAHandling": "Public Safety"}


def recording(mime_type):
    return (cap.Resource(description="EAS Broadcast Content", mime_type=mime_type),)


def shaped(*polygons, circles=()):
    return {"where": area("027001", polygons=polygons, circles=circles)}


def counties(count):
    return {"where": area(*(f"027{2 * n + 1:03}" for n in range(count)))}


def classed(handling, code):
    return {"having": {"WEAHandling": handling}, "code": code}


def having(name, value):
    return {"having": {name: value}}


# For each rule, what breaks it and the nearest thing that does not.
CASES = {
    "ipaws-expires": ({"expires": None}, {"expires": None, "codes": ()}),
    "ipaws-area": ({"areas": ()}, {"infos": (), "msg_type": cap.MsgType.CANCEL}),
    "ipaws-location": ({"where": area("27001")}, {"where": area("000000", "027000", "727001")}),
    "ipaws-event-form": ({"code": "spw"}, {}),
    "ipaws-one-event": ({"event_codes": same("SPW", "EVI")}, {}),
    "ipaws-offset": ({"sent": SENT.astimezone(UTC)}, {}),
    "ipaws-effective": ({"effective": SENT + timedelta(hours=1)}, {"effective": SENT}),
    "ipaws-web": ({"web": "https://example.org/?a=1"}, {"web": "https://example.org/a"}),
    "ipaws-audio": (
        {"resources": recording("audio/mpeg")},
        {"resources": recording("audio/x-ipaws-audio-mp3")},
    ),
    "ipaws-must-carry": (having("EAS-Must-Carry", "yes"), having("EAS-Must-Carry", "True")),
    "ipaws-geofence": (having("DBGFBYPASS", "1"), having("DBGFBYPASS", "FALSE")),
    "ipaws-unmarked": ({"codes": (), "parameters": ()}, {"parameters": ()}),
    "ipaws-uncoded": ({"code": "", "parameters": ()}, {"parameters": ()}),
    "ipaws-status": ({"status": cap.Status.TEST}, {}),
    "ipaws-scope": ({"scope": cap.Scope.RESTRICTED}, {}),
    "ipaws-type": ({"msg_type": cap.MsgType.CANCEL}, {"msg_type": cap.MsgType.UPDATE}),
    "ipaws-code": ({"codes": ("other",)}, {"codes": ("other", "IPAWSv1.0")}),
    "ipaws-event": ({"code": ""}, {}),
    "ipaws-event-unknown": ({"code": "XYZ"}, {"code": "MEP"}),
    "ipaws-event-retired": ({"code": "NIC"}, {}),
    "ipaws-geocode": ({"where": area(polygons=[ring(4)])}, {"where": area("027001")}),
    "ipaws-blocks-differ": ({"spanish": {"event_codes": same("EVI")}}, {"spanish": {"event": "Gas cloro"}}),
    "ipaws-identifier": ({"identifier": "a/b"}, {"identifier": "urn:oid:2.49-a_b"}),
    "ipaws-polygon": (shaped(BOW_TIE), shaped(ring(3))),
    "ipaws-corners": (shaped(ring(201)), shaped(ring(200))),
    "wea-blocked": (having("BLOCKCHANNEL", "CMAS"), having("BLOCKCHANNEL", ["PUBLIC", "CAPEXCH"])),
    "wea-class": (having("WEAHandling", None), {}),
    "wea-one-class": (having("WEAHandling", ["Imminent Threat", "Public Safety"]), {}),
    "wea-english": ({"language": "es-US", "spanish": None}, {"spanish": None}),
    "wea-text": (having("CMAMtext", None), {"spanish": {"parameters": ()}}),
    "wea-spanish-text": (
        {"spanish": {"parameters": (cap.NamedValue("CMAMlongtext", "Entre"),)}},
        having("CMAMlongtext", "Entre"),
    ),
    "wea-urgency": ({"urgency": cap.Urgency.FUTURE}, {"urgency": cap.Urgency.EXPECTED}),
    "wea-severity": ({"severity": cap.Severity.UNKNOWN}, {"severity": cap.Severity.EXTREME}),
    "wea-certainty": ({"certainty": cap.Certainty.POSSIBLE}, {"certainty": cap.Certainty.LIKELY}),
    "wea-other-urgency": ({"having": SAFETY, "urgency": cap.Urgency.PAST}, {"having": SAFETY}),
    "wea-other-severity": ({"having": SAFETY, "severity": cap.Severity.MODERATE}, {"having": SAFETY}),
    "wea-other-certainty": ({"having": SAFETY, "certainty": cap.Certainty.UNLIKELY}, {"having": SAFETY}),
    "wea-response": ({"response_types": (cap.ResponseType.ALL_CLEAR,)}, {"response_types": ()}),
    "wea-duration": ({"hours": 24.1}, {"hours": 24}),
    "wea-shapes": (shaped(ring(100)), shaped(ring(99))),
    "wea-signs": (having("CMAMtext", "Go [now]"), having("CMAMtext", "See https://example.org or call 911")),
    "wea-long-signs": (having("CMAMlongtext", "A|B"), having("CMAMlongtext", "A/B")),
    "wea-threat-event": ({"code": "TOR"}, {"code": "TOR", "having": {"EAS-ORG": "WXR"}}),
    "wea-safety-event": (classed("Public Safety", "CAE"), classed("Public Safety", "LAE")),
    "wea-amber-event": (classed("Amber", "CEM"), classed("Amber", "CAE")),
    "wea-test-event": (classed("WEA Test", "EVI"), classed("WEA Test", "RWT")),
    "wea-national-event": (classed("Presidential", "CDW"), classed("Presidential", "EAN")),
    "wea-earthquake-event": (classed("Earthquake", "CEM"), classed("Earthquake", "EQW")),
    "wea-quotes": (having("CMAMtext", "Don\u2019t"), having("CMAMtext", "Don't")),
    "wea-long-quotes": (having("CMAMlongtext", "\u201cGo\u201d"), having("CMAMlongtext", '"Go"')),
    "wea-time": (having("CMAMlongtext", "Stay in until 4PM"), having("CMAMlongtext", "Hasta lun 4:30pm")),
    "wea-language": ({"spanish": {"language": "es-MX"}}, {}),
    "wea-decimals": (shaped(ring(5, decimals=5)), shaped(ring(5))),
    "wea-spanish": ({"spanish": None}, {}),
    "eas-blocked": (having("BLOCKCHANNEL", ["NWEM", "EAS"]), having("BLOCKCHANNEL", "NWEM")),
    "eas-originator": (having("EAS-ORG", None), {}),
    "eas-description": ({"description": ""}, {}),
    "eas-duration": ({"hours": 0}, {"hours": 99.5}),
    "eas-long": ({"hours": 6.5}, {"hours": 6}),
    "eas-locations": (counties(32), counties(31)),
    "eas-first-block": ({"spanish": {"language": "en-US"}}, {}),
    "nwem-blocked": (having("BLOCKCHANNEL", "NWEM"), having("BLOCKCHANNEL", "EAS")),
    "nwem-weather": (having("EAS-ORG", "WXR"), {}),
    "nwem-sender": ({"sender_name": "Aitkin County Sheriff"}, {}),
    "nwem-corners": (shaped(ring(21)), shaped(ring(20))),
    "nwem-circle": (shaped(circles=[CIRCLE]), {}),
    "minnesota-logged": ({"code": "CEM"}, {"code": "CDW"}),
}


def noticed(message):
    """What is reported, and what the panel gives as a reason."""
    obstacles = (one for outcome in outlets.outcomes(US, message).values() for one in outcome.obstacles)
    return {finding.code for finding in (*profiles.check(US, message), *obstacles)}


def errors(message, profile=US):
    return {f.code for f in profiles.check(profile, message) if f.level is cap.Level.ERROR}


def triggered(message):
    return [name for name, outcome in outlets.outcomes(US, message).items() if outcome.triggers]


def test_every_rule_has_its_cases():
    US.verify()
    assert set(CASES) == {rule.code for rule in US.rules}


@pytest.mark.parametrize("code", CASES)
def test_a_rule_is_broken_by_one_alert_and_kept_by_its_neighbour(code):
    breaks, keeps = CASES[code]
    assert code in noticed(alert(**breaks))
    assert not {code, "profile-fault"} & noticed(alert(**keeps))


def test_a_sound_alert_breaks_no_rule_and_triggers_all_three():
    assert not noticed(alert()) & {*CASES, "field-value", "profile-fault"}
    assert triggered(alert()) == ["WEA", "EAS", "NWEM"]


@pytest.mark.parametrize(
    ("name", "fit", "unfit", "still_triggered"),
    [
        ("CMAMtext", "x" * 90, "x" * 91, ["EAS", "NWEM"]),
        ("CMAMlongtext", "é" * 360, "x" * 361, ["EAS", "NWEM"]),
        ("WEAHandling", "Public Safety", "Urgent", ["EAS", "NWEM"]),
        ("EAS-ORG", "PEP", "GOV", ["WEA"]),
        ("BLOCKCHANNEL", "CAPEXCH", "WEA", ["WEA", "EAS", "NWEM"]),
    ],
)
def test_a_parameter_has_its_values_and_its_length(name, fit, unfit, still_triggered):
    assert errors(alert(**having(name, fit))) == set()
    assert errors(alert(**having(name, unfit))) == {"field-value"}
    assert triggered(alert(**having(name, unfit))) == still_triggered


def test_shapes_are_counted_over_the_whole_alert_and_a_circle_is_one_point():
    def circles(count):
        return [cap.Circle(cap.Point(46.5, -93.5), km + 1) for km in range(count)]

    assert errors(alert(**shaped(ring(90), circles=circles(9)))) == set()
    assert errors(alert(**shaped(ring(91), circles=circles(9)))) == {"wea-shapes"}
    assert errors(alert(areas=tuple(area("027001", circles=[one]) for one in circles(11)))) == {"wea-shapes"}


def test_an_all_clear_is_allowed_but_not_on_wea():
    all_clear = {"response_types": (cap.ResponseType.ALL_CLEAR,)}
    kept_off = alert(**all_clear, **having("BLOCKCHANNEL", "CMAS"))
    assert US.permits("responseType", "AllClear")
    assert errors(alert(**all_clear)) == {"wea-response"}
    assert (errors(kept_off), triggered(kept_off)) == (set(), ["EAS", "NWEM"])


def test_an_outlet_that_is_not_asked_for_causes_no_errors():
    unfit = {"hours": 200, "description": "", **shaped(ring(300))}
    assert errors(alert(**unfit)) == {
        "wea-duration",
        "wea-shapes",
        "eas-duration",
        "eas-description",
        "ipaws-corners",
    }
    for quiet in (
        {"parameters": ()},
        {"scope": cap.Scope.PRIVATE},
        having("BLOCKCHANNEL", ["CMAS", "EAS", "NWEM"]),
    ):
        assert (errors(alert(**unfit, **quiet)), triggered(alert(**quiet))) == (set(), [])


def test_an_exercise_triggers_nothing():
    assert triggered(alert(status=cap.Status.EXERCISE)) == []


def test_the_level_shown_is_the_wea_class():
    assert US.level_of(alert().infos[0]).name == "Imminent Threat"
    assert US.level_of(alert(parameters=()).infos[0]).name == "Severe"


def test_a_second_hand_limit_and_the_state_plan_are_changed_by_data_alone(own):
    other = own('extends = "us"\nwithout = ["minnesota-logged"]\n[ipaws]\npoints = 150')
    message = alert(code="CEM", **shaped(ring(149)))
    assert (errors(message), errors(message, other)) == ({"wea-shapes"}, set())
    assert outlets.outcomes(other, message)["EAS"].triggers


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            '[[rules]]\ncode="a"\nlevel="error"\nmessage="A"\nkind="starts_at_once"\nstops=["WAE"]',
            'no outlet "WAE"',
        ),
        ('[ipaws.words.en]\npattern = "{source} {hazard}"', "needs these blanks"),
        ("[[wide_codes]]\nscheme='X'\npattern='a'\nprefix='\\1'", "prefix: invalid group"),
    ],
)
def test_a_faulty_setting_is_named(own, settings, cause):
    with pytest.raises(Problem, match=cause):
        own(f'extends = "us"\n{settings}')


# The one true error. This NWS advisory was edited for a player's self-test, and lost its <expires>.
TRUE_ERRORS = {"alerts/openbroadcaster+obplayer/NWS-IDP-PROD-3296165-2882593.xml": {"ipaws-expires"}}


def real_alerts():
    data = needs.shared("data")
    with (data / "alerts.tsv").open(encoding="utf-8") as index:
        paths = [
            r["path"] for r in csv.DictReader(index, delimiter="\t") if r["real_or_synthetic"][:4] == "real"
        ]
    contents = {path: (data / path).read_bytes() for path in paths}
    return {
        path: US.read(xml).alert for path, xml in contents.items() if b"IPAWS" in xml or b"noaa.gov" in xml
    }


def test_real_ipaws_and_nws_alerts_get_no_false_errors():
    real = real_alerts()
    assert len(real) >= 38
    assert {path: found for path, message in real.items() if (found := errors(message))} == TRUE_ERRORS
    assert not [path for path, message in real.items() if "profile-fault" in noticed(message)]


def test_real_alerts_trigger_what_their_senders_chose():
    by_event = {message.infos[0].event: message for message in real_alerts().values() if message.infos}
    assert triggered(by_event["Local Area Emergency"]) == ["WEA"]
    assert triggered(by_event["Required Monthly Test"]) == ["EAS"]
    assert triggered(by_event["Hurricane Warning"]) == []
    assert triggered(replace(by_event["Local Area Emergency"], codes=())) == []
