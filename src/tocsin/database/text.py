"""Text that both databases can hold."""


def storable(text: str) -> str:
    """PostgreSQL has no null character, so it becomes the replacement character."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")
