import socket

import pytest

from tests.support.publisher import publisher
from tocsin.alerts import alarms
from tocsin.alerts.models import Incident
from tocsin.watch import polling, sources


@pytest.fixture(autouse=True)
def _only_loopback(monkeypatch):
    """Real feeds link to real hosts. A test that would look one up fails instead."""
    real, asked = socket.getaddrinfo, []

    def look_up(host, *rest, **options):
        if host not in ("127.0.0.1", "localhost"):
            asked.append(host)
            raise socket.gaierror
        return real(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    yield
    assert asked == []


class Watch:
    """One source, named "feed", of the `world`."""

    def __init__(self, world, site):
        self.world, self.site = world, site

    def add(self, kind, **keys):
        self.world.apply("sources", **{"name": "feed", "kind": kind, "url": f"{self.site.url}/feed"} | keys)

    def poll(self, body=None):
        if body is not None:
            self.site.pages["/feed"] = body
        polling.poll_now(polling.pollable())
        self.world.work()

    @property
    def source(self):
        return sources.find("feed")

    @property
    def incidents(self):
        return list(Incident.objects.order_by("pk").values_list("title", flat=True))

    @property
    def pages(self):
        return self.world.officer.texts

    @property
    def alarms(self):
        return [f"{alarm.title}. {alarm.detail}" for alarm in alarms.standing()]


@pytest.fixture
def site():
    with publisher() as server:
        yield server


@pytest.fixture
def watch(world, site):
    return Watch(world, site)
