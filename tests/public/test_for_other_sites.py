import feedparser
import shapely

from tests.public.reading import open_page, texts
from tests.support.alerts import HEADLINE, alert, area, cancel, info, update, warning


def titles(world, **query):
    feeds = [
        feedparser.parse(world.client.get(f"/feeds/{kind}.xml", query).content) for kind in ("rss", "atom")
    ]
    rss, atom = ([entry.title for entry in feed.entries] for feed in feeds)
    assert rss == atom
    return rss


def features(world, **query):
    return world.client.get("/feeds/alerts.geojson", query).json()["features"]


def test_a_feed_in_a_language_loses_no_alert_for_want_of_a_translation(world):
    galle = area(codes=["GALLE"])
    world.accept(alert(info(galle), info(galle, language="ta", headline="சுனாமி")))
    world.clock.shift(1)
    world.accept(warning("JAFFNA", headline="Flood"))
    assert titles(world, language="ta") == ["Flood", "சுனாமி"]


def test_a_place_s_feed_carries_the_corrections_of_what_it_carried(world):
    world.accept(warning("JAFFNA", headline="Flood"))
    world.accept(first := warning("GALLE"))
    assert titles(world, area="SOUTH") == titles(world, area="6.5,80.5") == [HEADLINE]
    world.accept(second := update(first, info(area(codes=["MATARA"]), headline="Moved east")))
    assert titles(world, area="Galle") == ["Updated: Moved east"]
    world.accept(cancel(second))
    assert titles(world, area="Matara") == ["Cancelled: Moved east"]
    assert titles(world, area="Jaffna") == ["Flood"]


def test_geojson_gives_each_block_its_ground_and_never_shrinks_it(world):
    ragged = shapely.Point(80.5, 9.5).buffer(0.4, quad_segs=2000)
    world.place("ROUND", "Round", ragged)
    world.accept(alert(info(area(codes=["GALLE"])), info(area(codes=["ROUND"]), severity="Minor")))
    mild, grave = (shapely.geometry.shape(one["geometry"]) for one in features(world))
    assert (grave.equals(shapely.box(80, 6, 81, 7)), grave.exterior.is_ccw) == (True, True)
    assert (mild.covers(ragged), len(mild.exterior.coords) < 500, mild.area < 1.02 * ragged.area) == (
        True,
    ) * 3
    [own] = features(world, area="Galle")
    assert (own["properties"]["headline"], own["properties"]["severity"]) == (HEADLINE, "Extreme")
    assert world.client.get("/feeds/alerts.geojson")["Access-Control-Allow-Origin"] == "*"


def test_the_banner_alone_may_be_framed_and_shows_the_gravest_for_its_place(world):
    for code, severity in (("GALLE", "Minor"), ("GALLE", "Severe"), ("JAFFNA", "Extreme")):
        world.accept(warning(code, headline=severity, severity=severity))
    [snippet] = texts(open_page(world, "/feeds/", area="Galle"), "//textarea")
    assert snippet.startswith('<iframe src="http://hub.test/banner?language=en&amp;area=TEST%3AGALLE"')
    assert texts(open_page(world, "/banner", area="TEST:GALLE"), "//a") == ["Severe", "More warnings: 1"]
    policies = [world.client.get(path)["Content-Security-Policy"] for path in ("/banner", "/", "/signup")]
    assert [policy.split()[-1] for policy in policies] == ["*", "'none'", "'none'"]
