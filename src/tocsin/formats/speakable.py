"""Respelling a text for a speech engine. The result is for the ear alone: never show it."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from tocsin.formats.speech_table import Readings, SpeechTable, any_of, table_for

OwnWords = Mapping[str, str | tuple[str, ...]]
_Reader = Callable[[re.Match[str], SpeechTable], list[str]]

_START = r"(?<![\w$£€₹+/])(?<![0-9][.,:])"  # Not within a word, a price or another number.
_END = r"(?![\w/]|[.,:][0-9])"
_AMOUNT = r"[0-9]{1,9}(?:[.,/][0-9]{1,6}){0,3}"
_DIALLED = r"[0-9](?:-?[0-9]){2,14}"
_FULL_STOP_WITHIN = r"(?:\.(?=,| [a-z0-9]))?"  # An abbreviation's own, where it does not end the sentence.


class Spelling(NamedTuple):
    start: int
    end: int
    kind: str  # web, date, phone, time, clock (a time with a colon), unit or word.
    written: str
    readings: tuple[str, ...]  # Several when the meaning is not certain.


def speakable(text: str, language: str, own_words: OwnWords | None = None) -> str:
    """What is ambiguous stays as it was written. `own_words` adds to the language's abbreviations."""
    pieces, done = [], 0
    for spelling in spellings(text, language, own_words):
        if len(spelling.readings) == 1:
            pieces += [text[done : spelling.start], spelling.readings[0]]
            done = spelling.end
    return "".join([*pieces, text[done:]])


def spellings(text: str, language: str, own_words: OwnWords | None = None) -> list[Spelling]:
    """Everything that is better spelt otherwise, in the text's order."""
    table = table_for(language, tuple((own_words or {}).items()))
    found, taken = [], bytearray(len(text))
    for kind, pattern, read in _rules(table):
        for match in pattern.finditer(text):
            start, end = match.span("it" if "it" in pattern.groupindex else 0)
            if any(taken[start:end]) or not (readings := tuple(dict.fromkeys(read(match, table)))):
                continue
            taken[start:end] = b"\1" * (end - start)
            if readings != (text[start:end],):
                found.append(Spelling(start, end, kind, text[start:end], readings))
    return sorted(found)


@lru_cache(maxsize=256)
def _rules(table: SpeechTable) -> list[tuple[str, re.Pattern[str], _Reader]]:
    """Where two overlap the earlier wins, so that a link's digits are no date, and a date's no phone."""
    groups = (_links_and_dates(), _phones(table), _times(table), _measures(table), _abbreviations(table))
    return [(kind, re.compile(pattern), read) for group in groups for kind, pattern, read in group]


def _links_and_dates() -> Iterator[tuple[str, str, _Reader]]:
    yield "web", r"(?i)\b(?:https?://|(?=www\.))(?P<rest>[!#-;=?-~]{0,300}[a-z0-9/])", _web
    year_first = r"(?P<year>[0-9]{4})-(?P<a>[0-9]{2})-(?P<b>[0-9]{2})"
    clock = r"T(?P<hour>[01][0-9]|2[0-3]):(?P<minute>[0-5][0-9])(?::[0-9]{2}(?:\.[0-9]{1,9})?)?"
    yield "date", rf"{_START}{year_first}{clock}(?P<zone>Z|[-+][0-9]{{2}}:[0-9]{{2}})?", _timestamp
    yield "date", rf"{_START}{year_first}(?!-){_END}", _date
    year_last = r"(?P<a>[0-9]{1,2})(?P<sign>[-/.])(?P<b>[0-9]{1,2})(?P=sign)(?P<year>(?:19|20)[0-9]{2})"
    yield "date", _START + year_last + _END, _date


def _phones(table: SpeechTable) -> Iterator[tuple[str, str, _Reader]]:
    for form in (
        r"\+[1-9](?:[ ()-]{0,2}[0-9]){7,14}",
        r"(?:1[- ])?(?:\([0-9]{3}\) ?|[0-9]{3}[-.])[0-9]{3}[-.][0-9]{4}",
        r"0[1-9][0-9]{1,3}[- ]?[0-9]{3,4}[- ]?[0-9]{4}(?<=[-0-9 ]{10})",
        r"0[1-9](?: [0-9]{2}){4}",
        r"[19]-[019]-[0-9]",
    ):
        yield "phone", rf"{_START}(?<!-){form}(?!-){_END}", _phone
    # 112 may count houses. Only its neighbours show that it is to be dialled.
    several = rf"(?P<it>{_DIALLED}(?:(?: {re.escape(table.either)} | ?/ ?){_DIALLED}){{0,3}}){_END}"
    grouped = rf"(?P<it>[0-9]{{2,5}}(?: [0-9]{{3,5}}){{1,3}}){_END}"
    for numbers in (grouped, several):
        yield "phone", rf"(?i)\b{any_of(table.before_phone)}[.:]?\s+{numbers}", _phone
    yield "phone", rf"{_START}{several}(?= {any_of(table.after_phone)})", _phone
    yield "phone", rf"{_START}{any_of(table.emergency_numbers)}(?=[.!]?\s*\Z|[.!]\s)", _phone


def _times(table: SpeechTable) -> Iterator[tuple[str, str, _Reader]]:
    if not table.on_the_hour:
        return
    start = r"(?<![\w+])(?<![0-9][.,:])(?<!UTC-)(?<!GMT-)"  # A zone's offset is no time.
    minute, hours = r"(?P<minute>[0-5][0-9])", rf"(?i: ?{any_of(table.hour_words)}(?!\w))"
    half = rf" ?(?P<half>[AaPp])(?:[Mm]\b|\. ?[Mm]\b{_FULL_STOP_WITHIN})"
    of_twelve, of_day = r"(?P<hour>1[0-2]|0?[1-9])", r"(?P<hour>[01]?[0-9]|2[0-4])"
    yield "clock", rf"{start}{of_twelve}[:.]{minute}(?::[0-5][0-9])?{half}", _time
    yield "time", rf"{start}{of_twelve}{minute}{half}", _time
    yield "time", rf"{start}(?=[0-9]{{4}}){of_day}{minute}(?P<day>{hours}|(?= (?:UTC|GMT|IST)\b))", _time
    if "h" in table.hour_words:
        yield "time", rf"{start}{of_day} ?h ?{minute}{_END}", _time
    clock = rf"{start}{of_day}:{minute}(?P<seconds>:[0-5][0-9])?"
    yield "clock", rf"{clock}(?:(?P<day>{hours}|(?= (?:UTC|GMT)\b))|{_END})", _time


def _measures(table: SpeechTable) -> Iterator[tuple[str, str, _Reader]]:
    if not table.locale:
        return
    amounts = rf"(?P<low>{_AMOUNT})(?: ?[-\u2013] ?(?P<high>{_AMOUNT}))?"
    symbol = rf"(?P<gap>[ \xa0\u202f]?)(?P<symbol>{any_of(table.units)})(?![\w/'\u2019])"
    yield "unit", _START + amounts + symbol + _FULL_STOP_WITHIN, _measure
    if "ft" in table.units:
        yield "unit", r"""(?<![\w°])(?<!° )([1-7])['\u2019] ?(1[01]|[0-9])["\u201d]""", _height


def _abbreviations(table: SpeechTable) -> Iterator[tuple[str, str, _Reader]]:
    def reader(words: Readings, after: str = "") -> _Reader:
        def read(match: re.Match[str], _: SpeechTable) -> list[str]:
            readings = words[match["word"]]
            return [one + after for one in ([readings] if isinstance(readings, str) else readings)]

        return read

    alone, ends = r"(?<![\w'\u2019&@-])(?<!\w\.)", rf"(?![\w'\u2019&@]|\.\w){_FULL_STOP_WITHIN}"
    yield "word", rf"{_START}(?P<degrees>{_AMOUNT}°) ?(?P<word>{any_of(table.after_degrees)})\b", _coordinate
    before, beside = table.before_number, table.beside_number
    yield "word", rf"{alone}(?P<word>{any_of(before)})(?=[0-9])", reader(before, " ")
    yield "word", rf"{alone}(?P<word>{any_of(beside)})\.?(?= [0-9])", reader(beside)
    yield "word", rf"(?<=[0-9] )(?P<word>{any_of(beside)}){ends}", reader(beside)
    yield "word", rf"{alone}(?P<word>{any_of(table.words)})(?!-\w){ends}", reader(table.words)


def _web(match: re.Match[str], table: SpeechTable) -> list[str]:
    if not table.signs:
        return [match[0]]
    parts = re.findall(r"[a-z]+|.", match["rest"].lower().rstrip("/"))
    # Engines make words of the likes of "us" and "co".
    said = (table.signs.get(part) or (" ".join(part.upper()) if len(part) < 3 else part) for part in parts)
    return [" ".join(said)]


def _date(match: re.Match[str], table: SpeechTable) -> list[str]:
    year, a, b = int(match["year"]), int(match["a"]), int(match["b"])
    orders = [(b, a), (a, b)] if "sign" in match.re.groupindex else [(a, b)]
    readings = []
    for month, day in orders if table.locale else ():
        with suppress(ValueError):
            readings.append(table.date(date(year, month, day)))
    return readings or [match[0]]


def _timestamp(match: re.Match[str], table: SpeechTable) -> list[str]:
    [day] = _date(match, table)
    if day == match[0]:
        return [day]
    hour, minute = int(match["hour"]), int(match["minute"])
    time = table.time(hour, minute) if table.on_the_hour else f"{hour}:{minute:02}"
    zone = "UTC" if match["zone"] in ("Z", "+00:00", "-00:00") else match["zone"] and f"UTC{match['zone']}"
    return [f"{day}, {time} {zone}" if zone else f"{day}, {time}"]


def _phone(match: re.Match[str], table: SpeechTable) -> list[str]:
    def digit_by_digit(number: re.Match[str]) -> str:
        groups = re.findall("[0-9]+", number[0])
        return (", " if max(map(len, groups)) > 1 else " ").join(" ".join(group) for group in groups)

    written = match.groupdict().get("it") or match[0]
    said = re.sub(r"\(?[0-9](?:[ ().-]{0,2}[0-9])*", digit_by_digit, written)
    return [re.sub(" ?/ ?", f" {table.either} ", said).replace("+", f"{table.signs.get('+', '+')} ")]


def _time(match: re.Match[str], table: SpeechTable) -> list[str]:
    parts = match.groupdict()
    hour, minute = int(parts["hour"]), int(parts["minute"])
    if half := parts.get("half"):
        return [table.time(hour % 12 + 12 * (half in "Pp"), minute)]
    if table.twelve_hours and len(parts["hour"]) == 1 and parts.get("day"):
        return [match[0]]  # "2:30 hours" is a duration.
    is_of_day = parts.get("day") is not None or parts.get("seconds") or parts["hour"].startswith("0")
    if table.twelve_hours and hour <= 12 and not is_of_day:
        return [table.time(hour % 12, minute), table.time(hour % 12 + 12, minute)]
    return [table.time(hour, minute)]


def _measure(match: re.Match[str], table: SpeechTable) -> list[str]:
    amount = f"{match['low']} {table.to or '-'} {match['high']}" if match["high"] else match["low"]
    readings = [table.measure(amount, table.units[match["symbol"]])]
    if not match["gap"] and (other := table.also_when_joined.get(match["symbol"])):
        readings.append(f"{amount} {other}")
    return readings


def _coordinate(match: re.Match[str], table: SpeechTable) -> list[str]:
    return [f"{match['degrees']} {table.after_degrees[match['word']]}"]


def _height(match: re.Match[str], table: SpeechTable) -> list[str]:
    return [f"{table.measure(match[1], 'length-foot')} {table.measure(match[2], 'length-inch')}"]
