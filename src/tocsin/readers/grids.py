"""From a table's file to its rows of cells: out of its archive or workbook, decoded and split."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from tocsin.errors import Problem, some_of
from tocsin.readers import archives, cells, choices, decoding, workbooks
from tocsin.readers.choices import Choices, NeedsChoice
from tocsin.readers.layouts import Cells, Layout

MOST_BYTES = 2000 * archives.MB
MOST_LINES = 25_000_000
MOST_COLUMNS = 1000
LONGEST_ROW = 1_000_000  # Characters.
ROWS_ABOVE_HEADER = 50
ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'\ufeff?"?sep=([^"\w\n ])"?\s*', re.IGNORECASE)  # Excel writes and obeys it.
_MARKUP = re.compile(r"\W*?<(!doctype|\?xml|html|table|meta|head|body)", re.IGNORECASE)
_JSON = re.compile(r'^\W*?\{\s*"\w+"\s*:', re.MULTILINE)


class Grid(NamedTuple):
    text: decoding.Text
    separator: str
    skipped_lines: int = 0
    remark: str = ""

    def rows(self, *, strict: bool = True) -> Iterator[Cells]:
        """Strict about quotation marks, because one left open would swallow the rows after it."""
        stream, done, length = self.text.open(), 0, 0

        def lines() -> Iterator[str]:
            nonlocal length
            while line := stream.readline(LONGEST_ROW + 1):
                if (length := length + len(line)) > LONGEST_ROW:
                    raise Problem(f"Row {done + 1} is longer than {LONGEST_ROW:,} characters.")
                yield line

        after = islice(lines(), self.skipped_lines, None)
        try:
            for row in csv.reader(after, delimiter=self.separator, skipinitialspace=True, strict=strict):
                done, length = done + 1, 0
                if len(row) > MOST_COLUMNS:
                    if any(row[MOST_COLUMNS:]):
                        raise Problem(f"Row {done} has more than {MOST_COLUMNS:,} columns.")
                    del row[MOST_COLUMNS:]
                yield row
        except csv.Error as error:
            raise Problem(
                f"Row {done + 1} cannot be read ({error}). Look for a quotation mark that is not closed, "
                "or that has text after it."
            ) from None

    def likeness(self, layout: Layout) -> tuple[int, int, int, int]:
        """How much this looks like the table. Titles and decimal commas mislead a count, and not a header."""
        top: list[Cells] = []
        with suppress(Problem):  # It will be reported if this is the one to be read.
            top.extend(islice(self.rows(strict=False), ROWS_ABOVE_HEADER))
        widths = Counter(len(row) for row in top if len(row) > 1)
        width, rows = widths.most_common(1)[0] if widths else (1, 0)
        named = [layout.named(row) for row in top] or [set()]
        return max(len(each) * (layout.key in each) for each in named), max(map(len, named)), rows, width


def read(content: bytes, layout: Layout, given: Choices) -> Grid:
    content, part = archives.gunzipped(content, MOST_BYTES), given.get("part")
    if archives.is_zip(content) and not workbooks.is_workbook(content):
        content, part = _out_of_archive(archives.Zip(content, MOST_BYTES), part)
    if workbooks.is_workbook(content):
        choices.progress_of(given)("Opening the workbook", 0, 0)
        grid = _of_workbook(content, layout, part)
    else:
        grid = _of_text(_decoded(content, layout, given.get("encoding")), layout)
    if grid.text.lines > MOST_LINES + 1:
        raise Problem(f"The file has more than {MOST_LINES:,} lines. Split it into smaller files.")
    return grid


def _out_of_archive(archive: archives.Zip, part: str | None) -> tuple[bytes, str | None]:
    """Returns the part too, unless it was used up on choosing the file."""
    if not (names := archive.ending(*ENDINGS)):
        held = some_of([cells.quoted(name) for name in archive.names], at_most=4) or "nothing"
        raise Problem(f"The file is no CSV or workbook, but an archive of {held}. Save it as .xlsx or CSV.")
    if not part:
        names = [name for name in names if not name.lower().endswith(".txt")] or names
    if len(names) == 1:
        return archive.read(names[0]), part
    return archive.read(choices.part(names, part, noun="file", what="a table")), None


def _of_workbook(content: bytes, layout: Layout, part: str | None) -> Grid:
    sheets = {
        name: Grid(decoding.checked(text, "utf-8"), ",") for name, text in workbooks.sheets(content).items()
    }
    fits = {} if part else {name: grid.likeness(layout)[0] for name, grid in sheets.items()}
    names = [name for name in fits if fits[name] > 1] or [name for name in fits if fits[name]] or list(sheets)
    name = choices.part(names, part, noun="sheet", what="a table")
    remark = f"Only the sheet {cells.quoted(name)} was read." if len(sheets) > 1 and not part else ""
    return sheets[name]._replace(remark=remark)


def _decoded(content: bytes, layout: Layout, encoding: str | None) -> decoding.Text:
    try:
        return decoding.checked(content, encoding, advice=decoding.NAME_THE_ENCODING)
    except NeedsChoice:
        if encoding or not layout.of_figures:
            raise
        return decoding.checked(content, "latin-1")


def _of_text(text: decoding.Text, layout: Layout) -> Grid:
    start = text.open().read(200)
    if declared := _SEPARATOR_LINE.fullmatch(start.partition("\n")[0]):
        return Grid(text, declared[1], skipped_lines=1)
    if _MARKUP.match(start):
        raise Problem("The file is a web page or XML, whatever its name says. Save it as .xlsx or CSV.")
    if _JSON.search(start):
        raise Problem(
            "The file seems to be JSON. If it is GeoJSON, take out whatever comes before its first {."
        )
    return max((Grid(text, separator) for separator in _SEPARATORS), key=lambda grid: grid.likeness(layout))
