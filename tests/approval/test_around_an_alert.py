"""Corrections, copies, neighbours, and what the review page is told."""

import pytest

from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin import cap
from tocsin.alerts import follow_ups, review
from tocsin.alerts.models import Alert
from tocsin.channels.base import Refused, TryAgain
from tocsin.delivery import breakdown, health, resending, trials
from tocsin.delivery.summary import summarise
from tocsin.directory import agencies
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import Area, Channel
from tocsin.errors import Problem

GALLE, JAFFNA = area("Galle", codes=["GALLE"]), area("Jaffna", codes=["JAFFNA"])


def summary_of(xml, agency="met"):
    return summarise(cap.read(xml).alert, agencies.find(agency), composed=True)


def correct(office, alerts, kind):
    [draft] = follow_ups.begin(office.author, alerts, follow_ups.Kind(kind))
    review.submit(draft, office.author, version=1, confirmed=False)
    return office.approve(draft)


@pytest.mark.parametrize(
    ("kind", "english", "tamil"),
    [
        ("cancel", "CANCELLED: Tsunami warning.", "ரத்து: சுனாமி எச்சரிக்கை."),
        (
            "false_alarm",
            "CANCELLED: FALSE ALARM: Tsunami. The earlier warning was sent in error.",
            "ரத்து: தவறான எச்சரிக்கை: சுனாமி.",
        ),
        (
            "all_clear",
            "UPDATE: All clear: Tsunami. The danger has passed.",
            "புதுப்பிப்பு: ஆபத்து நீங்கியது: சுனாமி.",
        ),
    ],
)
def test_a_correction_is_ready_in_every_language_of_the_warning(office, kind, english, tamil):
    office.world.apply("categories", code="picky", min_severity="Extreme")
    reader = office.world.person(language="ta", category="picky", **IN_GALLE)
    blocks = info(GALLE), info(GALLE, language="ta", event="சுனாமி", headline="சுனாமி எச்சரிக்கை")
    correct(office, [office.approve(office.submitted(alert(*blocks)))], kind)
    assert office.resident.texts[1].startswith(english)
    assert reader.texts[1].startswith(tamil)
    assert "high ground" not in office.resident.texts[1]


def test_a_whole_incident_is_cancelled_by_one_message_and_a_double_click_makes_one_draft(office):
    northerner = office.world.person(**IN_JAFFNA)
    both = [office.approve(office.submitted(alert(info(where)))) for where in (GALLE, JAFFNA)]
    follow_ups.begin(office.author, both, follow_ups.Kind.CANCEL)
    correct(office, both, "cancel")
    assert sorted(Alert.objects.values_list("state", flat=True)) == ["cancelled", "cancelled", "released"]
    assert len(office.resident.texts) == len(northerner.texts) == 2


def test_nobody_corrects_an_alert_from_above_them(office):
    office.world.issue(warning("GALLE"))
    with pytest.raises(NotAllowed):
        follow_ups.begin(office.author, Alert.objects.all(), follow_ups.Kind.CANCEL)


def test_standing_copies_get_each_public_alert_from_below_and_its_cancel_once(world):
    world.agency("top", copies=["ministry@example.org", "+94771000001"])
    world.agency("local", parent="top", copies=["ministry@example.org"])
    also_enrolled = world.person(groups="Police", **IN_GALLE)
    world.issue(original := warning("GALLE"), "local")
    world.issue(cancel(original), "local")
    world.issue(alert(info(JAFFNA), scope="Restricted", restriction="Police"), "local")
    world.issue(alert(info(GALLE), status="Exercise"), "local")
    assert [mail.subject for mail in world.email.taken] == ["Tsunami warning", "CANCELLED: Tsunami warning"]
    assert len(also_enrolled.texts) == 2


def test_bordering_agencies_are_told_of_public_alerts_and_their_end(world):
    for code in ("GALLE", "MATARA", "JAFFNA"):
        world.agency(code.lower(), parent="met", areas=[code])
    neighbour, distant = (world.user(code, "monitor", agency=code) for code in ("matara", "jaffna"))
    world.person(groups="Police", **IN_GALLE)
    assert [agency.code for agency in summary_of(warning("GALLE"), "galle").bordering] == ["matara"]
    world.issue(alert(info(GALLE), scope="Restricted", restriction="Police"), "galle")
    world.issue(warning(circle="6.5,80.5 10"), "galle")
    assert neighbour.inbox.texts == []
    world.issue(original := warning("GALLE"), "galle")
    world.issue(cancel(original), "galle")
    assert (len(neighbour.inbox.texts), distant.inbox.texts) == (2, [])


@pytest.mark.parametrize(
    ("new", "found"),
    [
        ({"codes": ["SOUTH"]}, ["repeats"]),
        ({"codes": ["MATARA"]}, []),
        ({"codes": ["GALLE"], "event": "Flood"}, []),
        ({"codes": ["GALLE"], "responseType": "AllClear"}, ["contradicts"]),
        ({"codes": ["GALLE"], "event": "Gas leak", "responseType": "Shelter"}, ["contradicts"]),
    ],
)
def test_a_live_alert_on_the_same_ground_is_pointed_out(world, new, found):
    world.issue(warning("GALLE", responseType="Evacuate"))
    block = {key: value for key, value in new.items() if key != "codes"}
    clashes = summary_of(warning(*new["codes"], **block)).clashes
    assert ["contradicts" if clash.contradicts else "repeats" for clash in clashes] == found


def test_a_clash_is_seen_between_two_names_for_one_hazard(world):
    world.issue(warning("GALLE", event="Tsunami"))
    drafts = [
        warning("GALLE", event="Tsunami Warning"),
        warning("GALLE", event="Tsunami Warning", responseType="AllClear"),
        warning("GALLE", event="Flood Warning"),
    ]
    assert [[clash.contradicts for clash in summary_of(one).clashes] for one in drafts] == [
        [False],
        [True],
        [],
    ]


def test_a_clash_is_seen_on_a_place_that_has_no_outline(world):
    world.place("HAMLET", "Hamlet")
    world.place("FARM", "Farm")
    world.issue(warning("HAMLET", responseType="Evacuate"))
    found = [summary_of(warning(code, responseType="Shelter")).clashes for code in ("HAMLET", "FARM")]
    assert [[clash.contradicts for clash in clashes] for clashes in found] == [[True], []]


def test_another_agency_s_restricted_alert_is_not_given_away_as_a_clash(world):
    world.agency("other")
    world.person(groups="Police", **IN_GALLE)
    world.issue(alert(info(GALLE), scope="Restricted", restriction="Police"))
    assert summary_of(warning("GALLE"), "other").clashes == []


def test_the_summary_counts_people_once_and_shows_every_language(world):
    world.crowd(3, email="shared@example.org", **IN_GALLE)
    summary = summary_of(alert(info(GALLE), info(GALLE, language="ta", headline="சுனாமி")))
    assert (summary.people, summary.messages) == (3, {"broadcaster": 1, "sms": 3, "email": 1})
    texts = [(text.channel, text.language, text.count, text.sms_parts) for text in summary.texts]
    assert texts == [
        ("sms", "en", 3, 1),
        ("sms", "ta", 0, 1),
        ("email", "en", 1, None),
        ("email", "ta", 0, None),
    ]


@pytest.mark.parametrize(
    ("where", "people"),
    [
        ({"codes": ["SOUTH", "GALLE"]}, 3500),
        ({"codes": ["GALLE"]}, 1000),
        ({"polygon": "6,80.5 7,80.5 7,81.5 6,81.5 6,80.5"}, 1500),
        ({"codes": ["JAFFNA"]}, None),
    ],
)
def test_the_census_counts_nobody_twice(world, where, people):
    for name, population in {"Galle": 1000, "Matara": 2000, "Southern Province": 3500}.items():
        Area.objects.filter(name=name).update(population=population)
    assert summary_of(alert(info(area(**where)))).population == people


def test_failures_are_shown_by_cause_and_area_and_can_be_sent_again(world):
    monitor, resident = world.user("mo", "monitor"), world.person(**IN_GALLE)
    world.sms.fail_with(Refused("The number is barred."))
    world.issue(alert(info(GALLE, JAFFNA)))
    stored = Alert.objects.get()
    assert breakdown.of(stored).troubles == [(("sms", "The number is barred.", False), 1)]
    assert {name: tally.by_status["failed"] for name, tally in breakdown.of(stored).areas.items()} == {
        "Galle": 1
    }
    world.sms.fail_with(None)
    assert [resending.resend_failed(stored, monitor) for _ in range(2)] == [1, 0]
    world.work()
    assert (len(resident.texts), breakdown.of(stored).troubles) == (1, [])
    world.advance(hours=3)
    with pytest.raises(Problem, match="no longer in force"):
        resending.resend_failed(stored, monitor)


def test_channel_health_follows_what_the_sender_sees(world):
    def conditions():
        return [report.condition for report in health.reports()]

    assert set(conditions()) == {"unattended"}
    world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("The gateway is down."))
    world.issue(warning("GALLE"))
    assert (conditions(), health.reports()[0].cause) == (
        ["failing", "untried", "working"],
        "The gateway is down.",
    )
    world.sms.fail_with(None)
    world.advance(seconds=2)
    assert conditions()[0] == "working"
    world.clock.shift(60)
    assert set(conditions()) == {"unattended"}


def test_a_test_goes_by_the_named_channel_and_says_that_it_is_one(world):
    for name, address in (("sms", "077 123 4567"), ("broadcaster", "")):
        trials.send(Channel.objects.get(name=name), address, actor="test")
    world.work()
    assert [(text.address, text.text[:5]) for text in world.sms.taken] == [("+94771234567", "TEST:")]
    assert cap.read(world.webhook.taken[0].cap).alert.status == "Test"
