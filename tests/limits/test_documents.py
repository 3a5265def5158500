"""Past a limit comes a refusal that names it. What is real stays far below."""

import math
from datetime import UTC, datetime
from random import Random

import pytest

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, codes
from tocsin import cap, profiles
from tocsin.alerts.models import Alert
from tocsin.cap import document, shapes
from tocsin.directory import setup
from tocsin.errors import Problem
from tocsin.formats import toml
from tocsin.watch.reading import mail, markup


def ring(count, decimals=6):
    turns = (2 * math.pi * n / count for n in range(count))
    return [f"{6.5 + 0.4 * math.sin(t):.{decimals}f},{80.5 + 0.4 * math.cos(t):.{decimals}f}" for t in turns]


def closed(points):
    return " ".join([*points, points[0]])


def holding(markup):
    return warning("GALLE").replace(b"</area>", markup + b"</area>")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: holding(b"<a/>" * document.MOST_NODES), "500,000 elements"),
        (lambda: holding(b"<a b='' c='' d=''/>" * (document.MOST_NODES // 4)), "500,000 elements"),
        (lambda: holding(b"<a>" * 3000 + b"</a>" * 3000), "nested too deeply"),
        (lambda: warning(polygon="1,1 " * (shapes.MOST_POINTS + 1)), "1,000,000 points"),
        (lambda: holding(b"<circle>6,80 1</circle>" * 40_001), "40,000 shapes"),
        (lambda: alert(info(), scope="Private", addresses="p1 " * 20_001), "20,000 words"),
    ],
    ids=["elements", "attributes", "nesting", "points", "shapes", "lists"],
)
def test_an_alert_past_a_limit_is_refused_by_name_and_nothing_is_stored(world, make, cause):
    reply = world.post(make())
    assert (reply.status_code, Alert.objects.count()) == (422, 0)
    assert cause in reply.json()["findings"][0]["message"]


def test_a_time_before_the_calendar_is_refused_in_a_profile_s_zone():
    with pytest.raises(cap.CapError, match="before the calendar"):
        profiles.load("in").read(warning("GALLE", onset="0001-01-01T00:00"))


def test_a_setup_file_and_a_profile_s_file_have_a_size(world, tmp_path):
    large = "#" * toml.MOST_BYTES + "\n"
    with pytest.raises(Problem, match="setup file is over 5 MB"):
        setup.apply(large.encode(), actor="test")
    with pytest.raises(Problem, match=r"profile\.toml is over 5 MB"):
        world.use_profile(tmp_path, large)


def test_an_outline_counts_once_however_many_languages_repeat_it(monkeypatch):
    monkeypatch.setattr(shapes, "MOST_POINTS", 101)
    assert len(cap.read(alert(*[info(area(polygon=closed(ring(100))))] * 23)).alert.infos) == 23


@pytest.mark.parametrize("count", [1000, 10_000])
def test_points_in_no_order_are_held_for_officers_and_not_untangled_for_an_hour(world, count):
    Random(1).shuffle(points := ring(count))
    held = world.issue(warning(polygon=closed(points)))
    assert (held["state"], codes(held) >= {"shape-unusable", "polygon-crossing"}) == ("held", True)
    assert "crosses itself too often" in str(held["findings"])
    assert len(world.officer.texts) == 1


def test_a_long_outline_that_repeats_its_points_is_not_taken_to_cross_itself():
    stutter = [point for point in ring(400) for _ in range(25)]
    assert "polygon-crossing" not in {found.code for found in cap.check(warning(polygon=closed(stutter)))}


def test_a_long_outline_with_slips_and_coarse_rounding_is_still_mended(world):
    resident, points = world.person(**IN_GALLE), ring(5000, decimals=2)
    points[100], points[400] = points[400], points[100]
    assert "shape-mended" in codes(world.issue(warning(polygon=closed(points))))
    assert len(resident.texts) == 1


def test_a_feed_may_be_as_deep_as_an_alert():
    assert len(markup.entries(b"<feed>" + b"<a>" * 1500 + b"<entry/>" + b"</a>" * 1500 + b"</feed>")) == 1


def test_a_mail_s_headers_are_cut_and_its_parts_counted():
    def read(raw):
        return mail.read(raw, datetime.now(UTC), (), profiles.load("cap"))

    [report] = read(b"Subject: Flood\nFrom: " + b"a, " * 1_000_000 + b"\n\nLeave now.")
    assert (report.title, report.text) == ("Flood", "Leave now.")
    assert read(b'Content-Type: text/plain; charset="\0"\n\nLeave now.')[0].text == "Leave now."
    with pytest.raises(Problem, match="over 200 parts"):
        read(b"Content-Type: message/rfc822\n\n" * 100_000)


@pytest.mark.parametrize(
    "text",
    [
        "a." * 50_000 + "a = 1",
        "[" + "'a'." * 60 + "a]",
        "x = {" + "a . " * 60 + "a = 1}",
        "x = " + "[" * 5000,
    ],
    ids=range(4),
)
def test_toml_that_is_nested_too_deeply_is_refused(text):
    with pytest.raises(Problem, match="The file is nested too deeply"):
        toml.parse(text, "The file")
