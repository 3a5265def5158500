from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine

from tests.cap.samples import after, alert_of, codes, having, in_version, refusal
from tocsin import cap

COLOMBO = ZoneInfo("Asia/Colombo")
EARLIER = cap.Reference("duty@example.org", "galle-6", datetime(2024, 3, 5, 3, tzinfo=UTC))
TRIPLE = "duty@example.org,galle-6,2024-03-05T03:00:00-00:00"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("2024-03-05T04:30:00Z", {"timezone": COLOMBO}, "2024-03-05T04:30:00+00:00"),
        ("2024-03-05T10:00:00.999+05:30", {}, "2024-03-05T10:00:00+05:30"),
        ("2024-03-05 10:00+0530", {}, "2024-03-05T10:00:00+05:30"),
        ("2024/3/4 12:15 AM GMT-3", {}, "2024-03-04T00:15:00-03:00"),
        ("20240305T043000Z", {}, "2024-03-05T04:30:00+00:00"),
        ("25-02-2024 10:00:00+05:30", {}, "2024-02-25T10:00:00+05:30"),
        ("2024-03-05T10:00:00", {"timezone": COLOMBO}, "2024-03-05T10:00:00+05:30"),
        ("2023-07-01T10:00:00", {"timezone": ZoneInfo("Europe/Paris")}, "2023-07-01T10:00:00+02:00"),
        ("03-06-2018 10:00Z", {"date_order": "DMY"}, "2018-06-03T10:00:00+00:00"),
        ("03-06-2018 10:00Z", {"date_order": "MDY"}, "2018-03-06T10:00:00+00:00"),
    ],
)
def test_a_time_with_one_meaning_is_repaired(text, options, expected):
    reading = cap.read(having(sent=text), **options)
    assert (reading.alert.sent.isoformat(), codes(reading.repairs)) == (expected, ["schema-time"])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("2024-03-05T10:00:00", {}, "no time zone"),
        ("03-06-2018 10:00", {"timezone": COLOMBO}, "no date order"),
        ("25-06-2018 10:00Z", {"date_order": "MDY"}, "does not exist"),
        ("03-06-18 10:00Z", {"date_order": "DMY"}, "four-digit year"),
        ("2024-03-05", {"timezone": COLOMBO}, "time of day"),
        ("2024-03-05 10:00 IST", {"timezone": COLOMBO}, "not a date"),
        ("2024-02-30T10:00:00+05:30", {}, "does not exist"),
        ("2024-03-05T10:00:00+15:00", {}, "14 hours"),
        ("2024-03-05T10:00:00Z+05:30", {}, "both Z and an offset"),
        ("2024-10-27T02:30:00", {"timezone": ZoneInfo("Europe/Paris")}, "clocks change"),
        ("2024-03-31T02:30:00", {"timezone": ZoneInfo("Europe/Paris")}, "clocks change"),
    ],
)
def test_an_unclear_expiry_is_refused(text, options, cause):
    finding = refusal(having(expires=text), **options)
    assert finding.path == "/alert/info[1]/expires"
    assert cause in finding.message


def test_cap_1_1_allows_what_1_2_does_not_but_still_needs_a_zone():
    assert codes(cap.check(in_version("1.1", having(sent="2024-03-05T04:30:00Z")))) == ["time-form"]
    assert refusal(in_version("1.1", having(sent="2024-03-05T04:30:00"))).code == "time-zone"


@time_machine.travel(datetime(2024, 3, 5, tzinfo=UTC))
@pytest.mark.parametrize(("year", "advice"), [(2567, "Buddhist era, write 2024"), (2025, "clock")])
def test_a_sent_far_in_the_future_is_kept_with_a_warning(year, advice):
    reading = cap.read(having(sent=f"{year}-03-05T10:00:00+07:00", expires=f"{year}-03-06T10:00:00+07:00"))
    (finding,) = reading.findings
    assert (reading.alert.sent.year, finding.level, finding.code) == (year, "warning", "sent-in-future")
    assert advice in finding.message


def referring(text, **texts):
    return after("scope", f"<references>{text}</references>", having(**texts))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        (f"{TRIPLE}\n {TRIPLE}", []),
        (f"{TRIPLE},{TRIPLE}", ["references-form"]),
        (f"{TRIPLE.replace(',', ', ')}; {TRIPLE}", ["references-form"]),
        (f"{TRIPLE.replace('-00:00', '.25Z')} {TRIPLE}", ["references-form"]),
    ],
)
def test_references_are_read_in_spite_of_their_punctuation(text, found):
    reading = cap.read(referring(text))
    assert (reading.alert.references, codes(reading.findings)) == ((EARLIER, EARLIER), found)


@pytest.mark.parametrize("text", ["galle-5/duty@example.org", "a,b,2024-03-05T03:00:00", "a,b,yesterday"])
def test_an_unreadable_reference_is_kept_beside_the_others(text):
    reading = cap.read(referring(f"{text} {TRIPLE}"))
    assert reading.alert.references == (cap.Unreadable(text), EARLIER)
    assert codes(reading.findings) == ["reference-unreadable"]


def test_a_sender_with_a_space_can_still_cancel_its_own_alert():
    alert = alert_of(referring(TRIPLE.replace("duty@example.org", "Met Office"), sender="Met Office"))
    assert alert.references == (EARLIER._replace(sender="Met Office"),)
    assert alert_of(cap.write(alert)) == alert
