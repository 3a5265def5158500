"""What a channel that serves a whole area is told about an alert."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from tocsin import cap
    from tocsin.channels.announcements import Announcement
    from tocsin.profiles import Profile

# Public: see docs/architecture.md.
__all__ = ["Broadcast", "Shown", "Words"]


class Words(NamedTuple):
    """An alert in one language. `mark` is such as "EXERCISE: " or "CANCELLED: ", and must come first."""

    mark: str
    headline: str
    action: str
    area: str
    time: str


@dataclass(frozen=True, kw_only=True)
class Broadcast:
    alert: "cap.Alert"
    number: int  # Rises by one with each alert that this channel is given, and is the same on every retry.
    words: Mapping[str, Words]  # By language, the hub's first. A Cancel with no info has its original's.
    ground: "BaseGeometry"
    places: frozenset[str]  # The codes of the places that it names or overlaps, and of all below the named.
    expires_at: float
    page_url: str  # Empty when the alert has no public page.
    earlier: tuple["Broadcast", ...]  # What it corrects, of those that this channel was sent; oldest first.
    profile: "Profile"
    zone: ZoneInfo
    counties: Mapping[str, str] = field(default_factory=dict)  # The names of its SAME locations, by code.
    announcements: tuple["Announcement", ...] = ()  # A test of the channel has none.


class Shown(NamedTuple):
    """One thing that a channel would put out, for an author to read."""

    label: str
    text: str
    language: str = ""
