"""The imported names of the places that an alert gives as SAME locations."""

from tocsin import cap
from tocsin.directory.models import AreaCode, fold
from tocsin.formats.same import Location
from tocsin.profiles.ipaws.settings import SAME

_MOST = 500


def names(message: cap.Alert) -> dict[str, str]:
    """By the code of the whole county or state."""
    written = (code.value for info in message.infos for area in info.areas for code in area.geocodes)
    codes = list(dict.fromkeys(str(one.whole) for one in map(Location.read, written) if one))
    rows = AreaCode.objects.filter(folded_scheme=fold(SAME), folded_code__in=codes[:_MOST])
    return dict(rows.values_list("code", "area__name"))
