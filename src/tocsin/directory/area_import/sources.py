"""A file's features, whether it holds boundaries or is a table, whose rows are features with no outline."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Unpack

from tocsin.directory.area_import.recipe import as_text, fields
from tocsin.errors import Problem
from tocsin.readers import boundaries, tables
from tocsin.readers.boundaries import Feature, Layer
from tocsin.readers.choices import Choices, NeedsChoice

_AT_A_GLANCE = 8


def read(content: bytes, patterns: Iterable[str | None], given: Choices) -> Layer:
    """The first of the patterns is the code's."""
    if not boundaries.is_table(content):
        return boundaries.read(content, **given)
    layout = _layout(patterns)
    try:
        table = tables.read(content, layout, **given)
    except NeedsChoice as doubt:
        raise (Problem(doubt.cause) if doubt.choice == "columns" else doubt) from None
    layer = Layer(remarks=table.remarks)
    for row in table.rows:
        layer.add(Feature(row.number, row.values, fault=row.fault, noun="Row"))
    if not layer.features:
        raise Problem("The table has no rows.")
    return layer


def glance(content: bytes, patterns: Iterable[str | None], **given: Unpack[Choices]) -> tables.Glance:
    if boundaries.is_table(content):
        return tables.glance(content, _layout(patterns), **given)
    layer = boundaries.read(content, **given)
    keys = layer.keys[: tables.MOST_COLUMNS]
    return tables.Glance([as_text(key) for key in keys], list(_rows(layer.features[:_AT_A_GLANCE], keys)))


def rejected(
    content: bytes, patterns: Iterable[str | None], causes: Mapping[int, str], **given: Unpack[Choices]
) -> Iterator[str]:
    if boundaries.is_table(content):
        return tables.rejected(content, _layout(patterns), causes, **given)
    layer = boundaries.read(content, **given)
    keys = layer.keys[: tables.MOST_COLUMNS]
    bad = [feature for feature in layer.features if feature.number in causes]
    return tables.as_rejected([as_text(key) for key in keys], _rows(bad, keys), causes)


def _layout(patterns: Iterable[str | None]) -> tables.Layout:
    key, *others = [name for text in patterns if text for name in fields(text)] or ["code"]
    return tables.Layout(dict.fromkeys([key, *others], ()), key=key, required=others, among_others=True)


def _rows(features: list[Feature], keys: list[str]) -> Iterator[tuple[int, list[str]]]:
    return ((each.number, [as_text(each.properties.get(key)) for key in keys]) for each in features)
