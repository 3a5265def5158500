"""A table as a download that is safe to open in a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta, tzinfo
from itertools import chain, islice

from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from tocsin.readers import cells

_ROWS_PER_PIECE = 1000


def table(name: str, columns: Sequence[object], rows: Iterable[Sequence[object]]) -> StreamingHttpResponse:
    """None is left empty, a time is in the hub's zone, and a length of time is in seconds."""
    # Rows are read after the view has returned, when its zone is no longer the current one.
    return csv_file(name, _pieces(chain([columns], rows), timezone.get_current_timezone()))


def csv_file(name: str, pieces: Iterator[str]) -> StreamingHttpResponse:
    # Without the byte order mark, Excel would garble every name that is not in English.
    response = StreamingHttpResponse(chain(["\ufeff"], pieces), content_type="text/csv; charset=utf-8")
    disposition = content_disposition_header(True, f"{name}-{timezone.localdate()}.csv")
    response["Content-Disposition"] = str(disposition)
    return response


def _pieces(rows: Iterator[Sequence[object]], zone: tzinfo) -> Iterator[str]:
    written = ([_cell(value, zone) for value in row] for row in rows)
    while piece := cells.as_csv(islice(written, _ROWS_PER_PIECE), quote_all=True):
        yield piece


def _cell(value: object, zone: tzinfo) -> object:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return round(value, 4)
        case datetime():
            return value.astimezone(zone).isoformat(timespec="seconds")
        case timedelta():
            return round(value.total_seconds(), 1)
    return cells.escape(str(value))
