"""What sort of message a block is: its hazard, its message type, and whether it ends a warning."""

from dataclasses import dataclass

from tocsin import cap
from tocsin.alerts import targeting
from tocsin.directory.models import fold
from tocsin.profiles import Profile
from tocsin.profiles.hazards import Hazard, MessageType

ANY_EVENT, BY_HAZARD, BY_TYPE = 1, 2, 3


@dataclass(frozen=True, eq=False)
class Kind:
    subject: str  # The same for all the blocks of one hazard.
    hazard: Hazard | None
    message_type: MessageType | None
    stands_down: bool
    names: frozenset[str]  # All that a filter may know it by; folded.
    fits: dict[str, int]  # The events of the templates that may word it, each with how specific it is.


class Kinds:
    """Those of one alert's blocks. Hundreds of blocks are mostly of two or three kinds."""

    def __init__(self, message: cap.Alert, profile: Profile) -> None:
        self._message = message
        self._profile = profile
        self._known: dict[object, Kind] = {}
        self._of_bulletin: dict[int, Kind] = {}

    def of(self, bulletin: targeting.Bulletin) -> Kind:
        if id(bulletin) not in self._of_bulletin:
            self._of_bulletin[id(bulletin)] = self._find(bulletin)
        return self._of_bulletin[id(bulletin)]

    def _find(self, bulletin: targeting.Bulletin) -> Kind:
        ends = any(stands_down(self._message, info) for info in bulletin.infos)
        key = ends, *((info.event, info.event_codes) for info in bulletin.infos)
        if key not in self._known:
            typed = next(filter(None, map(self._profile.message_type_of, bulletin.infos)), None)
            named = next(filter(None, map(self._profile.hazard_of, bulletin.infos)), None)
            hazard, message_type = typed or (named, None)
            self._known[key] = kind(hazard, message_type, bulletin.events, ends=ends)
        return self._known[key]


def kind(
    hazard: Hazard | None, message_type: MessageType | None, events: set[str], *, ends: bool = False
) -> Kind:
    """`events` are the block's own, folded."""
    general, own = names_of_hazard(hazard), names_of_type(message_type)
    is_all_clear = bool(message_type and cap.ResponseType.ALL_CLEAR in message_type.response_types[:1])
    if ends or is_all_clear:
        # Any other template words a warning, and would say the opposite of the truth.
        fits = dict.fromkeys(own if is_all_clear else (), BY_TYPE)
    else:
        fits = {"": ANY_EVENT} | dict.fromkeys(events | own, BY_TYPE) | dict.fromkeys(general, BY_HAZARD)
    subject = hazard.code if hazard else "|".join(sorted(events))
    return Kind(subject, hazard, message_type, ends or is_all_clear, frozenset(events | general | own), fits)


def names_of_hazard(hazard: Hazard | None) -> set[str]:
    return set(map(fold, (hazard.code, hazard.name, *hazard.names.values()))) if hazard else set()


def names_of_type(message_type: MessageType | None) -> set[str]:
    if message_type is None:
        return set()
    return set(map(fold, (message_type.code, *(text.event for text in message_type.texts.values()))))


def stands_down(message: cap.Alert, info: cap.Info) -> bool:
    """Whether a block ends a warning. Not every sender marks that with AllClear."""
    if cap.ResponseType.ALL_CLEAR in info.response_types:
        return True
    is_over = info.urgency is cap.Urgency.PAST or cap.ResponseType.NONE in info.response_types
    return is_over and message.msg_type is cap.MsgType.UPDATE
