"""What an alert says to one village, as its answer stores it."""

from typing import TypedDict


class Told(TypedDict):
    hazard: str  # The profile's code, else the event, folded.
    event: str  # In the hub's language.
    names: list[str]  # All that a plan or a reply may call the hazard, folded.
    priority: str
    severity: str
    blocks: list[int]  # Its places among the alert's infos, one for each language.
