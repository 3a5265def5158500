"""What a centre delivers to the hub: receipts, and the texts that people send back."""

import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import smpp34

from tocsin.channels.base import Ears
from tocsin.channels.smpp import receipts, statuses
from tocsin.channels.smpp.outbound import CENTRES_OWN, HAS_HEADER, INTERNATIONAL, UCS2
from tocsin.channels.smpp.settings import SmppSettings
from tocsin.formats import sms

logger = logging.getLogger(__name__)

_TYPE, _RECEIPT = 0x3C, 0x04  # In esm_class. A person's text has no type.
_SAR, _PAYLOAD = (0x020C, 0x020E, 0x020F), 0x0424  # Optional parameters.
_JOINING_ELEMENTS = {(0x00, 3), (0x08, 4)}  # By tag and length, with a reference of one octet or two.
_MOST_UNFINISHED = 1000
_LONGEST_PART = 254
PATIENCE_SECONDS = 60


@dataclass
class _Unfinished:
    coding: int
    since: float = field(default_factory=time.monotonic)
    parts: dict[int, bytes] = field(default_factory=dict)


class Inbound:
    def __init__(self, settings: SmppSettings) -> None:
        self.ears: Ears | None = None
        self._settings = settings
        self._unfinished: dict[tuple[str, int, int], _Unfinished] = {}  # By address, reference and count.

    async def hear(self, pdu: bytes) -> int:
        """Returns the status for the centre, which offers again whatever the hub could not store."""
        try:
            given = smpp34.decode(pdu)
        except smpp34.SmppError:
            given = None
        if not isinstance(given, smpp34.DeliverSm):
            logger.warning("An SMS centre delivered something that cannot be read.")
            return statuses.NEVER_OFFER_AGAIN
        try:
            return await self._take(given, self.ears) if self.ears else statuses.OFFER_AGAIN
        except Exception as error:
            logger.error("What an SMS centre delivered was not stored (%s).", type(error).__name__)
            return statuses.OFFER_AGAIN

    async def give_up_waiting(self, ears: Ears, seconds: float) -> None:
        """Passes on as much as has come of each long text that is older than this."""
        for key, text in list(self._unfinished.items()):
            if time.monotonic() - text.since >= seconds:
                with suppress(Exception):  # It stays, for the next time.
                    await self._finish(key, text, ears)

    async def _take(self, given: smpp34.DeliverSm, ears: Ears) -> int:
        options = {option.tag: option.value for option in given.tlvs}
        content = given.short_message or options.get(_PAYLOAD, b"")
        if kind := given.esm_class & _TYPE:
            if kind == _RECEIPT and (final := receipts.read(content, options, self._settings.receipt_ids)):
                await ears.receipt(final[1], reference=final[0])
            return statuses.OK
        address, header = given.source_addr, b""
        if given.source_addr_ton == INTERNATIONAL:
            address = f"+{address.removeprefix('+')}"
        if given.esm_class & HAS_HEADER and content:
            header, content = content[1 : content[0] + 1], content[content[0] + 1 :]
        reference, count, number = _place(header, options)
        if not 1 <= number <= count <= 255 or count == 1 or len(content) > _LONGEST_PART:
            await ears.reply(address, self._decoded(content, given.data_coding))
            return statuses.OK
        key = (address, reference, count)
        if key not in self._unfinished and len(self._unfinished) >= _MOST_UNFINISHED:
            return statuses.OFFER_AGAIN
        text = self._unfinished.setdefault(key, _Unfinished(given.data_coding))
        text.parts[number] = content
        if len(text.parts) == count:
            await self._finish(key, text, ears)
        return statuses.OK

    async def _finish(self, key: tuple[str, int, int], text: _Unfinished, ears: Ears) -> None:
        """A gap is marked, so that a later part is never taken for a keyword that begins a text."""
        gap = "...".encode("utf-16-be" if _is_ucs2(text.coding) else "ascii")
        content = b"".join(text.parts.get(number + 1, gap) for number in range(key[2]))
        await ears.reply(key[0], self._decoded(content, text.coding))
        self._unfinished.pop(key, None)

    def _decoded(self, content: bytes, coding: int) -> str:
        if _is_ucs2(coding):
            return content.decode("utf-16-be", "replace")
        is_default = coding == CENTRES_OWN or coding >> 4 in (0x1, 0xF)
        is_gsm = is_default and self._settings.alphabet == "gsm"
        return sms.from_septets(content) if is_gsm else content.decode("latin-1")


def _is_ucs2(coding: int) -> bool:
    """With or without a message class."""
    return coding == UCS2 or coding & 0xFC == 0x10 | UCS2


def _place(header: bytes, options: Mapping[int, bytes]) -> tuple[int, int, int]:
    """The reference of a long text, its count of parts and this part's number. Noughts for a short one."""
    while len(header) >= 2:
        tag, value, header = header[0], header[2 : header[1] + 2], header[header[1] + 2 :]
        if (tag, len(value)) in _JOINING_ELEMENTS:
            return int.from_bytes(value[:-2]), value[-2], value[-1]
    reference, count, number = (int.from_bytes(options.get(tag, b"")) for tag in _SAR)
    return reference, count, number
