"""Getting a feed, and what it links to."""

import asyncio
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from yarl import URL

from tocsin import cap
from tocsin.channels import fetching
from tocsin.channels.base import reveal
from tocsin.channels.http import parse_url
from tocsin.errors import Problem
from tocsin.watch import kinds
from tocsin.watch.reading.report import digest

MOST_FEED_BYTES = cap.MAX_BYTES
_VALIDATORS = {"etag": "If-None-Match", "last-modified": "If-Modified-Since"}


class Page(NamedTuple):
    body: bytes | None  # None when it has not changed.
    url: str  # With no login and no query, which may be secret.
    cursor: dict[str, Any]


def feed(keys: kinds.Feed, cursor: Mapping[str, Any]) -> Page:
    conditions = {ask: cursor[given] for given, ask in _VALIDATORS.items() if given in cursor}
    try:
        fetched = asyncio.run(_get(keys, reveal(keys.url), conditions))
    except Problem as problem:
        problem.args = (str(problem).replace("he link", "he address"),)
        raise
    url = str(URL(fetched.url).with_user(None).with_query(None))
    if fetched.status == 304:
        return Page(None, url, dict(cursor))
    given = {name: value for name in _VALIDATORS if (value := fetched.headers.get(name)) and value.isascii()}
    if given.get("last-modified") == fetched.headers.get("date"):
        given.pop("last-modified", None)  # A further change within that second would never be seen.
    given["digest"] = digest(fetched.body)
    return Page(None if given["digest"] == cursor.get("digest") else fetched.body, url, given)


def linked(keys: kinds.Feed, links: Sequence[str]) -> list[bytes | Problem]:
    async def one(link: str) -> bytes | Problem:
        try:
            return (await _get(keys, link, {})).body
        except Problem as problem:
            return problem

    async def every() -> list[bytes | Problem]:
        return await asyncio.gather(*map(one, links))

    return asyncio.run(every()) if links else []


async def _get(keys: kinds.Feed, link: str, headers: Mapping[str, str]) -> fetching.Fetched:
    """The feed's own server is the operator's choice. Anywhere else is an outsider's, and is guarded."""
    return await fetching.fetch(
        link,
        most_bytes=MOST_FEED_BYTES,
        timeout=keys.timeout,
        allow_networks=keys.allow_networks,
        headers=headers,
        home=parse_url(reveal(keys.url)),
    )
