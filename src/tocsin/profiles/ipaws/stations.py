"""What a radio or television station's equipment makes of an alert."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from tocsin import cap
from tocsin.errors import Problem
from tocsin.formats import eas, fitting, same
from tocsin.formats.same import Location
from tocsin.profiles.elements import in_block
from tocsin.profiles.ipaws import settings
from tocsin.profiles.ipaws.settings import SAME, Ipaws

if TYPE_CHECKING:
    from tocsin.profiles import Profile


@dataclass(frozen=True)
class Activation:
    originator: str
    event_code: str
    event: str
    locations: list[Location]
    sent: datetime
    expires: datetime

    @property
    def left_out(self) -> list[Location]:
        return self.locations[same.MOST_LOCATIONS :]

    def header(self, station: str) -> str:
        times = {"sent": self.sent, "expires": self.expires}
        return same.header(self.originator, self.event_code, self.locations, station=station, **times)


def activation(profile: "Profile", alert: cap.Alert, info: cap.Info, *, originator: str = "") -> Activation:
    """Raises Problem when nothing would air. `originator` stands in for a missing EAS-ORG."""
    table = settings.of(profile)
    if (alert.status, alert.scope) != (cap.Status.ACTUAL, cap.Scope.PUBLIC):
        raise Problem(
            f"EAS carries only Actual, Public alerts. This one is {alert.status} and {alert.scope}."
        )
    if alert.msg_type not in (cap.MsgType.ALERT, cap.MsgType.UPDATE):
        raise Problem(f"EAS does not air a message of the type {alert.msg_type}.")
    originator = _first(profile, info, "parameter:EAS-ORG").upper() or originator
    if originator not in table.originators:
        raise Problem(f"EAS needs the parameter EAS-ORG, with one of: {', '.join(table.originators)}.")
    code = _first(profile, info, f"eventCode:{SAME}").upper()
    if not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise Problem("EAS needs an eventCode named SAME, of three letters, such as CEM.")
    if info.expires is None:
        raise Problem("EAS needs to know when the alert expires.")
    same.valid_period(info.expires - alert.sent)
    event = event_name(profile, info, code) or info.event
    return Activation(originator, code, event, locations(profile, info), alert.sent, info.expires)


def event_name(profile: "Profile", info: cap.Info, code: str) -> str:
    """That of the code, whatever the block itself says. Empty for a code that the profile lacks."""
    typed = profile.message_type_of(replace(info, event="", event_codes=(cap.NamedValue(SAME, code),)))
    return typed[1].texts["en"].event if typed else ""


def locations(profile: "Profile", info: cap.Info) -> list[Location]:
    schemes = {SAME, *(alias.upper() for alias, scheme in profile.scheme_aliases.items() if scheme == SAME)}
    codes = [code.value for area in info.areas for code in area.geocodes if code.name.upper() in schemes]
    if wrong := [code for code in codes if code.strip() and not Location.read(code)]:
        raise Problem(f'"{wrong[0]}" is no SAME location. Give six digits, such as 027001.')
    if not (found := list(dict.fromkeys(filter(None, map(Location.read, codes))))):
        raise Problem("EAS needs a geocode named SAME, even beside a polygon.")
    return found


def text(profile: "Profile", aired: Activation, info: cap.Info, names: Mapping[str, str]) -> tuple[str, bool]:
    """The text, and whether it was cut. `names` are the imported places', by code."""
    table = settings.of(profile)
    places = [_place(one, table, names) for one in aired.locations[: same.MOST_LOCATIONS]]
    end = aired.sent + same.valid_period(aired.expires - aired.sent)
    first = eas.opening(table.originators[aired.originator], aired.event, places, aired.sent, end)
    if own := _first(profile, info, "parameter:EASText"):
        return eas.text(first, "", own, "", length=table.eas_characters)
    return eas.text(first, info.sender_name, info.description, info.instruction, length=table.eas_characters)


def _place(location: Location, table: Ipaws, names: Mapping[str, str]) -> str:
    state_code = f"0{location.state}000"
    name = state = table.places.get(state_code) or names.get(state_code) or f"area {location.state}"
    if location.is_county:
        code = str(location.whole)
        name = f"{table.places.get(code) or names.get(code) or f'county {location.county}'}, {state}"
    if location.part:
        return f"{same.PARTS[location.part]} {name}"
    return name if location.is_county else f"all of {name}"


def _first(profile: "Profile", info: cap.Info, element: str) -> str:
    return fitting.one_line(next(iter(in_block(profile, info, element)), ""))
