"""The process that `workbooks` starts: a workbook comes in, and its sheets go out as CSV inside JSON."""

import csv
import io
import json
import sys
import zipfile
from contextlib import suppress

from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

MOST_MEMORY_BYTES = 3000 * 2**20
# A spreadsheet keeps fifteen digits of a number and writes zeros for the rest.
_FIRST_INEXACT_NUMBER = 1e15
_ERROR, _TEXT = b' t="e"', b' t="str"'  # The types of a cell in .xlsx.


def main() -> None:
    _limit_memory()
    try:
        book = CalamineWorkbook.from_filelike(_with_errors_shown(io.BytesIO(sys.stdin.buffer.read())))
        visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        sheets = {name: _csv(sheet) for name in visible if (sheet := book.get_sheet_by_name(name)).height}
    except MemoryError:
        raise
    except BaseException as error:  # The library's panics are no Exception.
        json.dump({"fault": str(error)[:200]}, sys.stdout)
    else:
        sys.stdout.write(json.dumps({"sheets": sheets}))


def _limit_memory() -> None:
    """Windows has no such limit, and macOS may refuse it."""
    with suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))


def _with_errors_shown(file: io.BytesIO) -> io.BytesIO:
    """The library reads #N/A as an empty cell, which would quietly clear a stored phone number."""
    if file.getvalue().startswith(b"PK"):
        with zipfile.ZipFile(file) as book:
            if any(_ERROR in book.read(name) for name in book.namelist() if "worksheets/" in name):
                file = io.BytesIO()
                with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
                    for name in book.namelist():
                        part = book.read(name)
                        copy.writestr(name, part.replace(_ERROR, _TEXT) if "worksheets/" in name else part)
    file.seek(0)
    return file


def _csv(sheet: CalamineSheet) -> str:
    text = io.StringIO()
    write = csv.writer(text).writerow
    for row in sheet.iter_rows():
        write(() if row.count("") == len(row) else map(_text, row))
    return text.getvalue()


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell)) if abs(cell) < _FIRST_INEXACT_NUMBER else f"{cell:.14E}"
    return str(cell)


if __name__ == "__main__":
    main()
