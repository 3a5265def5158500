from tocsin.reports.atlas import Atlas
from tocsin.reports.selection import Selection


def by_area(selection: Selection, atlas: Atlas) -> dict[int, tuple[int, float]]:
    return {}
