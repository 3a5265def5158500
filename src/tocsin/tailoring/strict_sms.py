"""An SMS within a profile's own limit. There the headline is the message, and the rest goes if it fits."""

import re
from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import NamedTuple

from tocsin import cap
from tocsin.formats import fitting
from tocsin.profiles.sms import SmsLimit
from tocsin.tailoring import layout
from tocsin.tailoring.content import Item

# With less than this of the headline, a cut text could not be trusted to name the hazard.
_LEAST_KEPT = 40
# Not after a short form such as "Rd." or "viz.", but after "now.".
_BETWEEN_SENTENCES = re.compile(
    r"(?<=[^\d\s]{4}[.!?])\s+|(?<= [a-z]{3}[.!?])(?<!viz\.) (?=[A-Z])|(?<=[।۔])\s+"
)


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
    headlines = [fitting.one_line(item.text or layout.headline_among(item, items)) for item in items]
    core = _joined(headlines)
    start = mark + limit.signature(message, lead.info, mark + core)
    if limit.holds(start + whole):
        return Fitted(start, whole)
    most = f"The {lead.language} SMS holds {limit.room_for(start + core)} characters"
    if limit.holds(start + core):
        body, left_out = _with_what_fits(limit, start, headlines, _extras(items, headlines, note))
        why = f"{most}, so it leaves out all or part of: {', '.join(left_out)}."
        return Fitted(
            start, body, limit.holds(f"{start}{body} {link}"), ("sms-partial", why) if left_out else None
        )
    if core == headlines[0] and (cut := _cut(limit, start, core, lead, link)):
        return Fitted(start, cut, True, ("text-cut", f"{most}. It is cut, and links to the rest."))
    why = f"{most}, too few for its headline. A cut could lose the warning, so the headline goes whole."
    return Fitted(start, core, finding=("sms-over-limit", why))


def _extras(items: list[Item], headlines: list[str], note: str) -> Iterator[tuple[int, str, str]]:
    """What may follow the headlines, the most needed first: whose it is, and its name for the author."""
    yield 0, "the note", note
    lead = items[0]
    for n, (item, headline) in enumerate(zip(items, headlines, strict=True)):
        if item.text:
            continue
        action, place = item.action, "" if headline.startswith(f"{item.area}: ") else item.area
        if action and place not in ("", lead.area) and action != lead.action:
            # With its place left out, "stay in" could be obeyed by someone who must leave.
            yield n, "the instruction", f"{place}: {action}"
        else:
            yield from ((n, "the instruction", action), (n, "the place", place))
        yield from ((n, "the time", item.onset), (n, "the time", item.time))
        yield from ((n, "the figures", fact) for fact in item.facts)


def _with_what_fits(
    limit: SmsLimit, start: str, headlines: list[str], extras: Iterable[tuple[int, str, str]]
) -> tuple[str, list[str]]:
    """Only whole sentences, and never a later one without the earlier: half an instruction misleads."""
    said, left_out = list(enumerate(headlines)), list[str]()
    for n, name, part in extras:
        for sentence in filter(None, _BETWEEN_SENTENCES.split(fitting.one_line(part))):
            longer = sorted([*said, (n, sentence)], key=itemgetter(0))
            if not limit.holds(start + _joined(words for _, words in longer)):
                left_out.append(name)
                break
            said = longer
    return _joined(words for _, words in said), list(dict.fromkeys(left_out))


def _joined(parts: Iterable[str]) -> str:
    """Each once. A headline that stands alone gains no full stop, for which there may be no room."""
    first, *others = dict.fromkeys(parts)
    return fitting.sentences([first, *others]) if others else first


def _cut(limit: SmsLimit, start: str, core: str, lead: Item, link: str) -> str:
    """The headline's beginning under the event's name; "" if there is no room for enough of it."""
    for length in range(limit.room_for(start + core) - len(start + link), _LEAST_KEPT, -1):
        kept = fitting.shorten(core, length)
        is_named = lead.event.casefold() in kept.casefold()
        body = kept if is_named else f"{lead.event}: {kept}"
        if len(kept) > _LEAST_KEPT and limit.holds(f"{start}{body} {link}"):
            return body
    return ""
