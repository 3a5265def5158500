import pytest

from tests.channels.web_server import web_server
from tests.support.mail import real_smtp


@pytest.fixture
def web():
    with web_server() as server:
        yield server


@pytest.fixture
def smtp():
    with real_smtp() as server:
        yield server
