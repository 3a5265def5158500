"""A forecast's file, told apart by its content: a table, GeoJSON or a CAP-TSU bulletin."""

from django.utils.translation import gettext as _

from tocsin.errors import Problem
from tocsin.forecasts.points import Reading
from tocsin.forecasts.reading import bulletins, columns
from tocsin.forecasts.reading.values import Values
from tocsin.readers import decoding
from tocsin.readers.choices import NeedsChoice

__all__ = ["Values", "read"]


def read(content: bytes, values: Values) -> Reading:
    """Raises Problem if the file as a whole cannot be used. A bad row is only listed."""
    try:
        match decoding.first_sign(content):
            case b"<":
                return bulletins.from_bulletin(content, values)
            case b"{" | b"[":
                return columns.from_geojson(content, values)
        return columns.from_table(content, values)
    except NeedsChoice as doubt:
        # A forecast is taken in haste, so it has no form for choices.
        advice = {
            "part": _("Save the one that is wanted as a file of its own."),
            "columns": _("Correct the headings."),
        }.get(doubt.choice, _("Export it again, in UTF-8 and in degrees of WGS 84."))
        raise Problem(f"{doubt.cause} {advice}") from None
