"""A message as the submit_sm requests that carry it. Whatever texts have in common is worked out once."""

import time
import zlib
from functools import lru_cache

from smpp34 import SubmitSm

from tocsin.channels.base import Message, Refused
from tocsin.channels.fields import PHONE_NUMBER
from tocsin.channels.smpp.session import body_of
from tocsin.channels.smpp.settings import Alphabet, SmppSettings
from tocsin.formats import sms

CENTRES_OWN, LATIN1, UCS2 = 0, 3, 8  # Values of data_coding.
HAS_HEADER = 0x40  # In esm_class.
INTERNATIONAL = 1  # A type of number.
_UNKNOWN, _SHORT_CODE, _NAME = 0, 3, 5
_TELEPHONE_PLAN = 1
_LONGEST_SHORT_CODE = 8
_MOST_PARTS = 255
# A relative time of a month or more would depend on the calendar.
_LONGEST_VALIDITY_SECONDS = 28 * 86400


def requests(message: Message, settings: SmppSettings) -> list[bytes]:
    """The body of each. Only the last asks for a receipt, since a message has one status."""
    if not PHONE_NUMBER.fullmatch(message.address):
        raise Refused("The address is not a phone number.")
    coding, parts = _encoded(message.text, settings.alphabet)
    if (count := len(parts)) > _MOST_PARTS:
        raise Refused(f"The text takes {count} parts, and an SMS holds {_MOST_PARTS}.")
    # The same on a retry, so that a phone can join the parts of two tries.
    header = bytes([5, 0, 3, zlib.crc32(message.id.encode()) % 256, count]) if count > 1 else b""
    sender, ton, npi = _sender(settings.sender)
    wants_receipt = settings.receipts and settings.bind != "transmitter"
    validity = _validity(message.expires_at, settings)
    return [
        body_of(
            SubmitSm(
                sender,
                message.address.removeprefix("+"),
                header + bytes([number]) + part if header else part,
                source_addr_ton=ton if settings.sender_ton is None else settings.sender_ton,
                source_addr_npi=npi if settings.sender_npi is None else settings.sender_npi,
                dest_addr_ton=INTERNATIONAL if message.address[0] == "+" else _UNKNOWN,
                dest_addr_npi=_TELEPHONE_PLAN,
                esm_class=HAS_HEADER if header else 0,
                priority_flag=message.priority,
                validity_period=validity,
                registered_delivery=int(wants_receipt and number == count),
                data_coding=coding,
            ).encode()
        )
        for number, part in enumerate(parts, 1)
    ]


@lru_cache(maxsize=1024)
def _encoded(text: str, alphabet: Alphabet) -> tuple[int, list[bytes]]:
    """Latin-1 is used only for what GSM-7 has too, since the centre turns it into that."""
    if sms.is_gsm7(text):
        parts = sms.split(text, sms.Encoding.GSM7)
        if alphabet == "gsm":
            return CENTRES_OWN, [sms.septets(part) for part in parts]
        if max(text, default="") <= "\xff":
            return LATIN1, [part.encode("latin-1") for part in parts]
    return UCS2, [part.encode("utf-16-be", "replace") for part in sms.split(text, sms.Encoding.UCS2)]


@lru_cache
def _sender(written: str) -> tuple[str, int, int]:
    digits = written.removeprefix("+")
    if not digits.isdigit():
        return written, _NAME, _UNKNOWN
    if digits != written:
        return digits, INTERNATIONAL, _TELEPHONE_PLAN
    is_short = len(digits) <= _LONGEST_SHORT_CODE
    return (digits, _SHORT_CODE, _UNKNOWN) if is_short else (digits, _UNKNOWN, _TELEPHONE_PLAN)


def _validity(expires_at: float, settings: SmppSettings) -> str:
    """Never nought, which is no validity to rely on."""
    now = time.time()
    seconds = max(1, min(expires_at - now, _LONGEST_VALIDITY_SECONDS))
    return _absolute(int(now + seconds)) if settings.validity == "absolute" else _relative(int(seconds))


@lru_cache
def _absolute(moment: int) -> str:
    return time.strftime("%y%m%d%H%M%S000+", time.gmtime(moment))


@lru_cache
def _relative(seconds: int) -> str:
    return f"0000{seconds // 86400:02}{time.strftime('%H%M%S', time.gmtime(seconds))}000R"
