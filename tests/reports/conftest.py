import pytest

from tocsin.directory.models import Area


@pytest.fixture
def census(world):
    for name, people in (("Galle", 1000), ("Matara", 3000), ("Jaffna", 40)):
        Area.objects.filter(name=name).update(population=people)
