"""From an alert to its sheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from itertools import takewhile
from typing import Any, TypeVar

import babel

from tocsin import cap
from tocsin.alerts.places import Directory
from tocsin.alerts.sheets.model import LEVELS, TIMES, WORDS, Area, Resource, Sheet, Statement, Text
from tocsin.cap.references import format_reference
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.directory.models import Hub
from tocsin.formats import speech
from tocsin.formats.language_tags import closeness
from tocsin.profiles import blanks

T = TypeVar("T")
_LISTS = ("event_codes", "parameters", "resources")


def sheet_of(message: cap.Alert, hub: Hub, *, offer: Sequence[str] = ()) -> Sheet:
    """Each statement gets an empty text for every language on offer that it lacks."""
    directory = Directory.of_geocodes(
        code for info in message.infos for area in info.areas for code in area.geocodes
    )
    statements = [_statement(blocks, hub, directory) for blocks in _translations(message.infos)]
    for statement in statements:
        statement.texts += [
            empty_text(language, statement.texts[0].sender_name)
            for language in offer
            if not any(closeness(language, text.language) for text in statement.texts)
        ]
    return Sheet(
        sender=message.sender,
        status=message.status,
        msg_type=message.msg_type,
        scope=message.scope,
        source=message.source,
        restriction=message.restriction,
        note=message.note,
        addresses=list(message.addresses),
        codes=list(message.codes),
        references=[format_reference(reference) for reference in message.references],
        incidents=list(message.incidents),
        statements=statements,
    )


def empty_text(language: str, sender_name: str) -> Text:
    return Text(language=language, label=language_name(language), sender_name=sender_name)


def language_name(tag: str) -> str:
    language, _, rest = tag.partition("-")
    name = babel.Locale("en").languages.get(language.lower())
    return f"{name} ({rest})" if name and rest else str(name or tag)


def resource_of(resource: cap.Resource) -> Resource:
    return Resource(**asdict(resource) | {"size": _text(resource.size)})


def _translations(infos: Sequence[cap.Info]) -> list[dict[int, cap.Info]]:
    """The blocks, by position, gathered wherever only their words differ."""
    alike: dict[object, list[dict[int, cap.Info]]] = defaultdict(list)
    for position, info in enumerate(infos):
        ground = tuple(
            (a.polygons, a.circles, a.geocodes, _text(a.altitude_feet), _text(a.ceiling_feet))
            for a in info.areas
        )
        groups = alike[info.categories, info.response_types, *_levels_and_times(info).values(), ground]
        group = next((g for g in groups if all(i.language != info.language for i in g.values())), None)
        if group is None:
            groups.append(group := {})
        group[position] = info
    return sorted((group for groups in alike.values() for group in groups), key=min)


def _statement(blocks: dict[int, cap.Info], hub: Hub, directory: Directory) -> Statement:
    infos = list(blocks.values())
    first = infos[0]
    shared = {name: _common_start([getattr(info, name) for info in infos]) for name in _LISTS}
    if len(infos) == 1:  # Its recording must not pass to a language that is added later.
        shared["resources"] = tuple(takewhile(lambda one: not speech.is_audio(one), first.resources))
    kind = hub.profile.message_type_of(first)
    return Statement(
        type=kind[1].code if kind else "",
        categories=list(first.categories),
        response_types=list(first.response_types),
        areas=[
            _area({info.language: info.areas[n] for info in infos}, directory)
            for n in range(len(first.areas))
        ],
        texts=[
            Text(
                language=info.language,
                label=language_name(info.language),
                position=position,
                **{name: getattr(blanks.reopened(hub.profile, info), name) for name in WORDS},
                **_lists({name: getattr(info, name)[len(shared[name]) :] for name in _LISTS}),
            )
            for position, info in blocks.items()
        ],
        **_levels_and_times(first),
        **_lists(shared),
    )


def _area(by_language: dict[str, cap.Area], directory: Directory) -> Area:
    area = next(iter(by_language.values()))
    places = directory.coded(area.geocodes)
    # An area that goes by a place's name goes by it in a language that is added later too.
    known = directory.names(places[0].id) if len(places) == 1 else {}
    names = known if area.description in known.values() else {}
    return Area(
        name=area.description,
        names=names | {language: one.description for language, one in by_language.items()},
        polygons=[format_polygon(polygon) for polygon in area.polygons],
        circles=[format_circle(circle) for circle in area.circles],
        geocodes=list(area.geocodes),
        altitude=_text(area.altitude_feet),
        ceiling=_text(area.ceiling_feet),
        places=places,
    )


def _levels_and_times(info: cap.Info) -> dict[str, Any]:
    times = {name: moment.isoformat() if (moment := getattr(info, name)) else "" for name in TIMES}
    return {name: getattr(info, name) for name in LEVELS} | times


def _lists(entries: dict[str, Sequence[Any]]) -> dict[str, Any]:
    return entries | {"resources": [resource_of(resource) for resource in entries["resources"]]}


def _common_start(rows: list[Sequence[T]]) -> Sequence[T]:
    differing = (n for n, column in enumerate(zip(*rows, strict=False)) if len(set(column)) > 1)
    return rows[0][: next(differing, min(map(len, rows)))]


def _text(number: object) -> str:
    return "" if number is None else str(number)
