"""Comparing the hub's clock with a time server's. Expiry and signatures depend on it."""

import ntplib

from tocsin.channels.network import why_unreachable
from tocsin.errors import Problem
from tocsin.watch import kinds

_UNSYNCHRONISED = 3


def seconds_ahead(keys: kinds.Clock) -> float:
    """As much as is certain: the time on the way could explain the rest."""
    try:
        answer = ntplib.NTPClient().request(keys.host, version=4, port=keys.port, timeout=keys.timeout)
    except ntplib.NTPException:
        raise Problem(f"The time server gave no usable answer in {keys.timeout:g} s.") from None
    except OSError as error:
        raise Problem(f"The time server cannot be reached: {why_unreachable(error)}.") from None
    if answer.leap == _UNSYNCHRONISED or not 1 <= answer.stratum <= 15:
        raise Problem("The time server says that it does not know the time, or is asked too often.")
    certain: float = max(abs(answer.offset) - max(answer.delay, 0) / 2, 0)
    return -certain if answer.offset > 0 else certain
