"""The README and the pages under docs/, for tests that hold them to the product."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]


def page(name):
    return (CHECKOUT / name).read_text("utf-8")


def blocks(name, *languages):
    """The page's fenced blocks in these languages, in order, as (language, text)."""
    return re.findall(f"^```({'|'.join(languages)})\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)
