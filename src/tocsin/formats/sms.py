"""The alphabets of SMS, and the parts that a text takes (3GPP TS 23.038 and 23.040)."""

import re
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from math import ceil

# The default alphabet without its escape code, which is not a character that a text may hold.
GSM7_BASIC = (
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
GSM7_ESCAPED = "\f^{}\\[~]|€"

_OUTSIDE_GSM7 = re.compile(f"[^{re.escape(GSM7_BASIC + GSM7_ESCAPED)}]")
_ESCAPE = 0x1B
_SEPTETS = {sign: bytes([n + (n >= _ESCAPE)]) for n, sign in enumerate(GSM7_BASIC)} | {
    sign: bytes([_ESCAPE, code])
    for sign, code in zip(GSM7_ESCAPED, b"\x0a\x14\x28\x29\x2f\x3c\x3d\x3e\x40\x65", strict=True)
}
_SIGNS = {codes: sign for sign, codes in _SEPTETS.items()}


class Encoding(StrEnum):
    GSM7 = "GSM-7"
    UCS2 = "UCS-2"


@dataclass(frozen=True, slots=True)
class Measure:
    encoding: Encoding
    units: int  # Septets in GSM-7, 16-bit units in UCS-2.
    parts: int
    forcing_ucs2: str  # Each character that GSM-7 lacks, once, in the order met.


@dataclass(frozen=True, slots=True)
class _Packing:
    units_alone: int
    units_joined: int  # Fewer, as each part of a long text carries a header.
    two_units: re.Pattern[str]

    def units(self, text: str) -> int:
        return len(text) + len(self.two_units.findall(text))

    def parts(self, text: str) -> int:
        units = self.units(text)
        if units <= self.units_alone:
            return 1
        return ceil((units + len(self.moved_pairs(text))) / self.units_joined)

    def moved_pairs(self, text: str) -> list[int]:
        """Where a pair would straddle two parts. It moves to the second, leaving one unit unused."""
        moved: list[int] = []
        for pairs_before, pair in enumerate(self.two_units.finditer(text)):
            if (pair.start() + pairs_before + len(moved) + 1) % self.units_joined == 0:
                moved.append(pair.start())
        return moved


_GSM7 = _Packing(160, 153, re.compile(f"[{re.escape(GSM7_ESCAPED)}]"))
_UCS2 = _Packing(70, 67, re.compile("[\U00010000-\U0010ffff]"))


def is_gsm7(text: str) -> bool:
    return _OUTSIDE_GSM7.search(text) is None


def septets(text: str) -> bytes:
    """One to an octet. The text must be in GSM-7."""
    return b"".join(map(_SEPTETS.__getitem__, text))


def from_septets(codes: bytes) -> str:
    signs = re.findall(b"\x1b?.", codes, re.DOTALL)
    return "".join(_SIGNS.get(sign, "\N{REPLACEMENT CHARACTER}") for sign in signs)


def split(text: str, encoding: Encoding) -> list[str]:
    """Into the parts that `count_parts` counts. No character is shared between two."""
    packing = _GSM7 if encoding is Encoding.GSM7 else _UCS2
    if packing.units(text) <= packing.units_alone:
        return [text]
    parts = []
    while text:
        part = text[: packing.units_joined]
        while packing.units(part) > packing.units_joined:
            part = part[:-1]
        parts.append(part)
        text = text[len(part) :]
    return parts


def count_parts(text: str) -> int:
    """An empty text still takes one part."""
    return (_GSM7 if is_gsm7(text) else _UCS2).parts(text)


def measure(text: str) -> Measure:
    forcing_ucs2 = "".join(dict.fromkeys(_OUTSIDE_GSM7.findall(text)))
    encoding, packing = (Encoding.UCS2, _UCS2) if forcing_ucs2 else (Encoding.GSM7, _GSM7)
    return Measure(encoding, packing.units(text), packing.parts(text), forcing_ucs2)


def pad_surrogate_pairs(text: str) -> str:
    """For gateways that cut UCS-2 every 67 units, even through an emoji.

    A zero-width space fills the unit that `count_parts` takes to be unused, so the count stays the same.
    """
    if _UCS2.units(text) <= _UCS2.units_alone:
        return text
    cuts = [0, *_UCS2.moved_pairs(text), len(text)]
    return "\N{ZERO WIDTH SPACE}".join(text[start:end] for start, end in pairwise(cuts))
