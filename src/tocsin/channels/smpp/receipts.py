"""A centre's delivery receipts, and the ids by which they name a message."""

import re
from collections.abc import Mapping

from tocsin.channels.base import Receipt
from tocsin.channels.smpp.settings import ReceiptIds

_ID, _STATE = 0x001E, 0x0427  # Optional parameters.
_LONGEST_ID = 64
_HEX = re.compile("[0-9a-fA-F]+")
# By message_state and by the start of its word. The other states settle nothing.
_FINAL = [
    (2, "DELIV", Receipt(delivered=True)),
    (3, "EXPIR", Receipt(delivered=False, detail="It expired before the phone could be reached.")),
    (4, "DELET", Receipt(delivered=False, detail="The SMS centre deleted it.")),
    (5, "UNDEL", Receipt(delivered=False, detail="The network could not deliver it to the phone.")),
    (8, "REJEC", Receipt(delivered=False, detail="The SMS centre refused it.")),
]


def reference(written: bytes) -> str:
    """Centres pad a number and change its letter case as they please, so neither counts."""
    text = written.partition(b"\0")[0][:_LONGEST_ID].decode("ascii", "replace").strip()
    return (text.lstrip("0").lower() or "0") if _HEX.fullmatch(text) else text


def read(text: bytes, options: Mapping[int, bytes], ids: ReceiptIds) -> tuple[str, Receipt] | None:
    """The reference and the outcome. None when it tells nothing final."""
    # What follows "text:" is the start of the warning, which may say anything.
    fields = re.split(rb"(?i)\btext:", text)[0]
    state, word = int.from_bytes(options.get(_STATE, b"")), _field(b"stat", fields).upper()
    outcome = next(
        (one for code, start, one in _FINAL if (code == state if state else word.startswith(start.encode()))),
        None,
    )
    named = reference(options.get(_ID, b"")) or _rebased(reference(_field(b"id", fields)), ids)
    return (named, outcome) if named and outcome else None


def _field(name: bytes, fields: bytes) -> bytes:
    found = re.search(rb"(?i)\b" + name + rb":(\S+)", fields)
    return found[1] if found else b""


def _rebased(written: str, ids: ReceiptIds) -> str:
    """Never guessed: the wrong base would name somebody else's message."""
    if ids == "decimal" and written.isdigit():
        return f"{int(written):x}"
    return str(int(written, 16)) if ids == "hex" and _HEX.fullmatch(written) else written
