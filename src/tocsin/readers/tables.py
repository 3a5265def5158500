"""The one reader of tables: CSV or a workbook, as people really save them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, Unpack

from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells, grids
from tocsin.readers.choices import Choices, NeedsChoice, Progress, progress_of
from tocsin.readers.grids import MOST_BYTES, MOST_COLUMNS
from tocsin.readers.layouts import Cells, Layout, squeezed

__all__ = [
    "MOST_BYTES",
    "MOST_COLUMNS",
    "Glance",
    "Layout",
    "Row",
    "Table",
    "as_rejected",
    "glance",
    "read",
    "rejected",
]

_ROWS_TO_A_REPORT = 2000
_ROWS_AT_A_GLANCE = 8
_CHOOSE = 'Say which heading holds a column like this: --column {}="Its heading".'
_TOTALS = "total|totals|subtotal|grand total|totale|totaal|gesamt|summe"
_TOTAL = re.compile(f"({_TOTALS}):?", re.IGNORECASE)
_SUMMARY = re.compile(f"({_TOTALS}|sum|suma|average|mean):?", re.IGNORECASE)  # These could be somebody's id.
_FIGURE = re.compile(r"[-+\d.,%\s]*([eE][-+]?\d+)?")


class Row(NamedTuple):
    number: int  # As a spreadsheet shows it.
    values: dict[str, str]  # Trimmed, with an entry for each of the table's columns.
    fault: str  # Why the values cannot be trusted.


@dataclass(frozen=True)
class Table:
    columns: list[str]
    remarks: list[str]  # More may come as the rows are read.
    rows: Iterator[Row]


class Glance(NamedTuple):
    """The top of a file, for someone who is to say what its columns hold."""

    headings: Cells
    rows: list[tuple[int, Cells]]
    chosen: Mapping[str, str] = {}  # The heading of each column that has one.


def read(content: bytes, layout: Layout, **given: Unpack[Choices]) -> Table:
    grid, layout, header, number = _opened(content, layout, given)
    places = _places(header, layout)
    _refuse_absent(header, layout, places, given.get("columns", {}))
    passed_over = _above(grid, number, places, layout)
    absent = [column for column in layout.columns if column not in places]
    unused = [
        f"The column {cells.quoted(heading)} is not used.{did_you_mean(heading, absent)}"
        for place, heading in enumerate(header)
        if heading and place not in places.values() and not (layout.implied and heading in layout.implied[1])
    ]
    remarks = [*filter(None, (grid.remark, passed_over)), *(() if layout.among_others else unused)]
    rows = _reported(_below(grid, number), grid.text.lines, progress_of(given))
    return Table(list(places), remarks, _body(rows, header, places, layout, remarks))


def glance(content: bytes, layout: Layout, **given: Unpack[Choices]) -> Glance:
    """It needs no heading to be known."""
    grid, layout, header, number = _opened(content, layout, given)
    top = islice(_below(grid, number), grids.ROWS_ABOVE_HEADER)
    rows = [(n, [*row, *[""] * len(header)][: len(header)]) for n, row in top if "".join(row).strip()]
    chosen = {column: heading for heading in reversed(header) for column in layout.meanings(heading)}
    return Glance(header, rows[:_ROWS_AT_A_GLANCE], chosen)


def rejected(
    content: bytes, layout: Layout, causes: Mapping[int, str], **given: Unpack[Choices]
) -> Iterator[str]:
    """The rows of these numbers as CSV, each after its number and cause. Once mended, it can be imported."""
    grid, _, header, number = _opened(content, layout, given)
    return as_rejected(header, _below(grid, number), causes)


def as_rejected(header: Cells, rows: Iterable[tuple[int, Cells]], causes: Mapping[int, str]) -> Iterator[str]:
    own = ["Rejected row", "Rejected because"]
    skipped = len(own) if header[: len(own)] == own else 0  # This file may be an earlier one's rejects.

    def line(values: Iterable[str]) -> str:
        return cells.as_csv([[cells.escape(cells.unescape(value)) for value in values]], quote_all=True)

    yield line([*own, *header[skipped:]])
    yield from (line([str(n), causes[n], *row[skipped:]]) for n, row in rows if n in causes)


def _opened(content: bytes, layout: Layout, given: Choices) -> tuple[grids.Grid, Layout, Cells, int]:
    """Finds the header, and its row's number."""
    layout = layout.remapped(given.get("columns", {}))
    grid = grids.read(content, layout, given)
    top = list(islice(grid.rows(), grids.ROWS_ABOVE_HEADER))
    if not any(cell.strip() for row in top for cell in row):
        raise Problem("The file is empty.")
    if layout.implied and len(top[0]) == len(layout.implied[1]) and layout.implied[0].fullmatch(top[0][0]):
        return grid, layout, layout.implied[1], 0
    found = max(top, key=layout.fit)
    if not layout.fit(found):
        found = max(top, key=lambda row: (len(layout.named(row)), sum(bool(cell.strip()) for cell in row)))
    header = [" ".join(cells.unescape(heading.lstrip("\ufeff")).split()) for heading in found]
    while header and not header[-1]:
        header.pop()
    return grid, layout, header, top.index(found) + 1


def _above(grid: grids.Grid, number: int, places: Mapping[str, int], layout: Layout) -> str:
    """A remark, if what is passed over as a title could be rows: sorting a sheet may move its header down."""
    rows, first_header = [], 0
    for at, row in enumerate(islice(grid.rows(), max(number - 1, 0)), start=1):
        filled = {column for column, place in places.items() if place < len(row) and row[place].strip()}
        if layout.fit(row) > 1:
            first_header = first_header or at
        elif first_header and sum(bool(cell.strip()) for cell in row) > 1:
            raise _second_table(number)
        elif layout.key in filled and len(filled) > max(1, len(places) / 2):
            rows.append(str(at))
    return f"These rows are above the headings, and were passed over: {some_of(rows)}." if rows else ""


def _second_table(number: int) -> Problem:
    return Problem(
        f"Row {number} begins a second table, with other headings. "
        "Give both the same columns, or save each as a file of its own."
    )


def _below(grid: grids.Grid, number: int) -> Iterator[tuple[int, Cells]]:
    return enumerate(islice(grid.rows(), number, None), start=number + 1)


def _reported(
    rows: Iterator[tuple[int, Cells]], total: int, progress: Progress
) -> Iterator[tuple[int, Cells]]:
    for first in rows:
        progress("Checking rows", first[0], total)
        yield first
        yield from islice(rows, _ROWS_TO_A_REPORT)


def _places(header: Cells, layout: Layout) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, heading in enumerate(header):
        for column in layout.meanings(heading):
            if (first := places.setdefault(column, place)) != place:
                both = f"{cells.quoted(header[first])} and {cells.quoted(heading)}"
                advice = "Rename or remove one."
                if squeezed(header[first]) != squeezed(heading):
                    advice = f"Rename one, or choose one with --column {column}={cells.quoted(heading)}."
                raise NeedsChoice(
                    f'The columns {both} both mean "{column}".', choice="columns", advice=advice
                )
    return places


def _refuse_absent(
    header: Cells, layout: Layout, places: Mapping[str, int], chosen: Mapping[str, str]
) -> None:
    for column in (*layout.required, *filter(chosen.get, chosen)):
        if column not in places:
            wanted = chosen.get(column) or column
            seen = some_of([cells.quoted(heading) for heading in header if heading], at_most=20)
            cause = (
                f'No row near the top has the heading "{wanted}", only {seen}.{did_you_mean(wanted, header)}'
            )
            advice = f"The columns are {', '.join(layout.columns)}. {_CHOOSE.format(column)}"
            raise NeedsChoice(cause, choice="columns", advice=advice)


def _body(
    rows: Iterable[tuple[int, Cells]],
    header: Cells,
    places: dict[str, int],
    layout: Layout,
    remarks: list[str],
) -> Iterator[Row]:
    width, key, of_figures = len(header), places[layout.key], layout.of_figures
    overflow = "It has more values than headings. A value with a comma in it needs quotation marks."
    # Most rows are told from a header, a summary and an empty row by their key alone.
    words = [*_TOTALS.split("|"), *map(str.lower, header), *layout.headings]
    unusual = {"", *(form for word in words for form in (word, f"{word}:", f"\ufeff{word}"))}
    summaries = 0
    for number, row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
        if row[key].strip().lower() in unusual or (of_figures and _SUMMARY.search("".join(row))):
            if not "".join(row).strip() or _is_header(row, header):
                continue
            if layout.fit(row) > 1:
                if any(column not in layout.meanings(row[place]) for column, place in places.items()):
                    raise _second_table(number)
                continue
            if _is_summary(row, _SUMMARY if of_figures else _TOTAL):
                if (summaries := summaries + 1) <= _ROWS_AT_A_GLANCE:
                    remarks.append(f"Row {number} sums up the others, and was passed over.")
                continue
        values = {column: row[place].strip() for column, place in places.items()}
        if "'" in (joined := "".join(row)) or '="' in joined:
            values = {column: cells.unescape(value) for column, value in values.items()}
        if len(row) > width and "".join(row[width:]).strip():
            yield Row(number, values, overflow)
        else:
            yield Row(number, values, _failure(values) if "#" in joined else "")


def _failure(values: Mapping[str, str]) -> str:
    """A failed look-up would otherwise be stored, in place of someone's group or as an area's code."""
    failed = (f'{column}: "{text[:10]}"' for column, text in values.items() if cells.has_failed(text))
    return " ".join(f"{each} is a spreadsheet's error, and no value." for each in failed)


def _is_header(row: Cells, header: Cells) -> bool:
    """Lists that were joined end to end repeat it."""
    return all(squeezed(cell) == squeezed(heading) for cell, heading in zip(row, header, strict=False))


def _is_summary(row: Cells, label: re.Pattern[str]) -> bool:
    words = [cell.strip() for cell in row if not _FIGURE.fullmatch(cell)]
    return len(words) == 1 and bool(label.fullmatch(words[0]))
