"""Choosing the operator's wording for a message, and filling it in."""

from collections.abc import Sequence

from tocsin import cap
from tocsin.alerts.targeting import Bulletin
from tocsin.directory import templating
from tocsin.directory.models import Hub, Template
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import languages


def choose(
    templates: Sequence[Template], bulletin: Bulletin, *, vocabulary: str, language: str, medium: str
) -> Template | None:
    """The most specific that applies. Language counts most, then event, vocabulary and medium."""
    applying = [
        template
        for template in templates
        if (not template.event or template.event in bulletin.events)
        and (not template.language or closeness(language, template.language))
        and template.vocabulary in ("", vocabulary)
        and template.medium in ("", medium)
    ]

    def specificity(t: Template) -> tuple[int, ...]:
        return closeness(language, t.language), bool(t.event), bool(t.vocabulary), bool(t.medium)

    return max(applying, key=specificity, default=None)


def fill(template: Template, message: cap.Alert, info: cap.Info, area: str, hub: Hub) -> str:
    """Raises Problem when the template is broken or needs a value that the alert lacks."""
    language = template.language or info.language
    values: dict[str, object] = {
        "area": area,
        "event": info.event,
        "headline": info.headline or info.event,
        "description": info.description,
        "instruction": info.instruction,
        "severity": info.severity.value,
        "urgency": info.urgency.value,
        "certainty": info.certainty.value,
        "sender": info.sender_name or message.sender,
        "web": info.web,
        "parameters": dict(reversed(info.parameters)),
    }
    for name, moment in (("onset", info.onset), ("expires", info.expires)):
        if moment:
            values[name] = languages.local_time(moment, language, hub)
    return templating.render(template.text, values).strip()
