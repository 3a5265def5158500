"""What a mail server's "no" means. Only its codes are passed on, since its words often name the recipient."""

import re

from aiosmtplib import SMTPDataError, SMTPRecipientRefused, SMTPResponseException, SMTPSenderRefused

from tocsin.channels.base import Refused, TryAddressAgain, TryAgain

_ENHANCED_CODE = re.compile(r"[245]\.\d{1,3}\.\d{1,3}\b")

# A server says "never" to these too, but they are about the hub's standing with it, which can be mended:
# a bad sender (5.1.7, 5.1.8), the server's own set-up (5.3.5), a quota (5.4.5), and policy (5.7).
_MENDABLE_ENHANCED_CODES = ("5.1.7", "5.1.8", "5.3.5", "5.4.5", "5.7.")
_MENDABLE_CODES = frozenset({500, 502, 503, 521, 530, 534, 535, 538})
# Not every server gives an enhanced code.
_MENDABLE_WORDS = re.compile(r"\b(relay|authenticat|sender\b)", re.IGNORECASE)
_ADDRESS = re.compile(r"\S*@\S*")
_UNKNOWN_MAILBOX = "5.1.1"

_WHAT_WAS_OFFERED: dict[type, str] = {
    SMTPSenderRefused: "the sender",
    SMTPRecipientRefused: "the recipient",
    SMTPDataError: "the mail",
}


def is_about_the_connection(error: Exception) -> bool:
    """True for a hang-up, and for the replies with which servers say "enough mails on this connection"."""
    if not isinstance(error, SMTPResponseException):
        return True
    return error.code == 421 or (isinstance(error, SMTPSenderRefused) and error.code < 500)


def failure(reply: SMTPResponseException) -> Refused | TryAgain:
    enhanced = found[0] if (found := _ENHANCED_CODE.match(reply.message)) else ""
    codes = f"{reply.code} {enhanced}".strip()
    offered = _WHAT_WAS_OFFERED.get(type(reply), "the connection")
    if reply.code < 500:
        later = TryAddressAgain if isinstance(reply, SMTPRecipientRefused) and reply.code != 421 else TryAgain
        return later(f"The mail server put off {offered} ({codes}).")
    if isinstance(reply, SMTPRecipientRefused | SMTPDataError) and not _is_mendable(reply, enhanced):
        return Refused(f"The mail server refused {offered} ({codes}).")
    return TryAgain(f"The mail server refused {offered} ({codes}). Check that it relays for this hub.")


def _is_mendable(reply: SMTPResponseException, enhanced: str) -> bool:
    return enhanced != _UNKNOWN_MAILBOX and (
        reply.code in _MENDABLE_CODES
        or enhanced.startswith(_MENDABLE_ENHANCED_CODES)
        or bool(_MENDABLE_WORDS.search(_ADDRESS.sub("", reply.message)))
    )
