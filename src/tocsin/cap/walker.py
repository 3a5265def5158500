"""One pass over the tree that builds the alert and judges it by the schema."""

from functools import lru_cache
from typing import Any

from lxml import etree

from tocsin.cap import gaps, strays
from tocsin.cap.context import Context
from tocsin.cap.model import Area, NamedValue
from tocsin.cap.report import Element, namespace_of, path_of, refusal
from tocsin.cap.schema import AREA, GROUPS, NAMED_VALUE, XML_SPACE, Field, Group, Version
from tocsin.cap.values import READERS, choices

# Each address, reference and incident is looked up by itself.
MOST_LISTED = 20_000
_NAMESPACE_CHARACTERS = 500


@lru_cache(maxsize=16)
def _tags(namespace: str, version: Version) -> dict[Group, dict[object, Field]]:
    prefix = f"{{{namespace}}}" if namespace else ""
    return {
        group: {prefix + field.name: field for field in group.fields if field.since <= version}
        for group in (*GROUPS.values(), NAMED_VALUE)
    }


_POSITIONS = {field: n for group in (*GROUPS.values(), NAMED_VALUE) for n, field in enumerate(group.fields)}


class Walker:
    def __init__(self, root: Element, context: Context) -> None:
        self._context = context
        self._report = context.report
        self._tags = _tags(namespace_of(root), context.version)
        self._pair_tags = tuple(self._tags[NAMED_VALUE])
        self._has_few_namespaces = True
        self._areas: dict[bytes, Area] = {}

    def build(self, element: Element, group: Group) -> Any:
        """The group's value, or None once the alert is refused."""
        values, lists = self._children(element, group)
        for attribute, items in lists.items():
            values[attribute] = tuple(filter(None, items))
        for field in group.required:
            if field.attribute not in values:
                values[field.attribute] = gaps.missing(field, element, self._context)
            elif field.repeats and not values[field.attribute]:
                message = f"No <{field.name}> could be read. Write {choices(field)}."
                self._report.refuse("schema-missing", element, message)
        if self._report.refused:
            return None
        if None in values.values():
            values = {attribute: value for attribute, value in values.items() if value is not None}
        return group.build(**values)

    def _children(self, element: Element, group: Group) -> tuple[dict[str, Any], dict[str, list[Any]]]:
        values: dict[str, Any] = {}
        lists: dict[str, list[Any]] = {}
        tags, report, reached = self._tags[group], self._report, 0
        if (text := element.text) and text.strip(XML_SPACE):
            strays.drop_text(text, element, report)
        for child in element:
            if (text := child.tail) and text.strip(XML_SPACE):
                strays.drop_text(text, element, report)
            field = tags.get(child.tag) or strays.identify(child, group, self._context)
            if field is None:
                continue
            previous, reached = reached, _POSITIONS[field]
            if reached < previous:
                message = f"<{field.name}> was moved. Put it before <{group.fields[previous].name}>."
                report.repair("schema-order", child, message)
            if child.keys():
                strays.drop_attributes(child, report)
            value = self._nested(child, field, field.group) if field.group else self._leaf(child, field)
            attribute = field.attribute
            if field.repeats:
                lists.setdefault(attribute, []).append(value)
            elif attribute in values:
                values[attribute] = gaps.twice(values[attribute], value, field, child, self._context)
            else:
                values[attribute] = value
        return values, lists

    def _leaf(self, element: Element, field: Field) -> object:
        raw = strays.flatten(element, self._report) if len(element) else element.text or ""
        text = raw.strip()
        reader = READERS.get(field.kind)
        if text and not reader:
            return text
        self._context.element = element
        if field.kind in ("list", "references") and len(text.split(maxsplit=MOST_LISTED)) > MOST_LISTED:
            why = f"<{field.name}> has over {MOST_LISTED:,} words, which is the limit. Send it in parts."
            raise refusal("too-large", why, path_of(element))
        return reader(raw, field, self._context) if reader and text else gaps.empty(raw, field, self._context)

    def _nested(self, element: Element, field: Field, group: Group) -> object:
        if not len(element):
            return self._childless(element, field, group)
        if group is NAMED_VALUE and self._context.version == "1.0":
            message = "A name and a value were read. In CAP 1.0, write them as one text: name=value."
            self._report.repair("schema-markup", element, message)
        if group is AREA and self._may_copy(element):
            return self._area(element)
        return (group is NAMED_VALUE and self._flawless_pair(element)) or self.build(element, group)

    def _may_copy(self, element: Element) -> bool:
        """A copy repeats every namespace declared above it, and a hostile file may declare megabytes."""
        self._has_few_namespaces = (
            self._has_few_namespaces and len(str(element.nsmap)) < _NAMESPACE_CHARACTERS
        )
        return self._has_few_namespaces

    def _area(self, element: Element) -> Area | None:
        """An alert repeats its areas in every language. A flawless one is read once."""
        written = etree.tostring(element, with_tail=False)
        if known := self._areas.get(written):
            return known
        before = self._report.count
        area: Area | None = self.build(element, AREA)
        # Circles count towards the limit on shapes each time that they come.
        if area and self._report.count == before and not area.circles:
            self._areas[written] = area
        return area

    def _flawless_pair(self, element: Element) -> NamedValue | None:
        """A short cut for geocodes, which come by the thousand. Anything odd takes the long way."""
        if len(element) != 2:
            return None
        name, value = element[0], element[1]
        if (name.tag, value.tag) != self._pair_tags or len(name) or len(value) or name.keys() or value.keys():
            return None
        if f"{element.text or ''}{name.tail or ''}{value.tail or ''}".strip(XML_SPACE):
            return None
        return NamedValue((name.text or "").strip(), (value.text or "").strip())

    def _childless(self, element: Element, field: Field, group: Group) -> object:
        self._context.element = element
        text = element.text or ""
        if not text.strip():
            return gaps.empty(text, field, self._context)
        return gaps.unsplit_pair(text, self._context) if group is NAMED_VALUE else self.build(element, group)
