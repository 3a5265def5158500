import pytest

from tests.compose.editing import Editor
from tocsin.directory.models import AreaName, Hub


@pytest.fixture
def author(world):
    """Signed in, at a hub of three languages that knows Galle's name in Tamil."""
    Hub.objects.update(languages=["si", "ta"])
    galle = AreaName.objects.get(name="Galle").area
    galle.names.create(language="ta", name="காலி", folded="காலி")
    user = world.user("ada", "author")
    world.client.force_login(user)
    return user


@pytest.fixture
def editor(world, author):
    return Editor.begin(world.client, type="tsunami.warning")
