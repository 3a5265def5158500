"""From a reader's share of an alert to what they are told, in the operator's words or the alert's own."""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.case import Case
from tocsin.directory.models import BARE, Template
from tocsin.errors import Problem
from tocsin.formats.fitting import one_line
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import aggregation, blocks, content, templates
from tocsin.tailoring.aggregation import Statement
from tocsin.tailoring.content import Item
from tocsin.tailoring.coverage import Portion, Share
from tocsin.tailoring.kinds import Kind, Kinds
from tocsin.tailoring.naming import Namer

TEMPLATE_FAILED = "template-failed"


class Statements:
    """Each step is remembered, since readers who differ in one respect share all the others."""

    def __init__(
        self, case: Case, kinds: Kinds, *, verbatim: bool, report: Callable[[str, str], None]
    ) -> None:
        self.namer = Namer(case.gazetteer)
        self._case, self._hub, self._message = case, case.hub, case.message
        self.blocks = cache(partial(blocks.for_reader, hub=case.hub, kinds=kinds, gazetteer=case.gazetteer))
        self._report = report
        self._templates = [] if verbatim or case.is_cancel else list(Template.objects.order_by("pk"))
        self._template = cache(self._choose)
        self._statements = cache(self._gather)
        self._item = cache(self._in_own_words)
        self._placeholders = cache(partial(templates.placeholders, case.message, hub=case.hub))
        self._filled = cache(self._fill)
        self._area = cache(self._name_areas)

    def items(self, share: Share, language: str, vocabulary: str, medium: str) -> list[Item]:
        """Gravest first. Language never outranks danger."""
        told: list[tuple[Kind, Item]] = []
        for statement, exact in self._statements(share.portion, language):
            item = self.templated(statement, share, language, vocabulary, medium, exact=exact)
            # One text for two hazards would hide the second.
            if item and not (item.text and any(item.text == other.text for _, other in told)):
                told.append((statement.kind, item))
            else:
                told += [(statement.kind, own) for own in self._own(statement, share, exact)]
        if len(told) > 1:
            told.sort(key=lambda one: self._order(one[0], one[1].info, one[1].language))
        return [item for _, item in told]

    def templated(
        self, statement: Statement, share: Share, language: str, vocabulary: str, medium: str, *, exact: bool
    ) -> Item | None:
        """None when the alert's own words are to be used."""
        spoken = statement.info.language
        template = self._template(statement.kind, vocabulary, medium, language, spoken)
        if template is None:
            return None
        language = template.language or spoken
        area = self._area(statement, share, language, exact)
        return self._filled(template, self._item(statement, area, language), statement.kind)

    def _name_areas(self, statement: Statement, share: Share, language: str, exact: bool) -> str:
        return self.namer.areas(statement.blocks, share, language, exact=exact, as_described=False)

    def _fill(self, template: Template, item: Item, kind: Kind) -> Item | None:
        try:
            return templates.fill(template, item, self._placeholders(item, kind))
        except Problem as problem:
            self._report(TEMPLATE_FAILED, f"The alert's own text is used in place of {template}. {problem}")
            return None

    def _choose(self, kind: Kind, vocabulary: str, medium: str, reader: str, block: str) -> Template | None:
        # A whole message that was written for any medium is no part of a CAP block.
        usable = [t for t in self._templates if medium != BARE or t.medium or not t.text]
        return templates.choose(
            usable,
            kind,
            vocabulary=vocabulary,
            medium=medium,
            reader=reader,
            block=block,
            hub=self._hub.language,
        )

    def _gather(self, portion: Portion, language: str) -> list[tuple[Statement, bool]]:
        """Each with whether its places must be named exactly: a district's all-clear is no province's."""
        found = aggregation.by_hazard(self.blocks(portion, language))
        if len(found) > 1:
            found.sort(key=lambda one: self._order(one.kind, one.info, one.info.language))
        said = Counter(statement.kind.subject for statement in found)
        return [
            (one, self._case.is_cancel or one.kind.stands_down or said[one.kind.subject] > 1) for one in found
        ]

    def _own(self, statement: Statement, share: Share, exact: bool) -> list[Item]:
        items, parts = [], statement.by_own_words
        for part in parts:
            language = part.info.language
            area = self.namer.areas(
                part.blocks, share, language, exact=exact or len(parts) > 1, as_described=True
            )
            items.append(self._item(part, area, language))
        return items

    def _in_own_words(self, statement: Statement, area: str, language: str) -> Item:
        item = content.item(self._message, statement.info, statement.kind, area, language, self._hub)
        described = (
            one_line(area.description) for block in statement.blocks for area in block.areas.values()
        )
        item.described_area = ", ".join(filter(None, dict.fromkeys(described)))
        return item

    def _order(self, kind: Kind, info: cap.Info | None, language: str) -> tuple[int, ...]:
        return (
            kind.stands_down,
            -timing.priority(self._message, info),
            -closeness(self._hub.language, language),
        )
