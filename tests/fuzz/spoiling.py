"""Sound inputs with a few things wrong. Random bytes alone would never get past a parser's first line."""

import copy
import json
import os
import re

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

# `make fuzz` sets it.
DEPTH = int(os.environ.get("FUZZ_DEPTH", "1"))

ODD_TEXTS = [
    *(
        "",
        " ",
        "0",
        "-1",
        "1.5",
        "1e999",
        "nan",
        "-inf",
        "9" * 19,
        "9" * 5000,
        "²",
        "٣",
        "true",
        "*",
        "a" * 5000,
    ),
    *("\0", "a\0b", "\x1b[2J", "a\r\nb", "\u2028", "\ufffe", "\U0001f30a", "ß", "İ", "\u202e", "ක්"),
    *(
        "0001-01-01T00:00:00+14:00",
        "9999-12-31T23:59:59-14:00",
        "2026-02-30T24:00:60Z",
        "2026-01-01T00:00+99:99",
    ),
    *("0001-01-01", "9999-12-31", "0001-01-01T00:00", "9999-12-31T23:59", "24:00", "03-06-2018"),
    *(
        "90,180",
        "-90,-180 0",
        "6,80 1e9",
        "0,0 0,0 0,0 0,0",
        "90,0 90,180 -90,360 -90,-360 90,0",
        "nan,nan",
        "6,80 19999",
    ),
    *(
        "a,b,c",
        "a,b,0001-01-01T00:00:00+14:00",
        '"',
        "'",
        "\\",
        "|",
        ",",
        ";",
        "%",
        "%s%n",
        "{",
        "{0}",
        "{{ 1 // 0 }}",
    ),
    *(
        "x-",
        "und",
        "zh-Hant-x",
        "en_US",
        "en-a",
        "i-klingon",
        "[]",
        "{}",
        "null",
        "a@",
        "+",
        "+0",
        "env:",
        "~none",
        "../a",
    ),
    *(
        "http://[",
        "http://a.test:99999",
        "//",
        "javascript:x()",
        "Cancel",
        "Update",
        "Ack",
        "Private",
        "Restricted",
        "Test",
    ),
]
ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1.5,
    1e308,
    2**63,
    -(2**63),
    [],
    [[]],
    [None],
    [1],
    ["a"],
    {},
    {"a": 1},
    "\ud800",
]
_ODD_BYTES = [
    *(
        b"<",
        b">",
        b"&",
        b"&#0;",
        b"&#xD800;",
        b"<!--a-->",
        b"<?a b?>",
        b"<![CDATA[",
        b"<a/>",
        b"<x:a/>",
        b' a="b"',
    ),
    *(b' xmlns=""', b'"', b"\0", b"\xff", b"\xc3", b"\r", b"\n\n", b"=", b"[", b"{", b"=?x?b?a?=", b"9" * 30),
]
_LEAF = re.compile(rb"<([\w:]+)[^<>]*>([^<>]*)</\1>|\"([^\"<>]*)\"")

texts = st.sampled_from(ODD_TEXTS) | st.text(max_size=12)


def fuzz(examples, *strategies):
    """`examples` are tried by `make test`, and many times as many by `make fuzz`."""
    chosen = settings(
        max_examples=examples * DEPTH,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],  # Shrinking would take minutes, and a case has four faults at most.
    )
    return lambda test: chosen(given(case=st.tuples(*strategies))(test))


@st.composite
def spoilt(draw, *samples):
    """Of bytes. Most faults leave XML or JSON well formed, so that they reach what lies behind the syntax."""
    data, random = bytes(draw(st.sampled_from(samples))), draw(st.randoms(use_true_random=True))
    for _ in range(draw(st.integers(1, 4))):
        at, leaves = random.randrange(len(data) + 1), list(_LEAF.finditer(data))
        kind, leaf = random.randrange(10), random.choice(leaves) if leaves else None
        if leaf and kind < 6:
            start, end = leaf.span(leaf.lastindex)
            new = random.choice(ODD_TEXTS).encode() if kind else draw(st.text(max_size=12)).encode()
        elif leaf and kind < 8:
            (start, end), new = leaf.span(), random.choice([b"", leaf[0] * 2, random.choice(leaves)[0]])
        elif kind % 2:
            start, end, new = (
                at,
                at + random.choice([1, 3, 30, len(data)]),
                random.randbytes(random.randrange(2)),
            )
        else:
            start, end, new = at, at, random.choice([*_ODD_BYTES, random.choice(ODD_TEXTS).encode()])
        data = data[:start] + new + data[end:]
    return data


@st.composite
def spoilt_values(draw, *samples):
    """Of what JSON or TOML is read into."""
    return spoil_values(draw(st.sampled_from(samples)), draw(st.randoms(use_true_random=True)))


def spoil_values(sample, random):
    tree = copy.deepcopy(sample)
    for _ in range(random.randint(1, 2)):
        if places := list(_places(tree)):
            holder, key = random.choice(places)
            if random.randrange(8):
                holder[key] = copy.deepcopy(random.choice(random.choice([ODD_TEXTS, ODD_TEXTS, ODD_VALUES])))
            else:
                del holder[key]
    return tree


def _places(tree):
    for key in tree if isinstance(tree, dict) else range(len(tree)) if isinstance(tree, list) else ():
        yield tree, key
        yield from _places(tree[key])


def as_toml(document):
    lines = (f"{_toml(key)} = {_toml(value)}\n" for key, value in document.items())
    return "".join(lines).encode(errors="replace")


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return "1979-05-27" if value is None else json.dumps(value, ensure_ascii=False, default=str)
