"""Kannel's delivery reports: how they are asked for, and what they say."""

import re
from collections.abc import Mapping
from urllib.parse import quote

from tocsin.channels.base import Receipt

# Reports of progress (4 and 8) would multiply the calls to the hub and settle nothing.
_FINAL_OUTCOMES = {
    "1": Receipt(delivered=True),
    "2": Receipt(delivered=False, detail="The network could not deliver it to the phone."),
    "16": Receipt(delivered=False, detail="The SMS centre refused it."),
}
_PLAIN = re.compile(r"[a-zA-Z0-9:/._-]*")
_MASK = sum(map(int, _FINAL_OUTCOMES))
_STATUS_QUERY = quote("?status=%d", safe="")


def query(receipt_url: str) -> str:
    # Kannel fills in whatever follows a per cent sign, unless the sign is doubled.
    pattern = (
        receipt_url if _PLAIN.fullmatch(receipt_url) else quote(receipt_url.replace("%", "%%"), safe=":/")
    )
    return f"&dlr-mask={_MASK}&dlr-url={pattern}{_STATUS_QUERY}"


def read(fields: Mapping[str, str]) -> Receipt | None:
    return _FINAL_OUTCOMES.get(fields.get("status", ""))
