"""The pages of a cell broadcast message (3GPP TS 23.041, with the alphabets of TS 23.038)."""

import struct
from dataclasses import dataclass

from tocsin.errors import Problem
from tocsin.formats import sms

MOST_PAGES = 15
CONTENT_OCTETS = 82
_SEPTETS_A_PAGE = 93
_WHOLE_NETWORK = 1
_MESSAGE_CODES, _UPDATE_NUMBERS = 1024, 16

_UCS2 = 0x48
_GSM7_IN_ANY_LANGUAGE = 0x0F
_GSM7_BY_LANGUAGE = {
    language: first + offset
    for first, languages in ((0x00, "de en it fr es nl sv da pt fi no el tr hu pl"), (0x20, "cs he ar ru is"))
    for offset, language in enumerate(languages.split())
}


@dataclass(frozen=True, slots=True)
class Content:
    coding: int  # The data coding scheme.
    pages: tuple[bytes, ...]  # Each without its header.

    @property
    def encoding(self) -> sms.Encoding:
        return sms.Encoding.UCS2 if self.coding == _UCS2 else sms.Encoding.GSM7

    def with_headers(self, identifier: int, serial: "Serial") -> list[bytes]:
        """The 88 octets of each page, as a GSM cell sends them."""
        return [
            struct.pack(">HHBB", int(serial), identifier, self.coding, number << 4 | len(self.pages)) + page
            for number, page in enumerate(self.pages, 1)
        ]


@dataclass(frozen=True, slots=True)
class Serial:
    """Its scope is the whole network, so that a phone does not sound again in each cell that it enters."""

    code: int
    update: int

    @classmethod
    def nth(cls, number: int) -> "Serial":
        """A phone drops a serial number that it has seen. These recur only after 16,384 messages."""
        return cls(number % _MESSAGE_CODES, number // _MESSAGE_CODES % _UPDATE_NUMBERS)

    def __int__(self) -> int:
        return _WHOLE_NETWORK << 14 | self.code << 4 | self.update


def fits(text: str) -> bool:
    return len(_pages(text)) <= MOST_PAGES


def encode(text: str, language: str = "") -> Content:
    """In GSM-7 if that has every character, else in UCS-2. Only GSM-7 names the language."""
    pages = _pages(text)
    if len(pages) > MOST_PAGES:
        raise Problem(f"The text takes {len(pages)} pages, and a cell broadcast holds {MOST_PAGES}.")
    named = _GSM7_BY_LANGUAGE.get(language.partition("-")[0].lower(), _GSM7_IN_ANY_LANGUAGE)
    return Content(named if sms.is_gsm7(text) else _UCS2, tuple(pages))


def _pages(text: str) -> list[bytes]:
    if sms.is_gsm7(text):
        signs = [sms.septets(sign) for sign in text]
        return [_packed(page) for page in _filled(signs, _SEPTETS_A_PAGE, sms.septets("\r"))]
    signs = [sign.encode("utf-16-be", errors="replace") for sign in text]
    return _filled(signs, CONTENT_OCTETS, "\r".encode("utf-16-be"))


def _filled(signs: list[bytes], room: int, padding: bytes) -> list[bytes]:
    """A phone reads each page by itself, so no character is split between two. It strips the padding."""
    pages = [b""]
    for sign in signs:
        if len(pages[-1]) + len(sign) > room:
            pages.append(b"")
        pages[-1] += sign
    return [page + padding * ((room - len(page)) // len(padding)) for page in pages]


def _packed(septets: bytes) -> bytes:
    return sum(septet << 7 * n for n, septet in enumerate(septets)).to_bytes(CONTENT_OCTETS, "little")
