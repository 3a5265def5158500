"""The forms that are signals rather than texts: the pages of a cell broadcast, and the audio of EAS."""

import zlib
from dataclasses import replace

from tocsin import cap, profiles
from tocsin.cap.references import format_reference
from tocsin.channels import cell_texts
from tocsin.channels.broadcast import Words
from tocsin.errors import Problem
from tocsin.formats import geo_fence
from tocsin.formats.cell_broadcast import Serial
from tocsin.geo.budget import Budget
from tocsin.profiles import Profile
from tocsin.profiles import cell_broadcast as tables
from tocsin.profiles.ipaws import stations
from tocsin.profiles.rules.ipaws import drawings, points
from tocsin.tailoring.forms import broadcast
from tocsin.tailoring.forms.base import Order, Rendered

_FENCE = Budget(shapes=10, points=100, decimals=4)
_REAL_TONES = (
    "These are the real codes and tones. Do not play them aloud or on the air: receivers act on them."
)


def cell_pages(order: Order) -> Rendered:
    """One language's message, a page to a line."""
    profile, alert, info = profiles.load(order.profile_name), order.alert, order.block()
    if alert.scope is not cap.Scope.PUBLIC:
        raise Problem(f"The alert is {alert.scope}, and a cell broadcast reaches every phone.")
    if alert.msg_type not in (cap.MsgType.ALERT, cap.MsgType.UPDATE):
        raise Problem(f"A message of the type {alert.msg_type} makes no cell broadcast by itself.")
    alone = replace(alert, infos=(info,))
    chosen = tables.load(profile.folders).class_of(profile, alone)
    if not (chosen and chosen.identifiers):
        raise Problem(f"The profile has no message identifier for it{f' ({chosen.name})' if chosen else ''}.")
    words = {info.language: _words(profile, alert, info)}
    (text,) = cell_texts.compose(profile, alone, words, chosen.identifiers, info.web)
    serial = Serial.nth(zlib.crc32(format_reference(alert.reference).encode()))
    remarks = order.language_remarks(info.language)
    remarks.append(f"Message identifier {text.identifier} ({chosen.name}), in {text.content.encoding}.")
    remarks += ["The text is too long for a cell broadcast, so it is cut."] * text.is_cut
    remarks += ["Only the first block in this language is used."] * (len(order.blocks()) > 1)
    pages = text.content.with_headers(text.identifier, serial)
    return Rendered("\n".join(page.hex() for page in pages), [*remarks, _fence(profile, info)])


def same_wav(order: Order) -> Rendered:
    from tocsin.channels.eas.programme import Programme, knowing_eas

    header, profile = broadcast.same_header(order), knowing_eas(profiles.load(order.profile_name))
    info, codes = order.block("en"), str(header.content)
    aired = stations.activation(profile, order.alert, info, originator=codes.split("-")[1])
    recording = Programme(profile, aired, info, codes, {}).record()
    remarks = [*order.language_remarks(info.language), *header.remarks, *recording.remarks, _REAL_TONES]
    return Rendered(recording.wav, remarks)


def _words(profile: Profile, alert: cap.Alert, info: cap.Info) -> Words:
    own, marks = profile.words_for(info.language), []
    if alert.status is cap.Status.EXERCISE:
        marks.append(" / ".join(dict.fromkeys([profile.words_for("en").exercise, own.exercise])))
    elif alert.status is not cap.Status.ACTUAL:
        marks.append(alert.status.upper())
    elif test := profile.test_mark(alert, info.language):
        marks.append(test)
    if alert.msg_type is cap.MsgType.UPDATE:
        marks.append(own.update)
    end = None if cap.ResponseType.ALL_CLEAR in info.response_types else info.expires
    clock = f"{end:%Y-%m-%d %H:%M}{'' if end.utcoffset() else ' UTC'}" if end else ""
    return Words(
        mark="".join(f"{mark}: " for mark in marks),
        headline=info.headline or info.event,
        action=info.instruction or info.description,
        area=", ".join(dict.fromkeys(filter(None, (area.description for area in info.areas)))),
        time=clock and own.until.replace("{time}", clock),
    )


def _fence(profile: Profile, info: cap.Info) -> str:
    """A fence that left a part of the area out would keep the warning from the people there."""
    from tocsin.profiles.ipaws import outlines

    is_drawn = [(a.polygons or a.circles) and (profile.shape_alone or not a.geocodes) for a in info.areas]
    if not (is_drawn and all(is_drawn)):
        return "There is no geo-fence, since shapes do not give the whole area."
    drawn = drawings([info])
    try:
        outlines.ground(drawn)
        if len(drawn) > _FENCE.shapes or sum(len(points(one)) for one in drawn) > _FENCE.points:
            drawn = [*outlines.fitted(drawn, _FENCE)]
        polygons = [one.points for one in drawn if isinstance(one, cap.Polygon)]
        circles = [(one.centre, one.radius_km) for one in drawn if isinstance(one, cap.Circle)]
        return f"Geo-fence: {geo_fence.encode(polygons, circles).hex()}"
    except Problem as problem:
        return f"There is no geo-fence. {problem}"
