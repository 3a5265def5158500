"""What the server does in front of Django for requests that come in crowds."""

import asyncio
from urllib.parse import urlsplit

import pytest
from whitenoise.responders import StaticFile

from tests.support.alerts import cancel, warning
from tests.support.world import IN_GALLE
from tocsin.delivery import receipts
from tocsin.noticeboard import board
from tocsin.web import page_cache, server


@pytest.fixture
def ask(world, monkeypatch):
    """Gets all the addresses at once, and returns each one's status and body."""
    monkeypatch.setattr(page_cache, "_FRESH_SECONDS", 600)
    application = server.application()

    async def get(address, headers):
        url, events = urlsplit(address), []
        scope = {"type": "http", "http_version": "1.1", "method": "GET", "path": url.path}
        scope |= {"query_string": url.query.encode(), "headers": headers, "server": ("hub", 80)}

        async def receive():
            return {"type": "http.request", "body": b""}

        async def send(event):
            events.append(event)

        await application(scope, receive, send)
        return events[0]["status"], b"".join(event.get("body", b"") for event in events).decode()

    async def together(addresses, headers):
        return await asyncio.gather(*(get(address, headers) for address in addresses))

    with asyncio.Runner() as runner:
        yield lambda *addresses, headers=(): runner.run(together(addresses, list(headers)))


def watched(monkeypatch, module, name):
    calls, real = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given: calls.append(given) or real(*given))
    return calls


def test_a_crowd_shares_one_feed_which_never_hides_news(world, ask, monkeypatch):
    made = watched(monkeypatch, board, "live")
    assert len(set(ask(*["/feeds/rss.xml"] * 20))) == len(made) == 1
    world.accept(first := warning("GALLE", headline="High water"))
    assert all("High water" in body for _, body in ask("/feeds/rss.xml", "/"))
    world.accept(cancel(first))
    assert "Cancel" in ask("/feeds/rss.xml")[0][1]


def test_a_crowd_shares_one_reading_of_a_style_sheet_and_a_part_is_not_taken_for_it(ask, monkeypatch):
    read, sheet = watched(monkeypatch, StaticFile, "get_response"), "/static/tocsin/site/site.css"
    [(status, start)] = ask(sheet, headers=[(b"range", b"bytes=0-9")])
    [(_, whole)] = set(ask(*[sheet] * 20))
    assert (status, start, len(read)) == (206, whole[:10], 2)
    assert len(whole) > 1000


def test_readers_of_different_languages_do_not_share_a_page(ask):
    [(_, english)] = ask("/")
    [(_, spanish)] = ask("/", headers=[(b"accept-language", b"es")])
    assert ('lang="en"' in english[:200], 'lang="es"' in spanish[:200]) == (True, True)


def test_a_page_about_somebody_s_position_is_not_kept(ask, monkeypatch):
    made = watched(monkeypatch, board, "live")
    assert [status for status, _ in ask(*["/check?area=6.5,80.5"] * 3)] == [200] * 3
    assert len(made) == 3


def test_receipts_that_come_together_are_stored_by_one_commit_before_they_are_answered(
    world, ask, monkeypatch
):
    world.crowd(6, **IN_GALLE)
    alert, commits = world.issue(warning("GALLE")), watched(monkeypatch, receipts, "record")
    calls = [f"{message.receipt_url}?status={1 + n % 2}" for n, message in enumerate(world.sms.taken)]
    assert [status for status, _ in ask(*calls, "/receipts/1-1-00?status=1")] == [200] * 6 + [404]
    seen = world.look(alert)["deliveries"]
    assert (seen["delivered"], seen["failed"], len(commits)) == (3, 3, 1)


def test_a_receipt_that_cannot_be_stored_is_not_thanked_for(world, ask, monkeypatch):
    world.person(**IN_GALLE)
    world.issue(warning("GALLE"))
    monkeypatch.setattr(receipts, "record", lambda _: 1 / 0)
    assert ask(f"{world.sms.taken[0].receipt_url}?status=1")[0][0] == 500
