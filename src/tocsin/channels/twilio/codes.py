"""What Twilio's error codes mean."""

from tocsin.channels.base import Refused, TryAddressAgain, TryAgain

# Only a fault of the one message is final. Whatever an operator can mend must leave the warning waiting.
_OF_REQUESTS: dict[int, tuple[type[Refused | TryAgain], str]] = {
    13224: (Refused, "the number cannot be called"),
    20003: (TryAgain, "the account_sid or auth_token is wrong, or the account is not active"),
    20404: (TryAgain, "the url or account_sid is wrong"),
    20429: (TryAgain, "too many requests at once"),
    21210: (TryAgain, "the sender is not a number of this account"),
    21211: (Refused, "the number is not valid"),
    21212: (TryAgain, "the sender is not valid"),
    21214: (Refused, "the number cannot be reached"),
    21215: (TryAddressAgain, "the account's geographic permissions bar calls to this number"),
    21216: (Refused, "calls to this number are blocked"),
    21217: (Refused, "the number is not valid"),
    21219: (TryAddressAgain, "a trial account reaches only verified numbers"),
    21408: (TryAddressAgain, "the account's geographic permissions bar texts to this number"),
    21606: (TryAgain, "the sender is not a number of this account that can send texts"),
    21608: (TryAddressAgain, "a trial account reaches only verified numbers"),
    21610: (Refused, "the recipient has opted out"),
    21611: (TryAgain, "the sender's queue is full"),
    21612: (TryAddressAgain, "this sender has no route to the number"),
    21614: (Refused, "the number cannot take texts"),
    21617: (Refused, "the text is too long"),
}
_OF_REPORTS = {
    "21610": "the recipient has opted out",
    "30001": "its queue overflowed",
    "30003": "the phone is off or out of reach",
    "30005": "the number is unknown",
    "30006": "the number cannot take texts",
    "30007": "the text was filtered as spam",
    "30036": "its validity ran out",
}


def of_request(code: object) -> tuple[type[Refused | TryAgain], str]:
    """The kind of failure, and how a sentence about it ends."""
    if not isinstance(code, int) or not 0 < code < 100_000:
        return TryAgain, ""
    kind, meaning = _OF_REQUESTS.get(code, (TryAgain, ""))
    return kind, _ending(str(code), meaning)


def of_report(code: str) -> str:
    """How a sentence about a failed message or call ends."""
    return _ending(code, _OF_REPORTS.get(code, "")) if code.isdecimal() and len(code) <= 5 else ""


def _ending(code: str, meaning: str) -> str:
    return f": {meaning} (error {code})" if meaning else f" (error {code})"
