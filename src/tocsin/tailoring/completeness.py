"""Which message types have a template in which languages."""

from typing import NamedTuple

from tocsin.directory.models import Hub, Template, fold
from tocsin.profiles.hazards import Hazard
from tocsin.tailoring import kinds, templates


class Cell(NamedTuple):
    language: str
    template: Template | None  # The one that a reader of the language would get.
    is_shared: bool  # It was written for the whole hazard, or for any event.


class Row(NamedTuple):
    hazard: Hazard
    event: str
    cells: list[Cell]


def languages(hub: Hub) -> list[str]:
    written = Template.objects.exclude(language="").order_by("language").values_list("language", flat=True)
    return list(dict.fromkeys([*hub.all_languages, *written]))


def grid(hub: Hub, *, vocabulary: str, medium: str) -> list[Row]:
    stored, tags, rows = list(Template.objects.order_by("pk")), languages(hub), []
    for hazard in hub.profile.hazards.values():
        for message_type in hazard.message_types:
            kind, cells = kinds.kind(hazard, message_type, set()), []
            for tag in tags:
                found = templates.choose(
                    stored, kind, vocabulary=vocabulary, medium=medium, reader=tag, block=tag, hub=tag
                )
                cells.append(Cell(tag, found, bool(found and kind.fits[found.event] < kinds.BY_TYPE)))
            rows.append(Row(hazard, message_type.texts["en"].event, cells))
    return rows


def events(hub: Hub) -> dict[str, str]:
    """The English names of the hazards and their message types, by the form in which templates hold them."""
    return {
        fold(name): name
        for hazard in hub.profile.hazards.values()
        for name in (hazard.name, *(one.texts["en"].event for one in hazard.message_types))
    }
