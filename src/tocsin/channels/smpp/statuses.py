"""What a centre's command_status means."""

from tocsin.channels.base import Refused, TryAgain

CENTRE = "The SMS centre"

OK = 0x00
UNKNOWN_COMMAND = 0x03
NOT_BOUND = 0x04
QUEUE_FULL = 0x14
THROTTLED = 0x58
OFFER_AGAIN = 0x64
NEVER_OFFER_AGAIN = 0x65

# Only a fault of the one message is final. Whatever an operator can mend must leave the warning waiting.
_FINAL = {0x01: "cannot take a text of this length", 0x0B: "bars this number, or cannot read it"}
_MENDABLE = {
    UNKNOWN_COMMAND: "does not know the request; check the bind setting",
    NOT_BOUND: "has ended the session",
    0x05: "allows this account no more sessions",
    0x08: "has a fault of its own",
    0x0A: "rejects the sender",
    0x0D: "rejects the login, or the hub's IP address",
    0x0E: "rejects the password",
    0x0F: "rejects the system_id",
    QUEUE_FULL: "has a full queue",
    0x48: "rejects the sender_ton",
    0x49: "rejects the sender_npi",
    0x53: "rejects the system_type",
    THROTTLED: "asks for a slower pace; set per_second to the account's rate",
    0x62: "rejects the validity; try the other value of the validity setting",
}


def describe(status: int) -> str:
    meaning = _FINAL.get(status) or _MENDABLE.get(status, "turned the request down")
    return f"{CENTRE} {meaning} (status 0x{status:02X})."


def failure(status: int, *, is_partly_sent: bool) -> Refused | TryAgain:
    if status in _FINAL:
        return Refused(describe(status))
    return TryAgain(describe(status), maybe_sent=is_partly_sent)
