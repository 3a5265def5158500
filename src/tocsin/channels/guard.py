"""Keeps an address that comes from outside from leading into a private network.

The judgement falls on the address of each socket, so neither a name whose answer changes nor a redirect
gets round it.
"""

import socket
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from typing import Annotated, Any

import aiohttp
from aiohttp.abc import ResolveResult
from pydantic import AfterValidator
from yarl import URL

from tocsin.channels.base import Settings
from tocsin.errors import Problem

Network = IPv4Network | IPv6Network

_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")
# Python calls these global: the first until 3.11.10, and the second is Azure's service to its own machines.
_ALSO_PRIVATE = (IPv4Network("192.0.0.0/24"), IPv4Network("168.63.129.16/32"))


class Barred(Problem):
    def __init__(self) -> None:
        super().__init__("The address leads to a private network that allow_networks does not list.")


def networks(text: str) -> tuple[Network, ...]:
    """Reads a setting such as "10.20.0.0/16, 127.0.0.1"."""
    try:
        return tuple(ip_network(word) for word in text.replace(",", " ").split())
    except ValueError:
        raise ValueError('must list addresses or networks, as in "10.20.0.0/16, 127.0.0.1"') from None


def _check_networks(text: str) -> str:
    networks(text)
    return text


Networks = Annotated[str, AfterValidator(_check_networks)]


class GuardedSettings(Settings):
    """Of a kind whose addresses are given by outsiders. Its `http.Client` is guarded."""

    allow_networks: Networks = ""


class Guard:
    def __init__(self, allow_networks: str = "") -> None:
        self._allowed: Sequence[Network] = networks(allow_networks)

    def permits(self, address: str) -> bool:
        reached = _unwrapped(ip_address(address))
        return _is_public(reached) or any(reached in network for network in self._allowed)

    def check(self, url: URL) -> None:
        """Raises Barred for what can be told without a look-up: a host that is a number, however spelt."""
        number = _number((url.raw_host or "").rstrip("."))
        if number and not self.permits(number):
            raise Barred

    def connector(self, **options: Any) -> aiohttp.TCPConnector:
        """A request through it raises Barred instead of connecting."""
        return aiohttp.TCPConnector(resolver=_Resolver(self), socket_factory=self._socket, **options)

    def _socket(self, target: aiohttp.AddrInfoType) -> socket.socket:
        family, kind, protocol, _, address = target
        if not self.permits(str(address[0])):
            raise Barred
        return socket.socket(family, kind, protocol)


class _Resolver(aiohttp.ThreadedResolver):
    """Drops a name's private answers, so that one of them does not cost it its public ones."""

    def __init__(self, guard: Guard) -> None:
        super().__init__()
        self._guard = guard

    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        answers = await super().resolve(host, port, family)
        if permitted := [answer for answer in answers if self._guard.permits(answer["host"])]:
            return permitted
        raise Barred


def _number(host: str) -> str | None:
    with suppress(ValueError):
        return str(ip_address(host))
    with suppress(OSError, ValueError):
        return socket.inet_ntoa(socket.inet_aton(host))  # Such as 127.1, 0x7f000001 and 0177.0.0.1.
    return None


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """The IPv4 address that an IPv6 one stands for, if it does."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour or address


def _is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        return address in _GLOBAL_UNICAST and address.is_global
    return address.is_global and not address.is_multicast and not any(address in n for n in _ALSO_PRIVATE)
