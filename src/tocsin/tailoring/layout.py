"""Laying a reader's items out as a short text or as a letter."""

from tocsin.channels.base import Medium
from tocsin.formats import fitting, sms, web_push
from tocsin.tailoring.content import Item

# Even four UCS-2 parts hold more than this of a headline, so the hazard's name is known to survive.
_SURELY_KEPT = 40
# Figures give way, last first, rather than leave less than this of the hazard, the action or the place.
_LEAST_KEPT = 25


def whole(items: list[Item], note: str, *, as_letter: bool) -> str:
    if len(items) == 1 and items[0].text:
        return items[0].text
    return long_text(items, note) if as_letter else short_text(items, note)


def short_text(items: list[Item], note: str) -> str:
    parts: list[str] = []
    for item in items:
        if item.text:
            parts.append(item.text)
            continue
        # What an earlier statement said is not repeated, but each keeps its own place and figures.
        headline = headline_among(item, items)
        words = (headline, item.detail, item.action)
        parts += [one for one in dict.fromkeys(words) if one not in parts]
        parts += [_unsaid(item.area, item) if headline == item.headline else "", *item.facts, item.onset]
        if item.time not in parts:
            parts.append(_unsaid(item.time, item))
    return fitting.sentences(parts if note in parts else [*parts, note])


def fits(text: str, sms_parts: int | None, medium: str = "") -> bool:
    if medium == Medium.PUSH:
        return web_push.fits(text)
    return sms_parts is None or sms.count_parts(text) <= sms_parts


def cut_text(
    items: list[Item], note: str, *, mark: str, link: str, sms_parts: int | None, medium: str = ""
) -> str:
    """What fits between the mark and the link. Hazard, action, place and time all keep their beginning."""
    lead, *others = items
    hazard = lead.headline
    if lead.event.casefold() not in hazard[:_SURELY_KEPT].casefold():
        hazard = f"{lead.event}: {hazard}"
    # The place comes first, or a neighbour's all-clear could be taken for the end of this warning.
    headlines = (
        ": ".join(filter(None, (item.area, item.headline)))
        for item in others
        if (item.area, item.headline) != (lead.area, lead.headline)
    )
    rest = fitting.sentences([note, lead.detail if lead.instruction else "", *headlines])
    wanted = [hazard, lead.text or lead.action, lead.area, rest]
    facts = [fact for fact in (*lead.facts, lead.onset) if fact]

    def joined(parts: list[str]) -> str:
        return fitting.sentences([*parts[:3], *facts, lead.time, parts[3]])

    def has_room(parts: list[str]) -> bool:
        return fits(f"{mark}{joined(parts)} {link}", sms_parts, medium)

    while facts and not has_room([fitting.shorten(fitting.one_line(part), _LEAST_KEPT) for part in wanted]):
        facts.pop()
    return joined(fitting.share_out(wanted, has_room))


def long_text(items: list[Item], note: str) -> str:
    paragraphs = [note]
    for item in items:
        if item.text:
            paragraphs.append(item.text)
            continue
        places = dict.fromkeys(_unsaid(place, item) for place in (item.area, item.described_area))
        facts = [*places, *item.facts, item.onset, _unsaid(item.time, item)]
        if info := item.info:
            facts += [info.sender_name, info.contact, info.web]
        paragraphs += [
            headline_among(item, items),
            item.description,
            item.instruction,
            "\n".join(filter(None, facts)),
        ]
    # The note follows the first headline, which opens the letter.
    paragraphs[:2] = paragraphs[1::-1]
    return "\n\n".join(filter(None, paragraphs))


def headline_among(item: Item, items: list[Item]) -> str:
    """Beside a warning, "the danger has passed" must say where before it says anything else."""
    if item.stands_down and item.area and not all(one.stands_down for one in items):
        return item.headline if item.headline.startswith(item.area) else f"{item.area}: {item.headline}"
    return item.headline


def _unsaid(words: str, item: Item) -> str:
    """A template in parts need not say where and until when. What it leaves out is added."""
    is_said = item.is_templated and any(
        words in part for part in (item.headline, item.detail, item.instruction)
    )
    return "" if is_said else words
