from tests.approval.conftest import office  # noqa: F401
