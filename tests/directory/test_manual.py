import re
from pathlib import Path

import pytest

from tests.directory.samples import apply, enrol
from tocsin.directory.setup import schema

DOCS = Path(__file__).parents[2] / "docs"


def example(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)[1]


@pytest.mark.django_db
def test_the_examples_work_as_printed():
    assert apply(example("setup.md", "toml")) == []
    assert enrol(example("directory.md", "csv")).added == 2


def test_every_key_of_the_setup_file_is_described():
    page = (DOCS / "setup.md").read_text("utf-8")
    tables = [schema.HubTable, schema.Level, *schema.Entry.__subclasses__()]
    assert [key for table in tables for key in table.model_fields if f"`{key}`" not in page] == []
