"""Nothing here connects or looks a name up: both are replaced for every test."""

import asyncio
import socket
from unittest.mock import MagicMock

import aiohttp
import pytest
from pydantic import ValidationError

from tests.channels.sending import message, send
from tocsin.channels import build
from tocsin.channels.base import Refused
from tocsin.channels.fetching import fetch
from tocsin.channels.guard import Barred, Guard
from tocsin.errors import Problem

NAMES = {
    "inside.test": ["127.0.0.1"],
    "six.test": ["::1"],
    "mapped.test": ["::ffff:127.0.0.1"],
    "both.test": ["127.0.0.1", "::1"],
    "mixed.test": ["127.0.0.1", "127.0.0.2", "::1"],
}
LOOPBACK = """127.0.0.1 127.0.0.1. 127.1 127.0.1 2130706433 0x7f000001 0x7F.1 0177.0.0.1 017700000001
    ①②⑦.⓪.⓪.① 127。0。0。1 [::1] [0:0:0:0:0:0:0:1] [::ffff:127.0.0.1] [::ffff:7f00:1] public.test@127.0.0.1
    inside.test INSIDE.test six.test mapped.test both.test""".split()  # noqa: SIM905


@pytest.fixture(autouse=True)
def connections(monkeypatch):
    """The addresses that would have been connected to. A test fails unless it takes them off the list."""
    reached = []

    def resolve(host, port, *_, **__):
        return [
            (socket.AF_INET6, socket.SOCK_STREAM, 6, "", (address, port, 0, 0))
            if ":" in address
            else (socket.AF_INET, socket.SOCK_STREAM, 6, "", (address, port))
            for address in NAMES[host]
        ]

    def connect(_, address):
        reached.append(address[0])
        raise ConnectionRefusedError

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    monkeypatch.setattr(socket.socket, "connect", connect)
    yield reached
    assert reached == []


def get(link, **options):
    return asyncio.run(fetch(link, most_bytes=100, **options))


@pytest.mark.parametrize(
    "address",
    """0.0.0.0 10.1.2.3 100.64.0.1 127.9.9.9 169.254.0.1 172.16.0.1 172.31.255.255 192.0.0.192 192.168.1.1
    198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::10.0.0.1 ::ffff:10.0.0.1 ::ffff:0:10.0.0.1
    64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1 2001:db8::1 fc00::1 fd12::1 fe80::1%eth0 fec0::1
    ff0e::1""".split(),  # noqa: SIM905
)
def test_a_private_address_is_not_permitted(address):
    assert not Guard().permits(address)


@pytest.mark.parametrize(
    "address",
    ["172.32.0.1", "100.128.0.1", "2a00::1", "::ffff:11.0.0.1", "64:ff9b::11.0.0.1", "2002:b00:1::"],
)
def test_a_public_address_is_permitted(address):
    assert Guard().permits(address)


def test_only_the_listed_networks_are_allowed():
    guard = Guard("10.20.0.0/16, fd12::/16")
    asked = ["10.20.3.4", "::ffff:10.20.3.4", "fd12::9", "10.21.0.1", "fd13::9", "127.0.0.1"]
    assert [address for address in asked if guard.permits(address)] == asked[:3]


@pytest.mark.parametrize("host", LOOPBACK)
def test_no_spelling_of_a_private_address_is_fetched_or_posted_to(host):
    with pytest.raises(Barred):
        get(f"http://{host}/")
    with pytest.raises(Refused, match="allow_networks"):
        send("endpoint", {}, message(f"https://{host}/"))


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]", "[::ffff:127.0.0.1]", "inside.test"])
def test_the_connector_bars_by_itself_whatever_redirected_to_it(host):
    async def request():
        async with aiohttp.ClientSession(connector=Guard().connector()) as session:
            await session.get(f"http://{host}/")

    with pytest.raises(Barred):
        asyncio.run(request())


def test_of_a_name_s_answers_only_the_allowed_is_tried(connections):
    with pytest.raises(Problem, match="cannot be reached"):
        get("http://mixed.test/", allow_networks="127.0.0.2")
    assert connections.pop() == "127.0.0.2"


@pytest.mark.parametrize(
    ("location", "cause"),
    [
        ("http://127.1/", "private network"),
        ("//inside.test/", "private network"),
        ("ftp://inside.test/", "web address"),
        ("/again", "more than 5 times"),
    ],
)
def test_a_redirect_is_judged_like_the_link(monkeypatch, location, cause):
    real = aiohttp.ClientSession.get

    def redirecting(session, url, **options):
        if url.host != "public.test":
            return real(session, url, **options)
        request = MagicMock()
        request.__aenter__.return_value = MagicMock(status=302, headers={"Location": location})
        return request

    monkeypatch.setattr(aiohttp.ClientSession, "get", redirecting)
    with pytest.raises(Problem, match=cause):
        get("http://public.test/")


@pytest.mark.parametrize("text", ["intranet", "10.0.0.1/8", "10.0.0.0/33"])
def test_a_setting_that_is_no_network_is_explained(text):
    with pytest.raises(ValidationError, match="must list addresses or networks"):
        build("endpoint", {"allow_networks": text})
