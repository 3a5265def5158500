"""The text that the Emergency Alert System shows and speaks, by the ECIG implementation guide."""

from collections.abc import Sequence
from datetime import datetime

from tocsin.formats import fitting

CUT = "***"


def opening(originator: str, event: str, places: Sequence[str], start: datetime, end: datetime) -> str:
    """The sentence that says what the header's codes do."""
    article = "an" if event[:1].upper() in "AEIOU" else "a"
    last_day = "" if end.date() == start.date() else f" on {_day(end)}"
    return (
        f"{originator} has issued {article} {event} for the following counties or areas: "
        f"{'; '.join(places)}; at {clock(start)} on {_day(start)}, effective until {clock(end)}{last_day}."
    )


def text(first: str, sender: str, description: str, instruction: str, *, length: int) -> tuple[str, bool]:
    """The whole text, and whether any was cut. Marks and joining spaces count towards the length."""
    sender = fitting.one_line(sender)
    lead = _cut(fitting.sentences([first, sender and f"Message from {sender}"]), length)
    description, instruction = fitting.one_line(description), fitting.one_line(instruction)
    room = max(length - len(lead) - bool(description) - bool(instruction), 0)
    # Each gets half, and what one leaves unused passes to the other.
    described = _cut(description, max(room // 2, room - len(instruction)))
    instructed = _cut(instruction, room - len(described))
    is_cut = (described, instructed) != (description, instruction) or lead.endswith(CUT)
    return " ".join(filter(None, (lead, described, instructed))), is_cut


def clock(moment: datetime) -> str:
    """Such as 4:30 PM, whatever the machine's locale."""
    return f"{moment.hour % 12 or 12}:{moment.minute:02} {'AM' if moment.hour < 12 else 'PM'}"


def _day(moment: datetime) -> str:
    return f"{moment:%B} {moment.day}, {moment.year}"


def _cut(words: str, length: int) -> str:
    return words if len(words) <= length else fitting.shorten(words, max(length - len(CUT), 0), mark=CUT)
