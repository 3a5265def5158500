"""Choosing the operator's wording for a message, and filling it in."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tocsin import cap
from tocsin.directory import templating
from tocsin.directory.models import Hub, Template
from tocsin.formats import fitting
from tocsin.formats.language_tags import closeness
from tocsin.profiles.hazards import Prepared
from tocsin.tailoring import languages, measurements
from tocsin.tailoring.content import Item
from tocsin.tailoring.kinds import Kind


def choose(
    templates: Sequence[Template],
    kind: Kind,
    *,
    vocabulary: str,
    medium: str,
    reader: str,
    block: str,
    hub: str,
) -> Template | None:
    """The most specific that applies. Language counts most, then event, vocabulary and medium.

    The last three arguments are languages. No other than the reader's is used while the block is in it.
    """
    applying = [
        template
        for template in templates
        if template.event in kind.fits
        and template.vocabulary in ("", vocabulary)
        and template.medium in ("", medium)
    ]
    for tag in (reader,) if closeness(reader, block) else (reader, hub, block):
        # One with no language speaks through the block's words, so it is in the block's language.
        if found := most_specific((t for t in applying if closeness(tag, t.language or block)), kind, tag):
            return found
    return None


def most_specific(templates: Iterable[Template], kind: Kind, language: str) -> Template | None:
    def specificity(t: Template) -> tuple[int, ...]:
        nearness = closeness(language, t.language) if t.language else 0
        return nearness, kind.fits[t.event], bool(t.vocabulary), bool(t.medium)

    return max(templates, key=specificity, default=None)


def placeholders(message: cap.Alert, item: Item, kind: Kind, hub: Hub) -> dict[str, object]:
    """A value that the alert lacks is left out, so that a template which needs it fails."""
    info, language, hazard = item.info, item.language, kind.hazard
    assert info is not None
    typed = kind.message_type
    prepared = typed.text_in(language) if typed else None
    event = info.event
    if hazard and not closeness(language, info.language):
        event = prepared.event if prepared else hazard.name_in(language)
        info = _translated(info, typed.text_in(info.language) if typed else None, prepared)
    levels = {
        "severity": info.severity.value,
        "urgency": info.urgency.value,
        "certainty": info.certainty.value,
    }
    words = languages.words(language, hub)
    times = {"onset": info.onset, "expires": info.expires}
    return {
        "area": item.area,
        "event": event,
        "headline": info.headline or event,
        "description": info.description,
        "instruction": info.instruction,
        "action": info.instruction.strip()
        or info.description.strip()
        or (prepared.instruction if prepared else ""),
        "sender": info.sender_name or message.sender,
        "web": info.web,
        "parameters": measurements.values(info, hazard, language, hub),
        "units": {attribute.name: attribute.unit for attribute in hazard.attributes} if hazard else {},
        "measurements": fitting.sentences([*item.facts, item.onset]),
        "prepared": dict(prepared) if prepared else {},
        "cap": levels,
        **{name: words.level(level) for name, level in levels.items()},
        **{name: languages.local_time(moment, language, hub) for name, moment in times.items() if moment},
    }


def _translated(info: cap.Info, original: Prepared | None, wanted: Prepared | None) -> cap.Info:
    """Only words that are still the prepared ones have a known translation."""
    if original is None or wanted is None:
        return info

    def said(part: str) -> str:
        own: str = getattr(info, part)
        return (own.strip() == getattr(original, part) != "" and getattr(wanted, part)) or own

    return replace(
        info, headline=said("headline"), description=said("description"), instruction=said("instruction")
    )


def fill(template: Template, item: Item, values: dict[str, object]) -> Item | None:
    """The item in the template's words; a part that it does not give stays the alert's own.

    None when it writes nothing. Raises Problem when it is broken or needs a value that the alert lacks.
    """
    written = {
        part: text for part, source in template.parts.items() if (text := templating.render(source, values))
    }
    if not written:
        return None
    event = fitting.one_line(str(values["event"]))  # A cut text must name it, in the template's language.
    if "text" in written:
        return replace(item, event=event, text=written["text"])
    described = "description" in written
    return replace(
        item,
        event=event,
        headline=fitting.one_line(written.get("headline", item.headline)),
        description=written.get("description", item.description),
        detail=written.get("description", ""),
        instruction=written.get("instruction", item.instruction),
        # Whoever writes a description chooses the figures that are in it.
        facts=() if described else item.facts,
        onset="" if described else item.onset,
        is_templated=True,
    )
