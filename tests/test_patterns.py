"""Before 3.11.5, Python matches `(?:...)*+` wrongly, and Debian 12 has 3.11.2. `(?>...)*+` is sound."""

import pkgutil
import re
import tomllib
from importlib import import_module
from pathlib import Path
from re import _parser

import tocsin

_SOUND = {"ANY", "ATOMIC_GROUP", "IN", "LITERAL", "NOT_LITERAL"}


def is_unsound(node):
    if not isinstance(node, list | tuple | _parser.SubPattern):
        return False
    if isinstance(node, tuple) and node[0] is _parser.POSSESSIVE_REPEAT:
        repeated = node[1][2]
        if len(repeated) > 1 or repeated[0][0].name not in _SOUND:
            return True
    return any(map(is_unsound, node))


def patterns():
    for found in pkgutil.walk_packages(tocsin.__path__, "tocsin."):
        if not found.name.endswith("__main__"):
            values = vars(import_module(found.name)).values()
            yield from (_parser.parse(v.pattern, v.flags) for v in values if type(v) is re.Pattern)
    for profile in Path(tocsin.__file__).parent.glob("profiles/*/profile.toml"):
        for line in re.findall(r"^pattern = .*", profile.read_text("utf-8"), re.MULTILINE):
            yield _parser.parse(tomllib.loads(line)["pattern"])


def test_a_group_that_is_repeated_possessively_is_atomic():
    assert [is_unsound(_parser.parse(one)) for one in ("x|(?:ab?c)*+", "x|(?>ab?c)*+")] == [True, False]
    assert len(parsed := list(patterns())) > 100
    assert list(filter(is_unsound, parsed)) == []
