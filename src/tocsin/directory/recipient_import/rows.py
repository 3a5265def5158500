"""Checks each row of a recipients file and turns it into a person."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

from tocsin.directory import addresses, languages
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.faults import BadRows, BreaksRules, Fault, counted
from tocsin.directory.models import ANY, URL_MEDIA, Address, Category, Group, Hub, fold
from tocsin.directory.recipient_import.lost_zeros import PaddedIds
from tocsin.directory.surroundings import Surroundings
from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells, coordinates
from tocsin.readers.tables import Layout, Row

MEDIA = ("sms", "email", "voice", *URL_MEDIA)
LAYOUT = Layout(
    {
        "id": ["identifier", "recipient id", "contact id", "member id", "staff id", "employee id", "user id"],
        "name": ["full name", "contact name", "recipient name"],
        "category": ["recipient category"],
        "language": ["lang", "locale", "preferred language"],
        "sms": [
            *["mobile", "mobile no", "mobile number", "mobile phone", "cell", "cell phone", "msisdn"],
            *["phone", "phone no", "phone number", "telephone", "tel", "sms number"],
            *["cell no", "cell number", "cell phone number", "mobile phone number", "contact no"],
            *["contact number", "telephone no", "telephone number", "tel no"],
        ],
        "email": ["email address", "email id", "mail"],
        "voice": ["landline", "home phone", "voice number"],
        "areas": ["area", "area codes", "areas of interest"],
        "lat": coordinates.LAT_HEADINGS,
        "lon": coordinates.LON_HEADINGS,
        "groups": ["group"],
        "channels": [],
        **{medium: [] for medium in URL_MEDIA},
    },
    key="id",
)

_REMEMBERED = 100_000
_LONGEST_KEY = 200  # Ids and groups are indexed, and PostgreSQL limits the size of an index entry.


@dataclass(slots=True)
class Person:
    code: str = ""
    name: str = ""
    category: int | None = None
    language: str = ""
    lat: float | None = None
    lon: float | None = None
    everywhere: bool = False
    channels: str = ""
    addresses: list[tuple[str, str]] = field(default_factory=list)  # Medium and value.
    areas: Sequence[int] = ()
    groups: Sequence[str] = ()

    @property
    def signs(self) -> list[str]:
        """What shows that two records are of one person."""
        return [self.name, *(value for _, value in self.addresses)]

    @property
    def is_placeless(self) -> bool:
        return self.lat is None and not self.areas and not self.everywhere


class RowReader:
    def __init__(self, columns: list[str]) -> None:
        if ("lat" in columns) != ("lon" in columns):
            raise Problem('A home needs both the columns "lat" and "lon". The file has only one.')
        self.faults = BadRows()
        self._columns = columns
        self._country = Hub.get().country
        self._categories = {fold(category.code): category for category in Category.objects.all()}
        self._first_rows: dict[str, int] = {}
        self._placeless: list[str] = []
        self._distant: list[str] = []
        self._new_groups: dict[str, str] = {}
        self._padded = PaddedIds()
        # Most rows repeat one of a few categories, languages and lists of areas.
        self._category = lru_cache(_REMEMBERED)(self._find_category)
        self._places = lru_cache(_REMEMBERED)(self._find_places)
        self._groups = lru_cache(_REMEMBERED)(self._find_groups)
        self._readers: dict[str, Callable[[Person, str], None]] = {
            "id": _read_id,
            "name": _read_name,
            "category": self._read_category,
            "language": partial(_read_language, Hub.get().profile.language_codes),
            **{medium: partial(self._read_addresses, medium) for medium in MEDIA},
            "areas": self._read_areas,
            "lat": _read_lat,
            "lon": _read_lon,
            "groups": self._read_groups,
            "channels": _read_channels,
        }

    def people(self, rows: Iterable[Row]) -> Iterator[Person]:
        """Yields the good rows and adds a line to `faults` for each bad one."""
        for row in rows:
            person = Person()
            causes = [row.fault] if row.fault else [*self._read(person, row), *self._check(person, row)]
            if (
                not causes
                and self._padded.may_fit(person.code)
                and (twin := self._padded.twin(person.code, person.signs))
            ):
                causes = [
                    f'The id "{person.code}" is new, but this person is known as "{twin}". '
                    "A spreadsheet may have dropped its zeros: format the column as text."
                ]
            if causes:
                self.faults.add(row.number, " ".join(causes))
                continue
            yield person

    def person(self, values: dict[str, str]) -> Person:
        """One person who was typed in."""
        person, row = Person(), Row(1, values, "")
        if causes := [*self._read(person, row), *self._check(person, row)]:
            raise BreaksRules(causes)
        return person

    def note_placeless(self, people: Iterable[Person], *, known: set[str]) -> None:
        """Someone who is known may have a place in a column that this file lacks."""
        says_where = "areas" in self._columns and "lat" in self._columns
        self._placeless += (p.code for p in people if p.is_placeless and (says_where or p.code not in known))

    def remarks(self) -> Iterator[str]:
        if self._placeless:
            yield (
                f"With no areas and no home, {counted(len(self._placeless), 'recipient')} will get only "
                f"alerts addressed to them: {some_of(self._placeless)}. Write * under areas for everywhere."
            )
        if self._distant:
            yield (
                f"Far outside every area: {counted(len(self._distant), 'home')} ({some_of(self._distant)}). "
                "Check their lat and lon."
            )
        # A misspelt group would quietly keep its members from Restricted alerts.
        if self._new_groups and self._known_groups:
            new, known = list(self._new_groups.values()), self._known_groups.values()
            hint = did_you_mean(new[0], known) if len(new) == 1 else ""
            yield f"New to the hub: {counted(len(new), 'group')} ({some_of(new)}).{hint}"

    def _read(self, person: Person, row: Row) -> Iterator[str]:
        for column, text in row.values.items():
            if text:
                try:
                    self._readers[column](person, text)
                except Problem as problem:
                    yield Fault(column, str(problem))

    def _check(self, person: Person, row: Row) -> Iterator[str]:
        """The rules that span columns or rows."""
        given = row.values.get
        if not given("id"):
            yield "It has no id."
        elif person.code and (first := self._first_rows.setdefault(person.code, row.number)) != row.number:
            yield f"The id {cells.quoted(person.code)} is already in row {first}."
        if not any(map(given, MEDIA)) and person.code not in self._reachable_otherwise:
            yield "It has no address: fill in sms, email or voice."
        if bool(given("lat")) != bool(given("lon")):
            yield "It has half a position: give both lat and lon, or neither."
        elif person.lat is not None and person.lon is not None:
            try:
                self._surroundings.check(person.lat, person.lon)
            except Problem as problem:
                yield str(problem)
            else:
                if self._surroundings.is_beyond(person.lat, person.lon):
                    self._distant.append(person.code)

    def _read_category(self, person: Person, text: str) -> None:
        person.category = self._category(text)

    def _find_category(self, text: str) -> int:
        if category := self._categories.get(fold(text)):
            return category.pk
        hint = did_you_mean(text, (category.code for category in self._categories.values()))
        raise Problem(f"There is no category {cells.quoted(text)}.{hint or ' Add it to the setup file.'}")

    def _read_addresses(self, medium: str, person: Person, text: str) -> None:
        if cells.LIST_SEPARATOR not in text:
            person.addresses.append((medium, addresses.normalise(medium, text, self._country)))
            return
        values = (addresses.normalise(medium, item, self._country) for item in cells.split(text) or [text])
        person.addresses += [(medium, value) for value in dict.fromkeys(values)]

    def _read_areas(self, person: Person, text: str) -> None:
        person.everywhere, person.areas = self._places(text)

    def _find_places(self, text: str) -> tuple[bool, tuple[int, ...]]:
        items = cells.split(text)
        return ANY in items, tuple({self._areas.find(item) for item in items if item != ANY})

    def _read_groups(self, person: Person, text: str) -> None:
        person.groups = self._groups(text)

    def _find_groups(self, text: str) -> tuple[str, ...]:
        names = tuple(key(name) for name in cells.split(text))
        for name in names:
            if fold(name) not in self._known_groups:
                if "," in name or ";" in name:
                    raise Problem(
                        f"There is no group {cells.quoted(name)}. Separate several with |, "
                        "or add a group of that name first."
                    )
                self._new_groups.setdefault(fold(name), name)
        return names

    @cached_property
    def _known_groups(self) -> dict[str, str]:
        names = [Hub.get().profile.default_group, *Group.objects.values_list("name", flat=True)]
        return {fold(name): name for name in names if name}

    @cached_property
    def _areas(self) -> AreaIndex:
        return AreaIndex()

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings()

    @cached_property
    def _reachable_otherwise(self) -> set[str]:
        """The ids that keep an address which this file has no column for."""
        kept = Address.objects.exclude(medium__in=self._columns)
        return set(kept.values_list("recipient__code", flat=True).iterator())


def _read_id(person: Person, text: str) -> None:
    cells.refuse_rounded(text)
    person.code = key(cells.without_zero_decimals(text))


def _read_name(person: Person, text: str) -> None:
    person.name = " ".join(text.split())


def _read_language(own_codes: Mapping[str, str], person: Person, text: str) -> None:
    person.language = languages.normalise(own_codes.get(text, text))


def _read_lat(person: Person, text: str) -> None:
    person.lat = coordinates.latitude(text)


def _read_lon(person: Person, text: str) -> None:
    person.lon = coordinates.longitude(text)


def _read_channels(person: Person, text: str) -> None:
    chosen = [fold(item) for item in cells.split(text)]
    if unknown := [item for item in chosen if item not in MEDIA]:
        hint = did_you_mean(unknown[0], MEDIA) or f" Choose among {', '.join(MEDIA)}, separated by |."
        raise Problem(f"{cells.quoted(unknown[0])} is not a way to be reached.{hint}")
    person.channels = cells.LIST_SEPARATOR.join(medium for medium in MEDIA if medium in chosen)


def key(text: str) -> str:
    """An id or a group's name, as it is stored."""
    if len(text) > _LONGEST_KEY:
        raise Problem(f"{cells.quoted(text)} is longer than {_LONGEST_KEY} characters.")
    return " ".join(text.split())
