"""A forecast's file, told apart by its content: a table, GeoJSON or a CAP-TSU bulletin."""

from tocsin.forecasts.points import Reading
from tocsin.forecasts.reading import bulletins, columns
from tocsin.forecasts.reading.values import Values

__all__ = ["Values", "read"]

# Byte-order marks, and the zero bytes of wide encodings.
_BEFORE_THE_TEXT = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


def read(content: bytes, values: Values) -> Reading:
    """Raises Problem if the file as a whole cannot be used. A bad row is only listed."""
    match content.lstrip(_BEFORE_THE_TEXT)[:1]:
        case b"<":
            return bulletins.from_bulletin(content, values)
        case b"{":
            return columns.from_geojson(content, values)
    return columns.from_table(content, values)
