"""The forms that IPAWS passes on to phones and to stations."""

from tocsin import cap, profiles
from tocsin.errors import Problem
from tocsin.profiles import Profile, outlets
from tocsin.profiles.ipaws import phones, stations
from tocsin.profiles.ipaws.settings import EAS, WEA
from tocsin.tailoring.forms.base import Order, Rendered

_LANGUAGE = "en"
_STAND_IN_STATION = "TOCSIN"


def wea_text(order: Order, *, parameters: list[str]) -> Rendered:
    """The first of the parameters that the author wrote, else a text built from the alert's five parts."""
    profile, alert, info = _profile(order), order.alert, order.block(_LANGUAGE)
    if why := phones.why_never(alert, info):
        raise Problem(why)
    room, remarks = phones.length(profile, parameters[0]), order.language_remarks(info.language)
    own = next(filter(None, (phones.written(profile, info, name) for name in parameters)), "")
    marked = phones.marked(profile, alert, info, own)
    if own and len(marked) <= room:
        return Rendered(marked, remarks + _obstacles(profile, alert, WEA))
    built = phones.build(profile, alert, info, room)
    why = f"The author's text has {len(marked)} characters" if own else f"It has no {parameters[0]}"
    remarks.append(f"{why}, so this was built from the rest of the alert.")
    if built.is_cut:
        remarks.append(f"Even the briefest wording exceeds {room} characters, so it is cut.")
    elif built.briefer:
        remarks.append(f"Shortened to fit: {', '.join(built.briefer)}.")
    return Rendered(built.text, remarks + _obstacles(profile, alert, WEA), breaks_rules=bool(own))


def eas_text(order: Order) -> Rendered:
    profile, info = _profile(order), order.block(_LANGUAGE)
    text, is_cut = stations.text(profile, _activation(order, profile), info, {})
    remarks = order.language_remarks(info.language)
    remarks += ["The text is too long for EAS, and is cut where *** stands."] * is_cut
    return Rendered(text, remarks + _obstacles(profile, order.alert, EAS))


def same_header(order: Order) -> Rendered:
    profile = _profile(order)
    aired = _activation(order, profile)
    header = aired.header(order.station or _STAND_IN_STATION)
    remarks = [] if order.station else [f"{_STAND_IN_STATION} stands in for the station. Give --station."]
    if left_out := aired.left_out:
        remarks.append(f"A header holds only 31 locations. Left out: {', '.join(map(str, left_out))}.")
    return Rendered(header, remarks + _obstacles(profile, order.alert, EAS))


def _activation(order: Order, profile: Profile) -> stations.Activation:
    # CAP 1.1 is older than the parameter that names the originator.
    originator = "" if order.version == "1.2" else "CIV"
    return stations.activation(profile, order.alert, order.block(_LANGUAGE), originator=originator)


def _profile(order: Order) -> Profile:
    """The one asked for if it knows these forms, else the shipped one that does."""
    known = map(profiles.load, [order.profile_name, *profiles.shipped()])
    return next(profile for profile in known if profile.ipaws)


def _obstacles(profile: Profile, alert: cap.Alert, outlet: str) -> list[str]:
    outcome = outlets.outcomes(profile, alert).get(outlet)
    reasons = " ".join(finding.message for finding in outcome.obstacles) if outcome else ""
    return [f"As it stands, the alert would not set off {outlet}. {reasons}"] if reasons else []
