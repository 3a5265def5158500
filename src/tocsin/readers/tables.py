"""The one reader of tables: CSV or a workbook, as people really save them."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells, decoding, workbooks

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'\ufeff?"?sep=(.)"?\s*', re.IGNORECASE)  # Excel writes and obeys it.
_ROWS_ABOVE_HEADER = 50
_NAME_THE_ENCODING = (
    "Save the file as UTF-8, or name its code page, such as --encoding cp1252 for Western Windows."
)

Cells = list[str]


class Row(NamedTuple):
    number: int  # As a spreadsheet shows it.
    values: dict[str, str]  # Trimmed, with an entry for each of the table's columns.
    fault: str  # Why the values cannot be trusted to be in their columns.


@dataclass(frozen=True)
class Table:
    columns: list[str]
    remarks: list[str]
    rows: Iterator[Row]


class Layout:
    """The columns that a kind of table has, each with its other usual headings."""

    def __init__(self, headings: Mapping[str, Sequence[str]], *, key: str) -> None:
        self.columns = list(headings)
        self.key = key
        self._column_of = {
            _squeezed(h): column for column, others in headings.items() for h in (column, *others)
        }

    def column(self, heading: str) -> str | None:
        return self._column_of.get(_squeezed(heading))

    def fit(self, row: Cells) -> int:
        """How many columns the row names; 0 when the key is not among them."""
        named = {self.column(heading) for heading in row} - {None}
        return len(named) if self.key in named else 0


def read(content: bytes, layout: Layout, *, encoding: str | None = None) -> Table:
    if workbooks.is_workbook(content):
        rows, remarks = _best_sheet(content, layout)
    else:
        rows, remarks = _csv_rows(content, layout, encoding), []
    top = list(islice(rows, _ROWS_ABOVE_HEADER))
    if not _best_fit(top, layout):
        raise Problem(_no_header(top, layout))
    header = max(top, key=layout.fit)
    above = top.index(header) + 1
    places = _places(header, layout)
    absent = [column for column in layout.columns if column not in places]
    remarks += [
        f"The column {cells.quoted(heading)} is not used.{did_you_mean(heading, absent)}"
        for place, heading in enumerate(header)
        if heading.strip() and place not in places.values()
    ]
    numbered = enumerate(chain(top[above:], rows), start=above + 1)
    return Table(list(places), remarks, _body(numbered, header, places))


def _squeezed(heading: str) -> str:
    return "".join(filter(str.isalnum, heading.casefold()))


def _best_fit(rows: Iterable[Cells], layout: Layout) -> int:
    return max(map(layout.fit, islice(rows, _ROWS_ABOVE_HEADER)), default=0)


def _best_sheet(content: bytes, layout: Layout) -> tuple[Iterator[Cells], list[str]]:
    sheets = workbooks.sheets(content)
    fitting = [sheet for sheet in sheets if _best_fit(workbooks.rows(sheet), layout) > 1]
    if len(fitting) > 1:
        names = some_of([cells.quoted(sheet.name) for sheet in fitting])
        raise Problem(f"The sheets {names} each hold such a table. Save each as a file of its own.")
    chosen = (fitting or sheets)[0]
    remarks = [f"Only the sheet {cells.quoted(chosen.name)} was read."] if len(sheets) > 1 else []
    return workbooks.rows(chosen), remarks


def _csv_rows(content: bytes, layout: Layout, encoding: str | None) -> Iterator[Cells]:
    stream = decoding.open_text(content, encoding, advice=_NAME_THE_ENCODING)
    top = list(islice(stream, _ROWS_ABOVE_HEADER))
    if top and (declared := _SEPARATOR_LINE.fullmatch(top[0])):
        return _split(chain(top[1:], stream), declared[1])
    # Counting separators is misled by titles and decimal commas. The header is not.
    separator = max(_SEPARATORS, key=lambda each: _best_fit(_split(top, each, strict=False), layout))
    return _split(chain(top, stream), separator)


def _split(lines: Iterable[str], separator: str, *, strict: bool = True) -> Iterator[Cells]:
    """Strict about quotation marks, because one left open would swallow the rows after it."""
    done = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
            yield row
            done += 1
    except csv.Error as error:
        raise Problem(
            f"Row {done + 1} cannot be read ({error}). Look for a quotation mark that is not closed, "
            "or that has text after it."
        ) from None


def _no_header(top: list[Cells], layout: Layout) -> str:
    first = max(top, key=lambda row: sum(bool(layout.column(cell)) for cell in row), default=[])
    if not any(cell.strip() for row in top for cell in row):
        return "The file is empty."
    seen = some_of([cells.quoted(cell) for cell in first if cell.strip()], at_most=12)
    return (
        f'No row near the top has the heading "{layout.key}"{f", only {seen}" if seen else ""}. '
        f"The columns are {', '.join(layout.columns)}."
    )


def _places(header: Cells, layout: Layout) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, heading in enumerate(header):
        if column := layout.column(heading):
            if column in places:
                both = f"{cells.quoted(header[places[column]])} and {cells.quoted(heading)}"
                raise Problem(f'The columns {both} both mean "{column}". Rename or remove one.')
            places[column] = place
    return places


def _body(rows: Iterable[tuple[int, Cells]], header: Cells, places: dict[str, int]) -> Iterator[Row]:
    width = max(place for place, heading in enumerate(header) if heading.strip()) + 1
    for number, row in rows:
        # Lists that were joined end to end repeat their header.
        if row == header or not "".join(row).strip():
            continue
        row += [""] * (width - len(row))
        values = {column: cells.unescape(row[place].strip()) for column, place in places.items()}
        overflows = "".join(row[width:]).strip()
        fault = "It has more values than headings. A value with a comma in it needs quotation marks."
        yield Row(number, values, fault if overflows else "")
