"""Finding areas, and changing one at a time by the rules of the import."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import languages
from tocsin.directory.area_import.places import MAIN_NAME, read_code, read_population
from tocsin.directory.area_import.recipe import read_scheme
from tocsin.directory.area_import.storing import code_row
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.faults import blaming
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Area, AreaCode, AreaName, fold
from tocsin.errors import Problem, some_of
from tocsin.readers import cells


def search(text: str) -> QuerySet[Area]:
    """By part of a name in any language, or the start of a code. With no text, those that lie in no other."""
    areas = Area.objects.defer("outline").order_by("name", "pk")
    if not text:
        return areas.filter(parent=None)
    named = AreaName.objects.filter(folded__contains=fold(text)).values("area")
    coded = AreaCode.objects.filter(folded_code__startswith=fold(text)).values("area")
    return areas.filter(Q(pk__in=named) | Q(pk__in=coded) | Q(pk__in=Gazetteer().meant_by(text)))


def ancestors(area: Area) -> list[Area]:
    """From the largest down."""
    return [*ancestors(area.parent), area.parent] if area.parent else []


def values_of(area: Area) -> dict[str, Any]:
    """The area as `save` takes it."""
    names = area.names.exclude(language=MAIN_NAME).order_by("language")
    return {
        "name": area.name,
        "names": [f"{row.language}: {row.name}" for row in names],
        "codes": _codes(area),
        "parent": _codes(area.parent)[0] if area.parent else "",
        "population": "" if area.population is None else str(area.population),
    }


@transaction.atomic
def save(area: Area, values: Mapping[str, Any], *, actor: str) -> None:
    before = values_of(area)
    area.name = " ".join(values["name"].split())
    with blaming("population"):
        area.population = read_population(values["population"]) if values["population"] else None
    with blaming("parent"):
        area.parent = _parent(area, values["parent"])
    with blaming("names"):
        _replace_names(area, values["names"])
    with blaming("codes"):
        _replace_codes(area, values["codes"])
    area.save(update_fields=["name", "population", "parent"])
    if changes := [f"{key} = {value}" for key, value in values_of(area).items() if value != before[key]]:
        log.record(actor, "area.changed", f"area:{before['codes'][0]}", "; ".join(changes))


def obstacles(area: Area) -> list[str]:
    """What depends on the area."""
    words = [*area.codes.values_list("code", flat=True), *area.names.values_list("name", flat=True)]
    found = []
    if inside := area.children.count():
        found.append(_("Areas lie in it: %s.") % f"{inside:,}")
    if followers := area.followers.count():
        found.append(_("Recipients follow it: %s.") % f"{followers:,}")
    return [*found, *_authorities(area.codes.all()), *_mentions(words)]


@transaction.atomic
def remove(area: Area, *, actor: str) -> None:
    if found := obstacles(area):
        raise Problem(" ".join(found))
    log.record(actor, "area.removed", f"area:{_codes(area)[0]}", area.name)
    area.delete()


def _codes(area: Area) -> list[str]:
    return [f"{row.scheme}:{row.code}" for row in area.codes.order_by("pk")]


def _parent(area: Area, text: str) -> Area | None:
    if not text:
        return None
    parent = Area.objects.get(pk=AreaIndex().find(text))
    if area in (parent, *ancestors(parent)):
        raise Problem(_("That would put the area inside itself."))
    return parent


def _replace_names(area: Area, lines: Sequence[str]) -> None:
    names = {languages.normalise(tag): name for tag, name in (_halves(line, "ta: காலி") for line in lines)}
    if len(names) < len(lines):
        raise Problem(_("Give one name in each language."))
    area.names.all().delete()
    for language, name in (names | {MAIN_NAME: area.name}).items():
        area.names.create(language=language, name=name, folded=fold(name))


def _replace_codes(area: Area, lines: Sequence[str]) -> None:
    """A line that stands as it was is not read again, since a scheme or a code may hold a colon."""
    stored = {f"{row.scheme}:{row.code}": row for row in area.codes.all()}
    if not lines:
        raise Problem(_("An area needs a code."))
    pairs = (_halves(line, "SAME:027053") for line in lines if line not in stored)
    new = [code_row(area, read_scheme(scheme), read_code(code)) for scheme, code in pairs]
    dropped = [row for line, row in stored.items() if line not in lines]
    if needed := [*_authorities(dropped), *_mentions([row.code for row in dropped])]:
        raise Problem(" ".join([_("A code that is in use cannot be taken away."), *needed]))
    area.codes.filter(pk__in=[row.pk for row in dropped]).delete()
    for row in new:
        if AreaCode.objects.filter(folded_scheme=row.folded_scheme, folded_code=row.folded_code).exists():
            raise Problem(_('"%s" is already in use.') % f"{row.scheme}:{row.code}")
        row.save()


def _halves(line: str, example: str) -> tuple[str, str]:
    first, second = (" ".join(half.split()) for half in line.partition(":")[::2])
    if not first or not second:
        raise Problem(
            _("Write %(line)s like %(example)s.") % {"line": cells.quoted(line), "example": example}
        )
    return first, second


def _authorities(codes: Iterable[AreaCode]) -> Iterator[str]:
    spellings = {fold(text) for row in codes for text in (row.code, f"{row.scheme}:{row.code}")}
    if named := [agency.name for agency in Agency.objects.all() if spellings & set(map(fold, agency.areas))]:
        yield _("It is among the areas of %s.") % some_of(named)


def _mentions(words: Sequence[str]) -> Iterator[str]:
    """These keep their places as JSON. A chance match only keeps an area that could have gone."""
    quoted = {json.dumps(word, ensure_ascii=escaped) for word in words for escaped in (True, False)}
    uses = [
        (
            _("An alert that has not expired names it."),
            "alerts__content__message",
            Q(alerts__expires_at__gt=timezone.now()),
        ),
        (_("A preset names it."), "presets__message", Q()),
        (_("A saved area names it."), "saved_areas__areas", Q()),
    ]
    for obstacle, field, condition in uses:
        if any(Agency.objects.filter(condition, **{f"{field}__icontains": word}).exists() for word in quoted):
            yield obstacle
