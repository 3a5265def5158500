"""docs/architecture.md is the one list of what is public, and its map of the source must stay true."""

import ast
import re
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/architecture.md").read_text("utf-8")


def rows(heading):
    """The names in each cell of the first table under the heading."""
    table = re.search(rf"^## {heading}\n.*?^\|-.*?\n(.*?)\n\n", PAGE, re.DOTALL | re.MULTILINE)[1]
    return [[re.findall("`(.+?)`", cell) for cell in row.split("|")[1:-1]] for row in table.splitlines()]


PUBLIC = {module: names for (module,), _, names in rows("What is public")}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_module_exports_exactly_the_names_that_are_promised(name):
    module = import_module(name)
    assert sorted(module.__all__) == sorted(PUBLIC[name])
    assert [one for one in module.__all__ if not hasattr(module, one)] == []


def test_the_manual_s_examples_import_only_what_is_public():
    allowed = {*PUBLIC, *(f"{module}.{name}" for module, names in PUBLIC.items() for name in names)}
    manual = "\n".join(page.read_text("utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/**/*.md")))
    imported = {
        f"{statement.module}.{name.name}"
        for line in re.findall(r"from tocsin\S* import .*", manual)
        for statement in ast.parse(line).body
        for name in statement.names
    }
    assert "tocsin.channels.base.Channel" in imported
    assert imported - allowed == set()


def test_the_parts_are_listed_in_the_order_that_is_enforced():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"][
        "contracts"
    ]
    enforced = re.findall(r"\w+", " ".join(contracts[0]["layers"]))
    assert [part for parts, _ in rows("The parts") for part in parts] == enforced


def test_each_rule_s_home_exists():
    homes = [home for _, some in rows("Where each rule lives") for home in some]
    assert len(homes) >= 12
    assert [home for home in homes if not (ROOT / "src/tocsin" / home).exists()] == []
