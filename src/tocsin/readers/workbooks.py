"""Excel and OpenDocument workbooks, as rows of text."""

import io
import zipfile
from collections.abc import Iterator

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from tocsin.errors import Problem

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# A million full rows unpack to about half of this.
_MOST_UNPACKED_BYTES = 1_000_000_000
# A spreadsheet keeps fifteen digits of a number and writes zeros for the rest.
_FIRST_INEXACT_NUMBER = 1e15


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheets(content: bytes) -> list[CalamineSheet]:
    """The visible sheets that hold anything; at least one."""
    try:
        if content.startswith(_ZIP):
            _check_size(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        visible = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        filled = [sheet for name in visible if (sheet := book.get_sheet_by_name(name)).height]
    except (CalamineError, zipfile.BadZipFile, NotImplementedError, OSError, ValueError) as error:
        raise Problem(f"The workbook cannot be read ({error}). Save it again as .xlsx or CSV.") from None
    if not filled:
        raise Problem("The workbook is empty.")
    return filled


def rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    """Every row from the sheet's first, so that counting them gives the numbers that its user sees."""
    return ([_text(cell) for cell in row] for row in sheet.iter_rows())


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise Problem("The workbook unpacks to more than 1 GB. Save it as CSV.")


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell)) if abs(cell) < _FIRST_INEXACT_NUMBER else f"{cell:.14E}"
    return str(cell)
