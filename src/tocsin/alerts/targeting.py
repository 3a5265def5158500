"""Where an alert applies: each <area> resolved to ground and places, never widened and never guessed."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import event_codes, translations
from tocsin.directory import wide_codes
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Recipient, fold
from tocsin.errors import Problem
from tocsin.geo import shapes
from tocsin.profiles import Profile

_CODES_SHOWN = 10


@dataclass(frozen=True)
class Target:
    """What one <area> covers: its shapes, and the places it names with all that lies below them."""

    shapes: tuple[BaseGeometry, ...] = ()
    places: frozenset[int] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.shapes or self.places)


@dataclass
class Bulletin:
    """One thing that an alert says, in every language it is said in. `targets` follows the areas' order."""

    infos: list[cap.Info]
    targets: tuple[Target, ...]
    events: set[str] = field(default_factory=set)  # Every name that filters and templates may know it by.

    @property
    def levels_and_ground(self) -> object:
        info = self.infos[0]
        return info.urgency, info.severity, info.certainty, self.targets


@dataclass
class Targeting:
    bulletins: list[Bulletin] = field(default_factory=list)
    findings: list[cap.Finding] = field(default_factory=list)  # An error is ground that goes unwarned.

    @property
    def targets(self) -> list[Target]:
        return list(dict.fromkeys(filter(None, (t for bulletin in self.bulletins for t in bulletin.targets))))


def resolve(message: cap.Alert, gazetteer: Gazetteer, profile: Profile) -> Targeting:
    resolver = _Resolver(message, gazetteer, profile)
    located = [
        (info, tuple(resolver.target(a, f"/alert/info[{i}]/area[{n}]") for n, a in enumerate(info.areas, 1)))
        for i, info in enumerate(message.infos, 1)
    ]
    bulletins = _gather_translations(located, profile)
    for bulletin in bulletins:
        bulletin.events = set(map(fold, {name for info in bulletin.infos for name in _names(info, profile)}))
    return Targeting(bulletins, resolver.findings)


def event_names(info: cap.Info, profile: Profile) -> set[str]:
    """The block's event, and the names of its message type and of its hazard in every language; folded."""
    return set(map(fold, _names(info, profile)))


def _names(info: cap.Info, profile: Profile) -> set[str]:
    names = {info.event, *(code.value for code in event_codes.carried(info, profile))}
    if hazard := profile.hazard_of(info):
        names |= {hazard.name, *hazard.names.values()}
    if typed := profile.message_type_of(info):
        names |= {text.event for text in typed[1].texts.values()}
        names |= {code for scheme, code in typed[1].codes.items() if scheme in profile.authority_codes}
    return names


def _gather_translations(
    located: list[tuple[cap.Info, tuple[Target, ...]]], profile: Profile
) -> list[Bulletin]:
    """Blocks in different languages with the same levels, ground and subject are taken to say the same."""
    blocks_in = Counter(info.language.lower() for info, _ in located)
    positions = Counter[str]()
    position_of: dict[int, object] = {}
    by_ground: dict[tuple[object, tuple[Target, ...]], list[cap.Info]] = {}
    placeless = []
    for info, targets in located:
        language = info.language.lower()
        positions[language] += 1
        levels = (info.urgency, info.severity, info.certainty)
        position = (levels, info.categories, info.event_codes, positions[language], blocks_in[language])
        if _has_no_ground_of_its_own(info, targets):
            placeless.append((info, targets, position))
        else:
            position_of[id(info)] = position
            by_ground.setdefault((levels, targets), []).append(info)
    bulletins = [
        Bulletin(infos, targets)
        for (_, targets), alike in by_ground.items()
        for infos in translations.paired(alike, profile)
    ]
    by_position: dict[object, Bulletin] = {
        position_of[id(info)]: bulletin for bulletin in reversed(bulletins) for info in bulletin.infos
    }
    # A translation that gives no ground of its own belongs to the block that stands in its position.
    for info, targets, position in placeless:
        if position not in by_position:
            by_position[position] = Bulletin([], targets)
            bulletins.append(by_position[position])
        by_position[position].infos.append(info)
    return bulletins


def _has_no_ground_of_its_own(info: cap.Info, targets: tuple[Target, ...]) -> bool:
    """A name that is unknown here may be a translated one or another place; only an event code can tell."""
    only_named = not any(targets) and not any(a.polygons or a.circles or a.geocodes for a in info.areas)
    return only_named and (not info.areas or bool(info.event_codes))


def _encloses_ground(area: cap.Area) -> bool:
    """Or was meant to. A circle of no radius only marks a spot, such as an epicentre."""
    return bool(area.polygons) or any(isinstance(c, cap.Unreadable) or c.radius_km for c in area.circles)


class _Resolver:
    def __init__(self, message: cap.Alert, gazetteer: Gazetteer, profile: Profile) -> None:
        self.findings: list[cap.Finding] = []
        self._gazetteer = gazetteer
        self._profile = profile
        self._aliases = {fold(alias): fold(scheme) for alias, scheme in profile.scheme_aliases.items()}
        self._places = gazetteer.by_codes(
            code.value for info in message.infos for area in info.areas for code in area.geocodes
        )
        self._shape_alone = profile.shape_alone
        self._known: dict[object, Target] = {}

    def target(self, area: cap.Area, path: str) -> Target:
        if self._shape_alone and _encloses_ground(area):
            area = replace(area, geocodes=())
        # Translations repeat the same ground, which is worked out and reported once.
        ground = (area.polygons, area.circles, area.geocodes)
        if ground not in self._known:
            self._known[ground] = found = Target(tuple(self._shapes(area, path)), self._geocoded(area, path))
            # Tsunami centres mark the epicentre with a point, and give the coast by geocodes.
            if area.geocodes and found.shapes and not found.places and not any(s.area for s in found.shapes):
                why = f'Of "{area.description}" only points are known here. Import its geocodes\' places.'
                self._report(cap.Level.ERROR, "area-unresolved", path, why)
        if self._known[ground] or area.polygons or area.circles:
            return self._known[ground]
        return self._described(area, path)

    def _shapes(self, area: cap.Area, path: str) -> Iterator[BaseGeometry]:
        for name, drawings in (("polygon", area.polygons), ("circle", area.circles)):
            for number, drawing in enumerate(drawings, 1):
                at = f"{path}/{name}[{number}]"
                try:
                    yield self._shape(drawing, partial(self._report, cap.Level.WARNING, "shape-mended", at))
                except Problem as problem:
                    why = f'A {name} of "{area.description}" cannot be used. {problem}'
                    self._report(cap.Level.ERROR, "shape-unusable", at, why)

    def _shape(
        self, drawing: cap.Polygon | cap.Circle | cap.Unreadable, mended: Callable[[str], None]
    ) -> BaseGeometry:
        if isinstance(drawing, cap.Unreadable):
            raise Problem("Its coordinates cannot be read.")
        if isinstance(drawing, cap.Circle):
            shape = shapes.circle(*drawing.centre, drawing.radius_km)
        else:
            drawn = shapes.polygon(drawing.points)
            if (shape := shapes.mend(drawn)) is not drawn:
                mended("The polygon crosses itself or the date line. All the ground it encloses is warned.")
        if not self._meets_anything(shape) and self._meets_anything(shapes.mirrored(shape)):
            raise Problem(
                "It lies far from every known place and home, but among them with latitude and longitude "
                "swapped. CAP puts latitude first."
            )
        return shape

    def _meets_anything(self, shape: BaseGeometry) -> bool:
        west, south, east, north = shape.bounds
        homes = Recipient.objects.filter(lat__range=(south, north), lon__range=(west, east))
        return bool(self._gazetteer.near(shape)) or homes.exists()

    def _geocoded(self, area: cap.Area, path: str) -> frozenset[int]:
        places, unknown = set(), []
        for scheme, code in area.geocodes:
            names = (fold(scheme), self._aliases.get(fold(scheme), ""))
            found = [self._places[key] for name in names if (key := (name, fold(code))) in self._places][:1]
            if found := found + self._stood_for(scheme, code, path, is_imported=bool(found)):
                places.update(found)
            # Alerts often give the same ground in several schemes; one the hub lacks is no loss.
            elif code and self._gazetteer.schemes.intersection(names):
                unknown.append(f"{scheme} {code}")
        if unknown:
            listed = ", ".join(unknown[:_CODES_SHOWN]) + (", ..." if len(unknown) > _CODES_SHOWN else "")
            why = f'No place has {len(unknown)} of the geocodes of "{area.description}": {listed}.'
            self._report(cap.Level.ERROR, "geocode-unknown", path, why)
        return frozenset(places)

    def _stood_for(self, scheme: str, code: str, path: str, *, is_imported: bool) -> list[int]:
        meaning = wide_codes.of_geocode(self._profile, scheme, code)
        if meaning is None or (meaning.widens and is_imported):
            return []
        if (places := wide_codes.places(meaning)) and meaning.widens:
            self._report(cap.Level.WARNING, "geocode-widened", path, meaning.widens)
        return list(places)

    def _described(self, area: cap.Area, path: str) -> Target:
        named = self._gazetteer.by_name(area.description) or self._within(area.description)
        if len(named) == 1:
            return Target(places=frozenset(named))
        why = f"{len(named)} places have that name" if named else "no place has that name"
        self._report(
            cap.Level.ERROR,
            "area-unresolved",
            path,
            f'"{area.description}" has no shape or known geocode, and {why}. Add a polygon or a geocode.',
        )
        return Target()

    def _within(self, description: str) -> set[int]:
        """The places that "Parent, Place" can mean."""
        outer, comma, inner = description.partition(",")
        if not (comma and (parents := self._gazetteer.by_name(outer))):
            return set()
        return self._gazetteer.by_name(inner) & (self._gazetteer.with_descendants(parents) - parents)

    def _report(self, level: cap.Level, code: str, path: str, message: str) -> None:
        self.findings.append(cap.Finding(level, code, path, message))
