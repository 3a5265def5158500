"""An alert's own words in each of its languages, for everyone in all of its areas at once."""

from tocsin import cap
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.channels.broadcast import Words
from tocsin.directory.models import Hub
from tocsin.formats import fitting
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import content, layout, standalone
from tocsin.tailoring.content import Item
from tocsin.tailoring.coverage import Coverage
from tocsin.tailoring.kinds import Kinds
from tocsin.tailoring.statements import Statements

ByLanguage = dict[str, Words]


def of(case: Case, lineage: list[Alert]) -> ByLanguage:
    """Without marks. A correction with no info names the warning, and says no more than its note."""
    message, note = case.message, fitting.one_line(case.message.note)
    if message.infos and not case.is_cancel:
        return {language: _words(items, "") for language, items in _items(case).items()}
    if message.infos:
        said = content.said_in([alert.message for alert in lineage] or [message])
        return {
            language: _words([content.as_cancelled(item, said) for item in items], note)
            for language, items in _items(case).items()
        }
    if original := next((alert.message for alert in reversed(lineage) if alert.message.infos), None):
        return {
            language: _words([Item(language, item.headline, area=item.area) for item in items], note)
            for language, items in _items(Case(original, None)).items()
        }
    return {case.hub.language: Words("", f"{message.msg_type} from {message.sender}", note, "", "")}


def marked(words: ByLanguage, message: cap.Alert, hub: Hub) -> ByLanguage:
    return {tag: said._replace(mark=standalone.mark_of(message, tag, hub)) for tag, said in words.items()}


def _items(case: Case) -> dict[str, list[Item]]:
    coverage = Coverage(case.targeting.bulletins, case.gazetteer)
    kinds = Kinds(case.message, case.hub.profile)
    statements = Statements(case, kinds, verbatim=True, report=lambda code, message: None)
    languages = dict.fromkeys(info.language for info in case.message.infos)
    return {
        language: statements.items(coverage.share(coverage.whole_alert), language, "", "")
        for language in sorted(languages, key=lambda tag: -closeness(case.hub.language, tag))
    }


def _words(items: list[Item], note: str) -> Words:
    lead = items[0]
    if len(items) == 1:
        return Words("", lead.headline, fitting.one_line(f"{lead.action} {note}"), lead.area, lead.time)
    # Each statement keeps its own place beside it, or one district's all-clear could pass for another's.
    rest = layout.short_text(items, note).removeprefix(fitting.sentences([lead.headline]))
    return Words("", lead.headline, rest.strip(), "", "")
