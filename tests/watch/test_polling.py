import re
import socket
import threading
import time
from pathlib import Path

import ntplib
import pytest
from django.utils import timezone

from tests.support import files
from tests.support.alerts import warning
from tests.support.command import tocsin, wait_for
from tests.support.publisher import atom, embedding, quake, quakes
from tocsin import home
from tocsin.audit.models import Entry
from tocsin.directory import setup
from tocsin.directory.faults import BreaksRules
from tocsin.watch import kinds, polling, sources, web
from tocsin.watch.models import Source


def poll_due():
    for thread in polling.start_due():
        thread.join()


def test_polls_are_conditional_and_keep_their_interval(watch, world, site):
    watch.add("usgs", every_seconds=30)
    site.pages["/feed"] = quakes()
    for seconds in (0, 29, 1):
        world.advance(seconds=seconds)
        poll_due()
    assert site.requests == [("/feed", 200), ("/feed", 304)]


def test_a_failing_source_is_asked_less_often_and_raises_one_alarm(watch, world, site):
    watch.add("usgs")
    pauses, alarms = [], []
    for answer in [(500, {})] * 5 + [(429, {"Retry-After": "1800"})]:
        watch.poll(answer)
        pauses.append((watch.source.due_at - timezone.now()).seconds)
        alarms.append(len(watch.alarms))
    assert (pauses, alarms) == ([60, 120, 240, 480, 600, 1800], [0, 0, 1, 1, 1, 1])
    watch.poll(quakes())
    assert watch.alarms == [] and ["ALARM" in page for page in watch.pages] == [True, False]


def test_a_feed_that_answers_but_never_changes_has_fallen_silent(watch, world):
    watch.add("usgs")
    watch.poll(quakes())
    world.advance(minutes=61)
    watch.poll()
    assert "fallen silent" in watch.alarms[0]
    watch.poll(quakes(quake()))
    assert watch.alarms == []


def test_a_slow_source_delays_no_other_and_is_not_polled_twice(watch, world, site):
    gate = threading.Event()
    site.pages = {"/slow": lambda: gate.wait() and quakes(), "/feed": quakes(quake())}
    watch.add("usgs", name="a slow one", url=f"{site.url}/slow", timeout=120)
    watch.add("usgs")
    try:
        world.do("poll-sources")
        wait_for(lambda: watch.incidents and not watch.source.owner)
        assert polling.start_due() == [] and sources.find("a slow one").read_at is None
    finally:
        gate.set()
        polling.poll_now(polling.pollable())


def test_what_is_no_feed_is_refused_with_the_cause(watch, monkeypatch):
    monkeypatch.setattr(web, "MOST_FEED_BYTES", 1000)
    for kind, body, cause in [
        ("cap", b"<!DOCTYPE html><p>Sign in", "a web page"),
        ("cap", b'<!DOCTYPE feed [<!ENTITY a "b">]><feed><entry>&a;</entry></feed>', "DTD"),
        ("cap", b"<weather/>", "its root is <weather>"),
        ("cap", b"", "empty"),
        ("cap", quakes(), "not XML"),
        ("usgs", atom(), "not JSON"),
        ("usgs", b"[]", '"features"'),
        ("usgs", b" " * 1001, "over 1,000 bytes"),
        ("gdacs", atom("<title>News</title>"), "No entry is a GDACS event"),
    ]:
        watch.add(kind)
        watch.poll(body)
        assert cause in watch.source.remark


def test_one_bad_entry_never_stops_the_rest(watch):
    watch.add("usgs")
    watch.poll(
        quakes(7, quake("a", "big"), quake("b", lat=100), quake("c", time=1.7e9), quake(place="\0\ud800Sea"))
    )
    assert (watch.incidents, watch.source.items.filter(is_faulty=True).count()) == (
        ["M 7.8 earthquake, Sea"],
        4,
    )
    watch.add("cap", name="cap")
    watch.add("usgs", enabled=False)
    good = [embedding(warning("GALLE", headline=name, event=name)) for name in ("One", "Two")]
    watch.poll(atom(good[0], "<title>Wind & rain</title>", "", good[1], "<title>Cut off</title>")[:-20])
    assert sorted(watch.incidents[1:]) == ["One", "Two"]
    assert sources.find("cap").items.filter(is_faulty=True).count() == 3


def test_an_item_that_could_not_be_acted_on_is_not_lost(watch, monkeypatch):
    watch.add("usgs")
    with monkeypatch.context() as broken:
        broken.setattr("tocsin.desk.signs.report", None)
        watch.poll(quakes(quake()))
    assert watch.pages == []
    watch.poll()
    assert len(watch.pages) == 1


def test_a_clock_that_drifts_raises_an_alarm(watch, world):
    def answer(behind, stratum):
        request, asker = server.recvfrom(256)
        reply = ntplib.NTPPacket(version=4, mode=4)
        reply.stratum = stratum
        reply.recv_timestamp = reply.tx_timestamp = ntplib.system_to_ntp_time(time.time() - behind)
        server.sendto(reply.to_data()[:24] + request[40:48] + reply.to_data()[32:], asker)

    def ask(behind, stratum=2):
        threading.Thread(target=answer, args=[behind, stratum], daemon=True).start()
        watch.poll()
        return watch.alarms

    with socket.socket(type=socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 0))
        world.apply(
            "sources", name="feed", kind="ntp", host="127.0.0.1", port=server.getsockname()[1], timeout=60
        )
        assert ask(4) == []
        assert ask(500, stratum=0) == [] and "does not know the time" in watch.source.remark
        assert "90.0 s ahead" in ask(90)[0]
        assert "6.0 s behind" in ask(-6)[0]
        assert ask(0) == []


def test_the_command_polls_once_and_names_each_fault(watch, site):
    watch.add("usgs")
    watch.add("cap", name="gone", url=f"{site.url}/gone?key=hush")
    site.pages["/feed"] = quakes(quake(), quake("bad", lat=100))
    ran = tocsin("watch", "--once", home=home.folder())
    assert ran.stdout.splitlines() == [
        "feed: working. 2 new or revised items, 1 incident.",
        "gone: failing. The address's server answered 404.",
    ]
    assert (ran.returncode, "lat is wrong" in ran.stderr, len(watch.incidents)) == (1, True, 1)


def test_a_setup_file_is_checked_whole_and_keeps_its_secrets(watch, world, site, monkeypatch):
    mailbox = {"kind": "imap", "host": "127.0.0.1", "username": "a", "password": "b"}
    for keys, cause in [
        ({"kind": "usg"}, "is not one of cap, usgs"),
        ({"kind": "usgs", "url": site.url, "min_magnitud": 6}, 'Did you mean "min_magnitude"'),
        ({"kind": "usgs", "url": site.url, "relay_as": "met"}, 'no key "relay_as"'),
        ({"kind": "sensor", "rules": [{"within_km": 5}]}, "needs near or areas"),
        ({"kind": "sensor", "agency": "mett"}, 'Did you mean "met"'),
        (mailbox | {"relay_as": "met"}, "require_signature"),
    ]:
        with pytest.raises(BreaksRules, match=cause):
            setup.apply(
                ('[hub]\nname = "New"\n' + files.table("[[sources]]", name="x", **keys)).encode(), actor="t"
            )
    assert not Source.objects.exists() and not Entry.objects.filter(actor="t")
    watch.add("usgs", url=f"{site.url}/?key=hush")
    entries = Entry.objects.count()
    watch.add("usgs", url=f"{site.url}/?key=hush")
    assert Entry.objects.count() == entries
    assert "hush" not in str([*Source.objects.values(), *Entry.objects.values()])
    watch.add("usgs", url="env:QUAKES")
    watch.poll(quakes(quake()))
    assert "QUAKES is not set" in watch.source.remark
    monkeypatch.setenv("QUAKES", f"{site.url}/feed")
    watch.poll()
    assert len(watch.incidents) == 1


def test_the_manual_s_examples_apply_and_it_names_every_key(world):
    page = (Path(__file__).parents[2] / "docs/watch.md").read_text("utf-8")
    world.agency("weather")
    setup.apply("".join(re.findall("```toml\n(.*?)```", page, re.DOTALL)).encode(), actor="test")
    assert Source.objects.count() == 4
    assert [key for kind in kinds.KINDS.values() for key in kind.model_fields if f"`{key}`" not in page] == []
