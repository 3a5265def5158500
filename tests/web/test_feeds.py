from datetime import timedelta
from urllib.parse import urlsplit

import feedparser
import pytest

from tests.support.alerts import area, cancel, info, update, warning
from tocsin import cap

pytestmark = pytest.mark.parametrize("path", ["/feeds/rss.xml", "/feeds/atom.xml"])


def entries(world, path):
    feed = feedparser.parse(world.client.get(path).content)
    assert not feed.bozo
    return feed.entries


def test_each_entry_links_to_cap_signed_by_the_hub(world, path):
    world.accept(warning("GALLE", headline="සුනාමි & <more>"))
    [entry] = entries(world, path)
    reply = world.client.get(urlsplit(entry.links[0].href).path)
    assert reply["Content-Type"] == "application/cap+xml"
    assert cap.read(reply.content).alert.infos[0].headline == "සුනාමි & <more>"
    assert cap.verify(reply.content, [world.client.get("/certificate.pem").content]).trusted
    assert "සුනාමි &amp; &lt;more&gt;" in world.client.get(path).text


def test_only_what_is_in_force_is_listed_newest_first(world, path):
    replaced, cancelled = warning("GALLE", headline="Replaced"), warning("GALLE", headline="Cancelled")
    for xml in (
        warning("GALLE", headline="Brief", expires=timedelta(seconds=3)),
        replaced,
        cancelled,
        update(replaced, info(area(codes=["GALLE"]), headline="Latest")),
        cancel(cancelled),
    ):
        world.accept(xml)
        world.clock.shift(1)
    assert [entry.title for entry in entries(world, path)] == ["Cancel: Cancelled", "Update: Latest"]


@pytest.mark.parametrize(
    ("given", "asked"), [("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since")]
)
def test_a_conditional_request_gets_304_until_an_alert_comes_or_goes(world, path, given, asked):
    for change in (lambda: world.accept(warning("GALLE")), lambda: world.clock.shift(timedelta(hours=3))):
        condition = {asked: world.client.get(path)[given]}
        assert world.client.get(path, headers=condition).status_code == 304
        change()
        assert world.client.get(path, headers=condition).status_code == 200
        world.clock.shift(5)
        assert world.client.get(path, headers=condition).status_code == 200


def test_no_date_is_given_that_could_hide_an_alert_of_the_same_second(world, path):
    world.accept(warning("GALLE"))
    assert "Last-Modified" not in world.client.get(path)
