"""Email addresses, in the form in which they are safe in a command or a header."""

import re

from yarl import URL

_LOCAL_PART = re.compile(r"""[^\s"(),:;<>@\[\\\]]{1,64}""")
_DOMAIN = re.compile(r"[^\s!-,/:-@\[-`{-~]{1,253}")  # No ASCII punctuation but hyphens and dots.


def mailbox(address: str) -> str:
    """The address with its domain in ASCII. Raises ValueError for anything but one bare address."""
    local_part, _, domain = address.partition("@")
    if not (local_part.isprintable() and _LOCAL_PART.fullmatch(local_part) and _DOMAIN.fullmatch(domain)):
        raise ValueError("not an email address")
    if domain.isascii() and domain.isprintable():
        return address
    # The standard library knows only IDNA 2003, which turns some domains into somebody else's.
    return f"{local_part}@{URL.build(host=domain).raw_host}"
