"""The texts of a Wireless Emergency Alert."""

import re
from datetime import datetime
from typing import TYPE_CHECKING

from babel.dates import format_date

from tocsin import cap
from tocsin.errors import Problem
from tocsin.formats import eas, fitting, wea
from tocsin.profiles.elements import in_block
from tocsin.profiles.ipaws import settings
from tocsin.profiles.ipaws.settings import Ipaws, WeaWords

if TYPE_CHECKING:
    from tocsin.profiles import Profile

# Not after an initial or a short form, as in "St. Paul" or "U.S. Highway 10".
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b[A-Z]\.)(?<!\b[A-Z][a-z]\.)(?<!\b[A-Z][a-z]{2}\.) (?=[A-Z¡¿])")
_ASIDE = re.compile(r" \([^()]*\)$")
_FOR_WEATHER_RADIO = re.compile(r"\d+,([^,]+),([^,]*)")
_MOST_SENTENCES = 8
_DAYS_KNOWN_BY_NAME = 6


def length(profile: "Profile", parameter: str) -> int:
    if not ((field := profile.field(parameter)) and field.longest):
        raise Problem(f"This profile has no field {parameter} that says how long it may be.")
    return field.longest


def written(profile: "Profile", info: cap.Info, parameter: str) -> str:
    """The author's own text. Of a parameter that is repeated, the first counts."""
    return fitting.one_line(next(iter(in_block(profile, info, f"parameter:{parameter}")), ""))


def why_never(alert: cap.Alert, info: cap.Info) -> str:
    """Why no text may be made for phones at all. One built from a Cancel would repeat the warning."""
    if alert.scope is not cap.Scope.PUBLIC:
        return f"The alert is {alert.scope}, and WEA reaches every phone."
    if alert.msg_type not in (cap.MsgType.ALERT, cap.MsgType.UPDATE):
        return f"WEA does not show a message of the type {alert.msg_type}."
    return "WEA does not carry an all-clear." if cap.ResponseType.ALL_CLEAR in info.response_types else ""


def marked(profile: "Profile", alert: cap.Alert, info: cap.Info, text: str) -> str:
    start = _mark(profile, alert, info)
    return text if text.startswith(start) else start + text


def _mark(profile: "Profile", alert: cap.Alert, info: cap.Info) -> str:
    """What begins the text of an alert that is not real."""
    if alert.status is cap.Status.EXERCISE:
        return f"{profile.words_for(info.language).exercise}: "
    return "" if alert.status is cap.Status.ACTUAL else f"{alert.status.upper()}: "


def build(profile: "Profile", alert: cap.Alert, info: cap.Info, characters: int) -> wea.Built:
    """From source, guidance, hazard, location and time, each as fully as the room allows."""
    table = settings.of(profile)
    words = table.words_for(info.language)
    source = _readable(info.sender_name) or alert.sender
    test = profile.test_mark(alert, info.language)
    pattern = (f"{test}: " if test else _mark(profile, alert, info)) + words.pattern
    places = ", ".join(dict.fromkeys(filter(None, (area.description for area in info.areas))))
    parts = {
        "hazard": [info.event.rstrip(".")],
        "source": [source, _shorter(source, words)],
        "time": _time(alert, info, table),
        "location": [words.location.replace("{area}", places), words.here] if places else [words.here],
    }
    # The author's first sentence is worth more than a place's name, though the later ones are not.
    own = _instructions(info)
    if own and info.web:
        linked = wea.build(pattern, parts | {"guidance": own[:1]}, characters - len(info.web) - len(". "))
        if not linked.briefer and wea.plain(info.web) == info.web:
            return linked._replace(text=f"{linked.text}. {info.web}")
    if own and not (built := wea.build(pattern, parts | {"guidance": own}, characters)).is_cut:
        return built
    stock = [words.guidance[one] for one in info.response_types if one in words.guidance][:1]
    guidance = stock or own or [words.guidance.get(cap.ResponseType.MONITOR, "")]
    built = wea.build(pattern, parts | {"guidance": guidance}, characters)
    return built._replace(briefer=list(dict.fromkeys([*built.briefer, "guidance"]))) if own else built


def _readable(sender_name: str) -> str:
    """Weather radio wants "COG id,COG name,agency". The number means nothing on a phone."""
    found = _FOR_WEATHER_RADIO.fullmatch(sender_name)
    return fitting.one_line(" ".join(found.groups())) if found else sender_name


def _instructions(info: cap.Info) -> list[str]:
    """The whole instruction, then ever fewer of its first sentences."""
    sentences = _SENTENCE_END.split(fitting.one_line(info.instruction))
    counts = [len(sentences), *range(min(len(sentences) - 1, _MOST_SENTENCES), 0, -1)]
    return list(filter(None, (" ".join(sentences[:count]) for count in counts)))


def _shorter(source: str, words: WeaWords) -> str:
    source = _ASIDE.sub("", wea.plain(source))
    for long, short in words.shorter.items():
        source = short.join(re.split(rf"\b{re.escape(long)}\b", source))
    return source


def _time(alert: cap.Alert, info: cap.Info, table: Ipaws) -> list[str]:
    if info.expires is None or not 1 < info.expires.year < 9999:
        return [""]
    end, until = info.expires, table.words_for(info.language).until
    days = (end.date() - alert.sent.astimezone(end.tzinfo).date()).days
    pattern = "EEE" if days <= _DAYS_KNOWN_BY_NAME else "MMM d"
    day = (
        format_date(end, pattern, locale=table.language_for(info.language).partition("-")[0]) if days else ""
    )
    clock, zone = eas.clock(end), _zone_name(end, table)
    tight = clock.replace(":00", "").replace(" ", "")
    return [until.replace("{time}", f"{day} {time} {zone}".strip()) for time in (clock, tight)]


def _zone_name(moment: datetime, table: Ipaws) -> str:
    """CAP gives only an offset. Any zone that has it at that moment shows the same clock."""
    known = (moment.astimezone(zone) for zone in table.zones)
    same = next((local for local in known if local.utcoffset() == moment.utcoffset()), moment)
    return same.tzname() or ""
