"""What Kannel's answer to sendsms means. It is never quoted: an error page may repeat the request."""

from tocsin.channels.base import Refused, TryAddressAgain, TryAgain
from tocsin.channels.http import may_have_acted

# Only a fault of the one message is final. Whatever an operator can mend must leave the warning waiting.
_KNOWN_ANSWERS: list[tuple[bytes, type[Refused | TryAgain], str]] = [
    (b"denied by white", Refused, "bars this number, or cannot read it"),
    (b"Charset or body misformed", Refused, "cannot encode this text"),
    (b"Authorization failed", TryAgain, "rejects the username or password, or the hub's IP address"),
    (
        b"Not routable",
        TryAddressAgain,
        "has no route to this number; check its SMS centres and the smsc setting",
    ),
    (b"Temporal failure", TryAgain, "has a passing fault, such as a full queue"),
    (b"Unknown request", TryAgain, "does not know the url; it usually ends in /cgi-bin/sendsms"),
]


def is_acceptance(status: int, answer: bytes) -> bool:
    """Any web page answers 200, so that counts only with Kannel's own words."""
    return status == 202 or (status == 200 and answer.startswith((b"0:", b"3:", b"Sent.")))


def failure(status: int, answer: bytes) -> Refused | TryAgain:
    for words, kind, meaning in _KNOWN_ANSWERS:
        if words in answer:
            return kind(f"The SMS gateway {meaning} (HTTP {status}).")
    if status < 300:
        return TryAgain(f"The SMS gateway answered {status}, but not as Kannel does.", maybe_sent=True)
    return TryAgain(f"The SMS gateway answered {status}.", maybe_sent=may_have_acted(status))
