from datetime import timedelta
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.public.reading import open_page, path_of, texts, words
from tests.support.alerts import HEADLINE, INSTRUCTION, alert, area, cancel, info, update, warning

GALLE = area("Galle coast", codes=["GALLE"])
EVERYTHING = [
    *("/", "/past", "/check?area=Galle", "/banner", "/banner?area=Galle", "/feeds/", "/feeds/past.geojson"),
    *("/feeds/alerts.geojson", "/feeds/rss.xml", "/feeds/atom.xml?area=Galle&language=si"),
]


def test_an_alert_s_text_stays_text(world):
    hostile = info(area("<i>", codes=["GALLE"]), headline="<script>x()</script>", instruction="<img src=x>")
    taken = world.issue(alert(hostile.replace("<area>", "<web>javascript:x()</web><area>"), note="<i>"))
    for path in ("/", path_of(taken), "/banner", "/check?area=Galle", "/check?area=<script>x()</script>"):
        reply, page = world.client.get(path), open_page(world, path)
        assert "&lt;script&gt;" in reply.text
        assert page.xpath("//body//script | //main//img | //i | //a[starts-with(@href, 'javascript')]") == []
        assert reply["Content-Security-Policy"].startswith("default-src 'self'")


def test_ended_updated_and_cancelled_alerts_say_so(world):
    first = world.issue(original := warning("GALLE"))
    world.clock.shift(1)
    second = world.issue(later := update(original, info(GALLE, headline="Waves seen")))
    page = open_page(world, path_of(first))
    assert "has been replaced" in texts(page, "//*[@id='answer']")[0]
    assert page.xpath("//*[@id='answer']//a/@href") == [path_of(second)]
    assert texts(open_page(world), "//article/h2 | //article/h3") == ["Waves seen"]
    assert "Updated" in words(world)

    world.clock.shift(1)
    third = world.issue(cancel(later, info(GALLE), note="It was a false reading."))
    assert "has been cancelled" in words(world, path_of(second))
    assert open_page(world, path_of(first)).xpath("//*[@id='answer']//a/@href") == [path_of(third)]
    said = words(world, path_of(third))
    assert ("cancels an earlier" in said, "false reading" in said, INSTRUCTION in said) == (True, True, False)
    assert texts(open_page(world), "//h1 | //article//b") == ["No public warnings are in force", "Cancelled"]

    brief = world.issue(warning("GALLE", expires=timedelta(minutes=5)))
    world.clock.shift(timedelta(minutes=6))  # The worker has not marked it.
    assert "has ended" in words(world, path_of(brief))
    assert texts(open_page(world, "/past"), "//article//b") == ["Ended", "Cancelled", "Replaced"]


def test_a_block_that_has_ended_or_stands_down_is_no_warning(world):
    matara, jaffna = area(codes=["MATARA"]), area(codes=["JAFFNA"])
    blocks = info(GALLE), info(matara, expires=timedelta(minutes=5)), info(jaffna, responseType="AllClear")
    world.issue(alert(*blocks))
    world.clock.shift(timedelta(minutes=6))
    page = open_page(world)
    assert texts(page, "//h1 | //article//b") == [
        "Warnings in force 1",
        "Extreme danger",
        "All clear",
        "Ended",
    ]


@pytest.mark.parametrize(
    "changes",
    [{"status": "Exercise"}, {"status": "Test"}, {"scope": "Private", "addresses": "p1"}],
)
def test_only_actual_public_alerts_are_ever_shown(world, changes):
    world.person(areas="GALLE", category="warden")
    hidden = path_of(world.issue(alert(info(GALLE, headline="Secret"), **changes)))
    for _ in ("in force", "ended"):
        assert "Secret" not in "".join(world.client.get(path).text for path in EVERYTHING)
        paths = hidden, f"{hidden}.geojson", f"/past?after={hidden[-32:]}"
        assert {world.client.get(path).status_code for path in paths} == {404}
        world.advance(hours=3)


def test_a_restricted_update_shows_as_a_replacement_and_no_more(world):
    world.person(areas="GALLE", groups="Police")
    first = world.issue(original := warning("GALLE"))
    world.issue(update(original, info(GALLE, headline="Secret"), scope="Restricted", restriction="Police"))
    assert "Secret" not in "".join(world.client.get(path).text for path in [*EVERYTHING, path_of(first)])
    assert f"Replaced {HEADLINE}" in words(world, "/check", area="Galle")


def test_the_past_is_paged_without_gaps_even_within_one_instant(world):
    for number in range(23):
        world.accept(warning("GALLE", headline=f"Flood {number}"))
    world.clock.shift(timedelta(hours=3))
    seen, following = [], ["/past"]
    while following:
        page = open_page(world, following[0])
        seen, following = seen + texts(page, "//article/h2"), page.xpath("//*[@class='pages']/a/@href")
    assert sorted(seen) == sorted(f"Flood {number}" for number in range(23))
    assert world.client.get("/past?after=nonsense").status_code == 404


def test_a_page_stays_under_50_kb_with_many_long_warnings_in_a_wide_script(world):
    long = "சுனாமி எச்சரிக்கை " * 40
    for number in range(30):
        block = info(
            area(long, codes=["GALLE"]), language="ta", headline=f"{number} {long}", instruction=long
        )
        world.accept(xml := alert(block, note=long))
        if number < 5:
            world.accept(cancel(xml))
    for path in ("/", "/check?area=Galle", "/past", "/signup"):
        reply = world.client.get(path, headers={"Accept-Language": "ta"})
        needed = open_page(world, path).xpath("//link/@href | //script/@src")
        files = [finders.find(url.removeprefix("/static/")) for url in needed if url.startswith("/static/")]
        assert len(reply.content) + sum(Path(file).stat().st_size for file in files) < 50_000, path
    assert len(open_page(world, page=3).xpath("//article/h2")) == 5


def test_pages_can_be_cached_and_change_as_soon_as_an_alert_does(world):
    world.client.force_login(world.user("ann", "administrator"))
    before = {path: world.client.get(path) for path in EVERYTHING}
    for path, reply in before.items():
        assert (reply["Cache-Control"], reply.cookies) == ("public, max-age=5, must-revalidate", {}), path
        assert reply.get("Vary") == (None if ".xml" in path else "Accept-Language"), path
        assert world.client.get(path, headers={"If-None-Match": reply["ETag"]}).status_code == 304
    world.accept(warning("GALLE"))
    same = [path for path in EVERYTHING if world.client.get(path)["ETag"] == before[path]["ETag"]]
    assert same == ["/past", "/feeds/", "/feeds/past.geojson"]
    assert "Vary" not in world.client.get("/?language=si")
    assert world.client.get("/check?area=6.5,80.5")["Cache-Control"] == "private, no-store"


def test_no_page_reads_through_all_the_alerts(world):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL reads a small table whole, whatever its indexes.")
    world.issue(original := warning("GALLE"))
    taken = world.issue(update(original, info(GALLE)))
    with CaptureQueriesContext(connection) as asked:
        for path in [*EVERYTHING, path_of(taken), f"/past?after={taken['id']}"]:
            assert world.client.get(path).status_code == 200
    for sql in {query["sql"] for query in asked if 'FROM "alerts_alert' in query["sql"]}:
        steps = [row[3] for row in connection.cursor().execute(f"EXPLAIN QUERY PLAN {sql}").fetchall()]
        walks_in_order = " LIMIT " in sql and not any("TEMP B-TREE" in step for step in steps)
        unbounded = [step for step in steps if step.startswith("SCAN") or "public_by" in step]
        assert not unbounded or (walks_in_order and all("public_by" in step for step in unbounded)), (
            sql,
            steps,
        )


def test_the_demo_inbox_does_not_exist_on_a_real_hub(world):
    assert world.client.get("/inbox").status_code == 404
