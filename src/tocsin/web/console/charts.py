"""Charts drawn as SVG on the server. Put one in a page that extends `console/charts/page.html`.

Positions across are percentages, so a chart fits any width while its text keeps its size. Each comes with
its figures as a table, for those who cannot see it.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

Show = Callable[[float], str]

_HEIGHT = 170
_MOST_STEPS = 4
_LABELS_ON_A_DESK, _LABELS_ON_A_PHONE = 8, 4
_TONES = ("info", "good", "warn", "drill", "bad", "plain")


class Series(NamedTuple):
    name: object
    values: Sequence[float | None]  # One for each label. None is a gap.
    tone: str = ""  # info, good, warn, bad, drill or plain. By default, the next in turn.


class Mark(NamedTuple):
    """A level to compare with, such as a pass mark."""

    name: object
    value: float


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"


def columns(
    title: object, labels: Sequence[object], series: Sequence[Series], show: Show = number
) -> SafeString:
    """Counts side by side, with the series stacked."""
    chart = _Chart(title, labels, series, show)
    ticks = _ticks(max(chart.totals, default=0), least_step=1)
    slot, boxes = 100 / max(len(labels), 1), []
    width = min(slot * 0.7, 12)
    for position, below, value, shared in chart.stacked():
        top, bottom = _y(below + value, ticks), _y(below, ticks)
        left = slot * (position + 0.5) - width / 2
        boxes.append(shared | {"x": _n(left), "width": _n(width), "y": _n(top), "height": _n(bottom - top)})
    return chart.draw("upright", boxes=boxes, **chart.axes(ticks))


def lines(
    title: object,
    labels: Sequence[object],
    series: Sequence[Series],
    show: Show = number,
    *,
    top: float = 0,
    mark: Mark | None = None,
) -> SafeString:
    """Trends. The scale runs from 0 to at least `top`, and a line passes over its gaps."""
    chart = _Chart(title, labels, series, show)
    ticks = _ticks(max(top, mark.value if mark else 0, *(v or 0 for each in series for v in each.values)))
    drawn = []
    for key, each in zip(chart.keys, series, strict=True):
        points = [
            {"x": _n(chart.middle(at)), "y": _n(_y(value, ticks)), "tip": chart.tip(at, each, value)}
            for at, value in enumerate(each.values)
            if value is not None
        ]
        drawn.append(key | {"points": points, "strokes": list(pairwise(points))})
    level = mark and {"name": mark.name, "value": show(mark.value), "y": _n(_y(mark.value, ticks))}
    return chart.draw("upright", lines=drawn, mark=level, **chart.axes(ticks))


def bars(
    title: object,
    labels: Sequence[object],
    series: Sequence[Series],
    show: Show = number,
    *,
    top: float = 0,
) -> SafeString:
    """A ranking, with room for long names and with the series stacked. A full bar is at least `top`."""
    chart = _Chart(title, labels, series, show)
    full = max([top, *chart.totals]) or 1
    rows: list[dict[str, Any]] = [
        {"label": label, "total": show(total), "boxes": []}
        for label, total in zip(labels, chart.totals, strict=True)
    ]
    for position, before, value, shared in chart.stacked():
        rows[position]["boxes"].append(
            shared | {"x": _n(100 * before / full), "width": _n(100 * value / full)}
        )
    return chart.draw("bars", bars=rows)


class _Chart:
    def __init__(self, title: object, labels: Sequence[object], series: Sequence[Series], show: Show) -> None:
        self._title, self._labels, self._series, self._show = title, labels, series, show
        self._rows = list(zip(labels, *(each.values for each in series), strict=True))
        self.totals = [sum(value or 0 for value in values) for _, *values in self._rows]
        self.keys: list[dict[str, Any]] = [
            {"name": each.name, "tone": each.tone or _TONES[n % len(_TONES)], "dashes": f"dashes-{n % 4}"}
            for n, each in enumerate(series)
        ]

    def middle(self, position: int) -> float:
        return 100 * (position + 0.5) / len(self._labels)

    def tip(self, position: int, series: Series, value: float) -> str:
        return f"{self._labels[position]}, {series.name}: {self._show(value)}"

    def stacked(self) -> list[tuple[int, float, float, dict[str, str]]]:
        """Each value with its position, the sum of those before it, and its tone and tip."""
        sums, found = [0.0] * len(self._labels), []
        for key, each in zip(self.keys, self._series, strict=True):
            for at, value in enumerate(each.values):
                if value:
                    found.append(
                        (at, sums[at], value, {"tone": key["tone"], "tip": self.tip(at, each, value)})
                    )
                    sums[at] += value
        return found

    def axes(self, ticks: list[float]) -> dict[str, object]:
        step = math.ceil(len(self._labels) / _LABELS_ON_A_DESK) or 1
        shown = list(enumerate(self._labels))[::step]
        thinned = len(shown) > _LABELS_ON_A_PHONE
        return {
            "ticks": [{"y": _n(_y(tick, ticks)), "text": self._show(tick)} for tick in ticks],
            "across": [
                {"x": _n(self.middle(at)), "text": label, "spare": thinned and n % 2}
                for n, (at, label) in enumerate(shown)
            ],
            "height": _HEIGHT,
        }

    def draw(self, template: str, **parts: object) -> SafeString:
        rows = [
            (label, ["" if v is None else self._show(v) for v in values]) for label, *values in self._rows
        ]
        context = {"title": self._title, "keys": self.keys, "rows": rows} | parts
        return render_to_string(f"console/charts/{template}.html", context)


def _ticks(highest: float, least_step: float = 0) -> list[float]:
    """Round numbers from 0 to the first that is high enough."""
    highest = highest or 1
    power = 10 ** math.floor(math.log10(highest / _MOST_STEPS))
    factors = (1, 2, 2.5, 5, 10) if power != least_step else (1, 2, 5, 10)
    step = max(least_step, next(power * f for f in factors if power * f * _MOST_STEPS >= highest - 1e-9))
    return [step * n for n in range(math.ceil(round(highest / step, 6)) + 1)]


def _y(value: float, ticks: list[float]) -> float:
    return _HEIGHT * (1 - value / ticks[-1])


def _n(value: float) -> str:
    """As text, since a template would write a number with the reader's decimal comma."""
    return f"{value:.2f}"
