"""Laying a reader's items out as a short text or as a letter."""

from tocsin.formats import sms
from tocsin.tailoring import fitting
from tocsin.tailoring.content import Item

# Even four UCS-2 parts hold more than this of a headline, so the hazard's name is known to survive.
_SURELY_KEPT = 40


def short_text(items: list[Item], note: str) -> str:
    parts = [part for item in items for part in (item.headline, item.action, item.area, item.time)]
    return fitting.sentences(dict.fromkeys([*parts, note]))


def fits(text: str, sms_parts: int | None) -> bool:
    return sms_parts is None or sms.count_parts(text) <= sms_parts


def cut_text(items: list[Item], note: str, *, mark: str, link: str, sms_parts: int | None) -> str:
    """What fits between the mark and the link. Hazard, action, place and time all keep their beginning."""
    lead, *others = items
    hazard = lead.headline
    if lead.event.casefold() not in hazard[:_SURELY_KEPT].casefold():
        hazard = f"{lead.event}: {hazard}"
    rest = fitting.sentences([note, *(item.headline for item in others if item.headline != lead.headline)])

    def joined(parts: list[str]) -> str:
        return fitting.sentences([*parts[:3], lead.time, parts[3]])

    def has_room(parts: list[str]) -> bool:
        return fits(f"{mark}{joined(parts)} {link}", sms_parts)

    return joined(fitting.share_out([hazard, lead.action, lead.area, rest], has_room))


def long_text(items: list[Item], note: str) -> str:
    paragraphs = [note]
    for item in items:
        facts = [item.area, item.time]
        if info := item.info:
            facts += [info.sender_name, info.contact, info.web]
        paragraphs += [item.headline, item.description, item.instruction, "\n".join(filter(None, facts))]
    # The note follows the first headline, which opens the letter.
    paragraphs[:2] = paragraphs[1::-1]
    return "\n\n".join(filter(None, paragraphs))
