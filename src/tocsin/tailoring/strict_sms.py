"""An SMS within a profile's own limit. There the headline is the message, and the rest goes if it fits."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tocsin import cap
from tocsin.formats import fitting
from tocsin.profiles.sms import SmsLimit
from tocsin.tailoring.content import Item

# With less than this of the headline, a cut text could not be trusted to name the hazard.
_LEAST_KEPT = 40
_BETWEEN_SENTENCES = re.compile(r"(?<=[^\d\s]{4}[.!?])\s+|(?<=[।۔])\s+")


class Fitted(NamedTuple):
    start: str  # The marks and the sender.
    body: str
    linked: bool = False
    finding: tuple[str, str] | None = None  # Its code and message.


def fit(
    limit: SmsLimit, message: cap.Alert, items: list[Item], note: str, *, whole: str, mark: str, link: str
) -> Fitted:
    """`whole` is all that there is to say. `mark` stays in front of everything, the sender included."""
    lead = items[0]
    headlines = list(dict.fromkeys(fitting.one_line(item.text or item.headline) for item in items))
    core = fitting.sentences(headlines) if headlines[1:] else headlines[0]
    start = mark + limit.signature(message, lead.info, mark + core)
    if limit.holds(start + whole):
        return Fitted(start, whole)
    most = f"The {lead.language} SMS holds {limit.room_for(start + core)} characters"
    if limit.holds(start + core):
        body, left_out = _with_what_fits(limit, start, core, _extras(items, note))
        why = f"{most}, so it leaves out all or part of: {', '.join(left_out)}."
        return Fitted(
            start, body, limit.holds(f"{start}{body} {link}"), ("sms-partial", why) if left_out else None
        )
    if not headlines[1:] and (cut := _cut(limit, start, core, lead, link)):
        return Fitted(start, cut, True, ("text-cut", f"{most}. It is cut, and links to the rest."))
    why = f"{most}, too few for its headline. A cut could lose the warning, so the headline goes whole."
    return Fitted(start, core, finding=("sms-over-limit", why))


def _extras(items: list[Item], note: str) -> Iterator[tuple[str, str]]:
    """What may follow the headlines, the most needed first. Each has its name, for the author."""
    yield "the note", note
    for item in items:
        if not item.text:
            yield from (("the instruction", item.action), ("the place", item.area))
            yield from (("the time", item.onset), ("the time", item.time))
            yield from (("the figures", fact) for fact in item.facts)


def _with_what_fits(
    limit: SmsLimit, start: str, core: str, extras: Iterable[tuple[str, str]]
) -> tuple[str, list[str]]:
    """Only whole sentences, and never a later one without the earlier: half an instruction misleads."""
    said, left_out = [core], list[str]()
    for name, part in extras:
        for sentence in filter(None, _BETWEEN_SENTENCES.split(fitting.one_line(part))):
            if sentence in said:
                continue
            if not limit.holds(start + fitting.sentences([*said, sentence])):
                left_out.append(name)
                break
            said.append(sentence)
    return fitting.sentences(said) if said[1:] else core, list(dict.fromkeys(left_out))


def _cut(limit: SmsLimit, start: str, core: str, lead: Item, link: str) -> str:
    """The headline's beginning under the event's name; "" if there is no room for enough of it."""
    for length in range(limit.room_for(start + core) - len(start + link), _LEAST_KEPT, -1):
        kept = fitting.shorten(core, length)
        is_named = lead.event.casefold() in kept.casefold()
        body = kept if is_named else f"{lead.event}: {kept}"
        if len(kept) > _LEAST_KEPT and limit.holds(f"{start}{body} {link}"):
            return body
    return ""
