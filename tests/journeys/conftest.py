import pytest

from tests.support.live import LiveHub


@pytest.fixture
def hub(tmp_path):
    with LiveHub(tmp_path) as hub:
        yield hub
        if hub.log.exists():
            print(hub.log.read_text())
