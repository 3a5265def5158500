"""The kinds of rule that IPAWS and the systems behind it need."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta

from pydantic import PositiveFloat, PositiveInt

from tocsin import cap
from tocsin.cap.model import Drawing
from tocsin.cap.report import quoted
from tocsin.formats import eas
from tocsin.formats.same import Location
from tocsin.profiles.elements import Element, in_block
from tocsin.profiles.ipaws import settings, stations
from tocsin.profiles.rules.base import Fault, Kind, Subject

_DAY_AND_TIME = r"(?:[^\W\d]+\.? )?(?P<hour>[0-9]{1,2})(?::(?P<minute>[0-9]{2}))? ?(?P<half>[AP])M\b"


def drawings(infos: Iterable[cap.Info]) -> list[Drawing]:
    """Each once, though translations repeat it."""
    areas = (area for info in infos for area in info.areas)
    return list(dict.fromkeys(one for area in areas for one in (*area.polygons, *area.circles)))


def points(drawing: Drawing) -> Sequence[cap.Point]:
    if isinstance(drawing, cap.Unreadable):
        return ()
    return drawing.points if isinstance(drawing, cap.Polygon) else (drawing.centre,)


def are_rounded(drawn: Iterable[Drawing], decimals: int) -> bool:
    return all(round(n, decimals) == n for drawing in drawn for point in points(drawing) for n in point)


def lasts(subject: Subject, *, hours: PositiveFloat) -> Iterator[Fault]:
    """It expires after it is sent, and within so many hours."""
    for path, info in subject.blocks.items():
        if info.expires and not timedelta(0) < info.expires - subject.alert.sent <= timedelta(hours=hours):
            lasting = (info.expires - subject.alert.sent) / timedelta(hours=1)
            yield Fault(f"{path}/expires", f"{round(lasting, 2):g}")


def starts_at_once(subject: Subject) -> Iterator[Fault]:
    for path, info in subject.blocks.items():
        if info.effective and info.effective > subject.alert.sent:
            yield Fault(f"{path}/effective")


def says_expiry(
    subject: Subject, *, elements: tuple[Element, ...], after: tuple[str, ...]
) -> Iterator[Fault]:
    """A time that follows one of the words is the expiry. Copies and updates bring old texts along."""
    said = re.compile(rf"\b(?:{'|'.join(map(re.escape, after))}) {_DAY_AND_TIME}", re.IGNORECASE)
    for path, info in subject.blocks.items():
        texts = (text for element in elements for text in in_block(subject.profile, info, element))
        for found in filter(None, map(said.search, texts)):
            clock = f"{int(found['hour'])}:{found['minute'] or '00'} {found['half'].upper()}M"
            if info.expires and info.expires.utcoffset() and clock != eas.clock(info.expires):
                yield Fault(f"{path}/parameter", quoted(found[0]))


def one_block_a_language(subject: Subject) -> Iterator[Fault]:
    seen = Counter[str]()
    for path, info in subject.blocks.items():
        seen[info.language.lower()] += 1
        if seen[info.language.lower()] == 2:
            yield Fault(path, info.language)


def known_event_code(subject: Subject) -> Iterator[Fault]:
    for path, info in subject.blocks.items():
        for code in in_block(subject.profile, info, f"eventCode:{settings.SAME}"):
            if not stations.event_name(subject.profile, info, code.upper()):
                yield Fault(f"{path}/eventCode", quoted(code))


def same_locations(subject: Subject) -> Iterator[Fault]:
    for path, codes in subject.find(f"geocode:{settings.SAME}"):
        yield from (Fault(path, quoted(code)) for code in codes if not Location.read(code))


def most_locations(subject: Subject, *, count: PositiveInt) -> Iterator[Fault]:
    """A code that several areas give counts once."""
    for path, codes in subject.find(f"geocode:{settings.SAME}"):
        if len(set(codes)) > count:
            yield Fault(path, str(len(set(codes))))


def shape_budget(subject: Subject) -> Iterator[Fault]:
    """The whole alert is within the shapes and points of the profile's [ipaws] table."""
    budget, drawn = settings.of(subject.profile).budget, drawings(subject.blocks.values())
    counts = (
        (len(drawn), budget.shapes, "shapes"),
        (sum(len(points(d)) for d in drawn), budget.points, "points"),
    )
    for count, most, noun in counts:
        if count > most:
            yield Fault("/alert/info/area", f"{count} {noun}, and the most is {most}")


def few_decimals(subject: Subject) -> Iterator[Fault]:
    decimals = settings.of(subject.profile).decimals
    if not are_rounded(drawings(subject.blocks.values()), decimals):
        yield Fault("/alert/info/area", str(decimals))


def polygon_corners(subject: Subject, *, count: PositiveInt) -> Iterator[Fault]:
    corners = max((len(points(one)) - 1 for one in drawings(subject.blocks.values())), default=0)
    if corners > count:
        yield Fault("/alert/info/area", str(corners))


def plain_polygons(subject: Subject) -> Iterator[Fault]:
    """No polygon crosses itself, gives a corner twice or encloses nothing."""
    import shapely

    for drawing in drawings(subject.blocks.values()):
        ring = points(drawing)
        is_circle = isinstance(drawing, cap.Circle)
        if not is_circle and not (len(set(ring)) == len(ring) - 1 >= 3 and shapely.Polygon(ring).is_valid):
            yield Fault("/alert/info/area")


def resource_type(subject: Subject, *, description: str, types: tuple[str, ...]) -> Iterator[Fault]:
    """A resource with that description has one of the MIME types."""
    for path, info in subject.blocks.items():
        for number, resource in enumerate(info.resources, 1):
            if resource.description == description and resource.mime_type.lower() not in types:
                yield Fault(f"{path}/resource[{number}]", quoted(resource.mime_type))


KINDS: list[Kind] = [
    *(lasts, starts_at_once, says_expiry, one_block_a_language),
    *(known_event_code, same_locations, most_locations),
    *(shape_budget, few_decimals, polygon_corners, plain_polygons, resource_type),
]
