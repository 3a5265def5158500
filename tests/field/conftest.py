from tests.villages.conftest import coast  # noqa: F401
