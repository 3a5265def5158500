"""The guides must stay true of the console."""

import re
from pathlib import Path

import pytest
from lxml import html
from PIL import Image

import tocsin
from tests.help.screenshots import FOLDER, SIZE
from tocsin.directory.models import Role
from tocsin.web.console.help import library

TEXT = "\n".join(file.read_text() for file in library.FOLDER.glob("*.md"))


@pytest.mark.parametrize("role", Role.values)
def test_each_role_is_shown_its_guide_and_may_open_every_page_that_it_links(world, role):
    world.client.force_login(world.user("ann", role))
    shelf = html.fromstring(world.client.get("/console/help/").text)
    assert shelf.xpath("//header[span='Your role']//a/@href") == [f"/console/help/{role}/"]
    read = [role, *(["start", "questions", "security"] if role == Role.VIEWER else [])]
    pages = (html.fromstring(world.client.get(f"/console/help/{name}/").text) for name in read)
    links = {link for page in pages for link in page.xpath("//*[@class='words']//a/@href")}
    assert {link: world.client.get(link, follow=True).status_code for link in links} == dict.fromkeys(
        links, 200
    )
    assert links


def test_every_button_and_heading_that_a_guide_names_is_in_the_product():
    files = (
        file for file in Path(tocsin.__file__).parent.rglob("*") if file.suffix in (".html", ".py", ".toml")
    )
    product = "".join(file.read_text() for file in files)
    assert [label for label in re.findall(r"\*\*(.+?)\*\*", TEXT) if f'"{label}"' not in product] == []


def test_the_pictures_are_those_that_the_guides_show_and_are_small():
    files = list(FOLDER.glob("*.webp"))
    assert {file.name for file in files} == set(re.findall(r"\((\S+\.webp)\)", TEXT))
    for file in files:
        with Image.open(file) as picture:
            assert (picture.size, file.stat().st_size < 60_000) == (SIZE, True), file.name
