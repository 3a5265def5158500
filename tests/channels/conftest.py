import pytest

from tests.channels import gateways
from tests.channels.web_server import web_server
from tests.support.mail import real_smtp
from tocsin.directory.models import Channel


@pytest.fixture
def web():
    with web_server() as server:
        yield server


@pytest.fixture
def smtp():
    with real_smtp() as server:
        yield server


@pytest.fixture(params=gateways.provided())
def kind(request):
    return request.param


@pytest.fixture
def gateway(kind, tmp_path):
    with gateways.start(kind, tmp_path) as started:
        yield started


@pytest.fixture
def bare_world(world, monkeypatch):
    """With none of its own channels, and with every kind really sending."""
    monkeypatch.undo()
    Channel.objects.all().delete()
    return world
