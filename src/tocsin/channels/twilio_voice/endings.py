"""What Twilio's report of a finished call means."""

from collections.abc import Mapping

from tocsin.channels import calling
from tocsin.channels.base import Receipt
from tocsin.channels.twilio import codes

VOICEMAIL = Receipt(delivered=True, detail="Left on voicemail.")
FAX = Receipt(delivered=False, detail="A fax machine answered.")
_NOT_CONNECTED = {"busy": calling.BUSY, "no-answer": calling.UNANSWERED}


def read(report: Mapping[str, str], message_seconds: str) -> Receipt | None:
    """Never an acknowledgement: only a key is one."""
    status, answerer = report.get("CallStatus", ""), report.get("AnsweredBy", "")
    if status in ("failed", "canceled"):
        cause = codes.of_report(report.get("ErrorCode", ""))
        return Receipt(delivered=False, detail=f"Twilio could not connect the call{cause}.")
    if status != "completed":
        return _NOT_CONNECTED.get(status)
    if answerer == "fax":
        return FAX
    lasted = report.get("CallDuration", "")
    if lasted.isdecimal() and message_seconds.isdecimal() and float(lasted) < float(message_seconds):
        return calling.CUT_SHORT
    return VOICEMAIL if answerer.startswith("machine") else calling.NO_KEY
