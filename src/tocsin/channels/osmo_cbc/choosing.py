"""Whether an alert may go to a whole network, and under which class."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.channels.broadcast import Broadcast
from tocsin.geo.relations import strays
from tocsin.profiles import cell_broadcast as tables
from tocsin.profiles.cell_broadcast import MessageClass


class Network(NamedTuple):
    ground: BaseGeometry
    margin_km: float

    def why_too_wide(self, broadcast: Broadcast) -> str:
        if broadcast.ground.is_empty or strays(self.ground, broadcast.ground, self.margin_km):
            return "osmo-cbc can only reach its whole network, and the alert does not cover all of it."
        if len({_drawn(info) for info in broadcast.alert.infos}) > 1:
            return (
                "The alert's blocks are for different areas, and osmo-cbc can only reach its whole network."
            )
        return ""


def own_class(broadcast: Broadcast) -> MessageClass | None:
    return tables.load(broadcast.profile.folders).class_of(broadcast.profile, broadcast.alert)


def classes(broadcast: Broadcast, network: Network) -> list[MessageClass | None]:
    """That of each alert that it corrects, and last its own.

    Owners turn the milder classes off, so a correction keeps the class by which the warning reached them.
    It takes a new one only if it is an alarm for the whole network in its own right.
    """
    found: list[MessageClass | None] = []
    for one in (*broadcast.earlier, broadcast):
        own, before = own_class(one), next((c for c in reversed(found) if c and c.identifiers), None)
        is_barred = own is not None and not own.identifiers
        is_real = one.alert.status is cap.Status.ACTUAL and one.profile.is_for_the_public(one.alert)
        is_alarm = own is not None and own.alarm and one.alert.msg_type is not cap.MsgType.CANCEL
        is_alarm = is_alarm and not (before and network.why_too_wide(one))
        found.append(before if before and is_real and not (is_barred or is_alarm) else own)
    return found


def is_ending(broadcast: Broadcast) -> bool:
    """Whether it is a Cancel or an all-clear."""
    alert, said = broadcast.alert, broadcast.announcements
    is_all_clear = bool(said) and broadcast.profile.is_real(alert) and not any(one.warns for one in said)
    return is_all_clear or alert.msg_type is cap.MsgType.CANCEL


def for_ending(broadcast: Broadcast, wanted: MessageClass, held: Collection[int]) -> MessageClass | None:
    """Where another warning holds its class, that of last resort. There an alarm's end outranks advice."""
    if not any(identifier in held for identifier in wanted.identifiers):
        return wanted
    return _last_resort(broadcast) if wanted.alarm else None


def corrected(broadcast: Broadcast, network: Network) -> set[int]:
    """Every identifier under which what it corrects may be on the air."""
    aside = [_last_resort(one) for one in broadcast.earlier if is_ending(one)]
    return {n for one in (*classes(broadcast, network)[:-1], *aside) if one for n in one.identifiers}


def why_not(broadcast: Broadcast, network: Network) -> str:
    """For an alert that corrects nothing that this network carried."""
    alert, chosen = broadcast.alert, own_class(broadcast)
    if alert.scope is not cap.Scope.PUBLIC:
        return f"The alert is {alert.scope}, and a cell broadcast reaches every phone."
    if alert.msg_type not in (cap.MsgType.ALERT, cap.MsgType.UPDATE):
        return "The network carried nothing that this message corrects."
    if not (chosen and chosen.identifiers):
        return f"The profile has no message identifier for it{f' ({chosen.name})' if chosen else ''}."
    return "" if alert.status is cap.Status.TEST else network.why_too_wide(broadcast)


def _last_resort(broadcast: Broadcast) -> MessageClass | None:
    last = own_class(replace(broadcast, alert=replace(broadcast.alert, infos=())))
    return last if last and last.identifiers and not last.alarm else None


def _drawn(info: cap.Info) -> frozenset[object]:
    return frozenset(one for area in info.areas for one in (*area.polygons, *area.circles, *area.geocodes))
