"""Why a call was not connected. The line's own words are never quoted: they may repeat the number."""

import re

from tocsin.channels import calling
from tocsin.channels.base import Refused, TryAddressAgain, TryAgain, Unanswered

_WRONG_LOGIN = "The SIP line rejects the username or password"
_AFTER_RINGING = {
    **dict.fromkeys((486, 600, 603), calling.BUSY.detail),
    **dict.fromkeys((408, 480, 487), calling.UNANSWERED.detail),
}
_FINAL = {603: calling.BUSY.detail, **dict.fromkeys((410, 604), "The number does not exist.")}
_OF_THE_NUMBER = {
    **dict.fromkeys((486, 600), "finds this number busy"),
    480: "cannot reach this phone for now",
    403: "forbids this call; check the login, the sender, the credit and the countries allowed",
    404: "does not know this number; check strip and dial_prefix",
    484: "finds this number incomplete; check strip and dial_prefix",
}


def status_in(reason: str) -> int | None:
    found = re.match(r"([1-6][0-9][0-9])\b", reason)
    return int(found[1]) if found else None


def of_call(reason: str, *, has_rung: bool) -> Refused | TryAgain:
    """A phone that has rung is only redialled, or it would ring every minute until the alert expires."""
    status = status_in(reason)
    if status and (has_rung or status in _FINAL):
        cause = (_FINAL | _AFTER_RINGING).get(status, "The phone rang, but the call was not connected.")
        kind = Refused if status in _FINAL else Unanswered
        return kind(f"{cause.removesuffix('.')} (SIP {status}).")
    if status in _OF_THE_NUMBER:
        return TryAddressAgain(f"The SIP line {_OF_THE_NUMBER[status]} (SIP {status}).")
    return of_line(reason)


def of_line(reason: str) -> TryAgain:
    """`reason` is a SIP status with its words, or the system's words for an error."""
    status = status_in(reason)
    if status in (401, 403, 407):
        return TryAgain(f"{_WRONG_LOGIN} (SIP {status}).")
    if status == 488:
        return TryAgain("The SIP line does not take plain G.711 audio (SIP 488).")
    if status:
        return TryAgain(f"The SIP line answered {status}.")
    if reason.startswith("Authentication"):
        return TryAgain(f"{_WRONG_LOGIN}.")
    if reason.startswith("Connection refused"):
        return TryAgain("The SIP line cannot be reached: connection refused.")
    return TryAgain("The connection to the SIP line failed.", maybe_sent=True)
