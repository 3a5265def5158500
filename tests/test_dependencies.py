"""pyproject.toml and constraints.txt agree on what is needed."""

import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.manual import page

PYPROJECT = tomllib.loads(page("pyproject.toml"))
EXTRAS = PYPROJECT["project"]["optional-dependencies"].values()
DECLARED = [*PYPROJECT["project"]["dependencies"], *(line for extra in EXTRAS for line in extra)]


def names(lines):
    return [canonicalize_name(Requirement(line).name) for line in lines]


def with_all_they_need(lines):
    waiting, seen = list(map(Requirement, lines)), set()
    while waiting:
        one = waiting.pop()
        for extra in ("", *one.extras):
            if (key := (canonicalize_name(one.name), extra)) not in seen:
                seen.add(key)
                needs = map(Requirement, metadata.requires(one.name) or ())
                waiting += (
                    need for need in needs if not need.marker or need.marker.evaluate({"extra": extra})
                )
    return {name for name, _ in seen}


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="the pins are made on the oldest Python")
def test_what_is_needed_is_pinned_once_and_nothing_else_is():
    needed = with_all_they_need([*DECLARED, *PYPROJECT["dependency-groups"]["dev"]]) - {"pip", "setuptools"}
    assert sorted(names(page("constraints.txt").splitlines())) == sorted(needed)
