import socket

import pytest


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    """A spoilt input may name any address. PostgreSQL's driver has sockets of its own."""

    def refuse(*_, **__):
        raise OSError("These tests use no network.")

    for name in ("connect", "connect_ex", "sendto"):
        monkeypatch.setattr(socket.socket, name, refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)
