"""The one place where users' TOML is parsed."""

import re
import tomllib
from typing import Any

from tocsin.errors import Problem

MOST_BYTES = 5 * 2**20
DEEPEST_KEY = 50
# The parser's memory grows with the square of a key's parts: one line of 100 KB would take 10 GB.
_PART = r"""(?:[\w-]++|"(?>[^"\\\n]|\\.){0,200}+"|'[^'\n]{0,200}+')"""
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])[ \t]*+(?:{_PART}[ \t]*+\.[ \t]*+){{{DEEPEST_KEY}}}", re.MULTILINE)


def check_size(content: bytes, name: str) -> None:
    if len(content) > MOST_BYTES:
        raise Problem(f"{name} is over {MOST_BYTES // 2**20} MB, which is the limit.")


def parse(text: str, name: str) -> dict[str, Any]:
    """`name` begins a sentence, as in "The setup file"."""
    try:
        if not _DEEP_KEY.search(text):
            return tomllib.loads(text)
    except ValueError as error:
        raise Problem(f"{name} is not valid TOML: {error}.") from None
    except RecursionError:
        pass
    raise Problem(f"{name} is nested too deeply.")
