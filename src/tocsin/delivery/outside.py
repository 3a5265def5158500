"""Making what a gateway, a phone or a device says fit to be stored."""

LONGEST_NAME = 200
LONGEST_TEXT = 2000


def name(given: str) -> str:
    return _storable(given[:LONGEST_NAME])


def text(given: str) -> str:
    return _storable(given[:LONGEST_TEXT])


def _storable(given: str) -> str:
    """PostgreSQL refuses a null character, and both databases refuse half a surrogate pair."""
    if given.isascii() and given.isprintable():
        return given
    return given.replace("\0", "").encode(errors="replace").decode()
