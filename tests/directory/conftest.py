import pytest

from tests.directory.samples import add_areas, apply, feature


@pytest.fixture
def hub(db):
    """A hub in Sri Lanka with one category and three areas, two of which share a name."""
    apply('[hub]\ncountry = "LK"\n[[categories]]\ncode = "public"')
    add_areas(feature("01", "Northport"), feature("02", "Riverside"), feature("03", "Riverside"))
