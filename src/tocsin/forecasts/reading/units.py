"""The units that forecasts come in. One is converted only when the file or the officer names it."""

from typing import NamedTuple


class Unit(NamedTuple):
    measures: str
    size: float
    spellings: tuple[str, ...] = ()
    zero: float = 0


_UNITS = {
    "m": Unit("length", 1, ("metre", "metres", "meter", "meters")),
    "cm": Unit("length", 0.01),
    "mm": Unit("length", 0.001),
    "ft": Unit("length", 0.3048, ("foot", "feet")),
    "in": Unit("length", 0.0254, ("inch", "inches")),
    "km/h": Unit("speed", 1, ("kmh", "kph", "kmph")),
    "m/s": Unit("speed", 3.6, ("mps",)),
    "kn": Unit("speed", 1.852, ("kt", "kts", "knots")),
    "mph": Unit("speed", 1.609344),
    "°C": Unit("temperature", 1, ("c", "degc", "celsius")),
    "°F": Unit("temperature", 5 / 9, ("f", "degf", "fahrenheit"), zero=32),
}


def alike(unit: str) -> list[str]:
    """The unit itself, then those that can be converted to it."""
    known = _UNITS.get(unit)
    return [unit, *(u for u, it in _UNITS.items() if known and u != unit and it.measures == known.measures)]


def spellings(unit: str) -> tuple[str, ...]:
    return (unit, *(_UNITS[unit].spellings if unit in _UNITS else ()))


def named(text: str, like: str) -> str | None:
    """The unit that the text spells, if it can be converted to `like`."""
    return next((unit for unit in alike(like) if text.casefold() in map(str.casefold, spellings(unit))), None)


def convert(number: float, unit: str, to: str) -> float:
    if unit == to:
        return number
    return (number - _UNITS[unit].zero) * _UNITS[unit].size / _UNITS[to].size + _UNITS[to].zero
