"""Fetching what a link from outside points to: guarded, timed and limited in size."""

import asyncio
from collections.abc import Mapping
from typing import NamedTuple

import aiohttp
from yarl import URL

from tocsin.channels.guard import Guard
from tocsin.channels.http import parse_url
from tocsin.channels.network import why_unreachable
from tocsin.errors import Problem

MOST_REDIRECTS = 5
_REDIRECTS = frozenset({301, 302, 303, 307, 308})
_ANYWHERE = Guard("0.0.0.0/0, ::/0")


class Declined(Problem):
    def __init__(self, status: int, retry_after: str) -> None:
        super().__init__(f"The link's server answered {status}.")
        self.retry_after_seconds = int(retry_after[:9]) if retry_after.isdecimal() else 0


class Fetched(NamedTuple):
    url: str  # After any redirects.
    status: int  # 2xx, or 304 in answer to a conditional request.
    headers: Mapping[str, str]  # Names are in lower case.
    body: bytes


async def fetch(
    link: str,
    *,
    most_bytes: int,
    timeout: float = 10,
    allow_networks: str = "",
    headers: Mapping[str, str] | None = None,
    home: URL | None = None,
) -> Fetched:
    """GETs a link, or raises a Problem that does not quote it. `headers` go on to any redirect.

    `home` is the operator's own choice. Only its scheme, host and port pass the guard, and get its login.
    """
    try:
        async with asyncio.timeout(timeout):
            return await _follow(link, Guard(allow_networks), home, most_bytes, headers or {})
    except TimeoutError:
        raise Problem(f"The link did not answer in {timeout:g} s.") from None
    except aiohttp.ClientConnectorError as error:
        raise Problem(f"The link cannot be reached: {why_unreachable(error)}.") from None
    except (aiohttp.ClientError, OSError, ValueError):
        raise Problem("The link's server hung up, or did not answer in HTTP.") from None


async def _follow(
    link: str, elsewhere: Guard, home: URL | None, most_bytes: int, asking: Mapping[str, str]
) -> Fetched:
    for _ in range(MOST_REDIRECTS + 1):
        if (url := parse_url(link)) is None:
            raise Problem("The link does not lead to a web address that starts with http:// or https://.")
        guard = elsewhere
        if home and (url.scheme, url.host, url.port) == (home.scheme, home.host, home.port):
            guard, url = _ANYWHERE, url.with_user(home.user).with_password(home.password)
        guard.check(url)
        async with (
            aiohttp.ClientSession(
                connector=guard.connector(), headers={"User-Agent": "Tocsin", **asking}
            ) as session,
            session.get(url, allow_redirects=False) as reply,
        ):
            if reply.status in _REDIRECTS and "Location" in reply.headers:
                link = str(url.join(URL(reply.headers["Location"])))
                continue
            if not (200 <= reply.status < 300 or reply.status == 304):
                raise Declined(reply.status, reply.headers.get("Retry-After", ""))
            headers = {name.lower(): value for name, value in reply.headers.items()}
            return Fetched(link, reply.status, headers, await _read(reply.content, most_bytes))
    raise Problem(f"The link redirects more than {MOST_REDIRECTS} times.")


async def _read(content: aiohttp.StreamReader, most_bytes: int) -> bytes:
    """Counts what comes out of any compression, and not what the server says it will send."""
    try:
        await content.readexactly(most_bytes + 1)
    except asyncio.IncompleteReadError as whole:
        return whole.partial
    raise Problem(f"What the link leads to is over {most_bytes:,} bytes.")
