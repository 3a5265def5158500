"""Known places as an author picks them: found by name or code, with their geocodes and translated names."""

from collections.abc import Iterable

from django.db.models import Case, Min, Q, When
from django.utils.translation import gettext as _

from tocsin.alerts.authority import Remit
from tocsin.alerts.sheets import model
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Area, AreaCode, AreaName, fold
from tocsin.formats.language_tags import in_language

_MOST_FOUND = 12


def name_in(language: str, names: dict[str, str], otherwise: str) -> str:
    return in_language(language, names) or otherwise


class Directory:
    """Some places, read at once."""

    def __init__(self, places: Iterable[int]) -> None:
        rows = Area.objects.defer("outline", "parent__outline").select_related("parent")
        self._rows = rows.prefetch_related("codes", "names").in_bulk(list(places))
        self._by_code = {
            (code.folded_scheme, code.folded_code): pk
            for pk, row in self._rows.items()
            for code in row.codes.all()
        }

    @classmethod
    def of_geocodes(cls, geocodes: Iterable[model.Pair]) -> "Directory":
        return cls(set(Gazetteer().by_codes(code for _scheme, code in geocodes).values()))

    def place(self, pk: int, caution: str = "") -> model.Place:
        row = self._rows[pk]
        return model.Place(
            id=pk,
            name=row.name,
            within=row.parent.name if row.parent else "",
            geocodes=sorted((code.scheme, code.code) for code in row.codes.all()),
            caution=caution,
        )

    def names(self, pk: int) -> dict[str, str]:
        """By language. The main name has none."""
        return {name.language: name.name for name in self._rows[pk].names.all()}

    def coded(self, geocodes: Iterable[model.Pair]) -> list[model.Place]:
        """The places that the geocodes name, each with those of them that do, spelled as they were."""
        found: dict[int, list[model.Pair]] = {}
        for scheme, code in geocodes:
            if pk := self._by_code.get((fold(scheme), fold(code))):
                found.setdefault(pk, []).append((scheme, code))
        return [self.place(pk).model_copy(update={"geocodes": codes}) for pk, codes in found.items()]

    def area(self, pk: int, caution: str = "") -> model.Area:
        place = self.place(pk, caution)
        return model.Area(name=place.name, names=self.names(pk), geocodes=place.geocodes, places=[place])


def caution(remit: Remit, place: int) -> str:
    return "" if remit.has_place(place) else _("outside your agency's areas")


def search(text: str, agency: Agency) -> list[model.Area]:
    """By code, or by name in any language: exact matches first, then names that begin so, then the rest."""
    if not (wanted := fold(text.replace("\x00", ""))):
        return []
    rank = Case(When(Q(folded=wanted), then=0), When(Q(folded__startswith=wanted), then=1), default=2)
    named = AreaName.objects.filter(folded__contains=wanted).values("area_id").annotate(rank=Min(rank))
    found = [
        *AreaCode.objects.filter(folded_code=wanted).values_list("area_id", flat=True)[:_MOST_FOUND],
        *(row["area_id"] for row in named.order_by("rank", "area__name", "area_id")[:_MOST_FOUND]),
    ]
    return as_areas(list(dict.fromkeys(found))[:_MOST_FOUND], agency)


def as_areas(places: list[int], agency: Agency) -> list[model.Area]:
    directory, remit = Directory(places), Remit(agency, Gazetteer())
    return [directory.area(place, caution(remit, place)) for place in places]
