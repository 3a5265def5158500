"""Following a CAP feed's links: to the alerts that it lists, and to those that they refer to."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from urllib.parse import quote

from django.db import transaction
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import timing
from tocsin.database.pieces import in_pieces
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.watch import acting, items, kinds, web
from tocsin.watch.models import Item, Source
from tocsin.watch.reading import alerts
from tocsin.watch.reading.report import Report, cause_of

AT_ONCE = 8
MOST_LINKS = 200
MOST_MISSED = 20


def take(source: Source, keys: kinds.CapFeed, entries: Sequence[Report]) -> None:
    """Acts on a few at a time, so that the newest wait for no others."""
    keys_now = {entry.key for entry in entries}
    again = [item for item in source.items.filter(is_unfetched=True) if item.report.key not in keys_now]
    # An entry with no date may be news, and only its alert can say.
    wanted = [e for e in entries if e.link and not (e.issued_at and items.is_old(source, e))][:MOST_LINKS]
    fetched_now = {entry.key for entry in wanted}
    with transaction.atomic():
        kept = [items.keep(source, e, is_unfetched=bool(e.link)) for e in entries if e.key not in fetched_now]
    _settle(source, keys, kept)
    queue = [(entry, entry.fingerprint) for entry in wanted]
    queue += [(item.report, item.fingerprint) for item in again][: MOST_LINKS - len(queue)]
    for some in in_pieces(queue, AT_ONCE):
        answers = web.linked(keys, [entry.link for entry, _ in some])
        _settle(source, keys, [_keep(source, *pair, got) for pair, got in zip(some, answers, strict=True)])


@transaction.atomic
def _keep(source: Source, entry: Report, fingerprint: str, answer: bytes | Problem) -> Item:
    try:
        if isinstance(answer, Problem):
            raise answer
        return items.keep(source, _in_place_of(entry, answer), fingerprint=fingerprint)
    except Problem as problem:
        # The summary is judged meanwhile. Servers often list an alert a moment before they have it.
        summary = entry.but(
            fault=f"Its alert cannot be had. {cause_of(problem)}",
            issued_at=entry.issued_at or (source.first_read_at and timezone.now()),
        )
        is_recent = summary.issued_at is None or summary.issued_at > timezone.now() - items.FRESH
        again = is_recent or isinstance(answer, Problem)
        return items.keep(source, summary, fingerprint=fingerprint, is_unfetched=again)


def _in_place_of(entry: Report, xml: bytes) -> Report:
    report = alerts.read(xml, Hub.get().profile)
    position = {} if report.lat is not None else {"lat": entry.lat, "lon": entry.lon}
    return report.but(
        key=entry.key, link=entry.link, magnitude=report.magnitude or entry.magnitude, **position
    )


def _settle(source: Source, keys: kinds.CapFeed, kept: list[Item]) -> None:
    _fetch_missed(source, keys, [item for item in kept if item.report.corrects and not item.is_old])
    acting.on_pending(source, keys)


def _fetch_missed(source: Source, keys: kinds.CapFeed, corrections: list[Item]) -> None:
    """Without the one in the middle, a Cancel would not find the alert that went out."""
    tried: set[str] = set()
    brief = keys.model_copy(update={"timeout": min(keys.timeout, 3)})  # The corrections are waiting.
    while corrections and (sought := dict(_sought(source, keys, corrections, tried))):
        corrections = []
        for (link, (name, entry)), xml in zip(sought.items(), web.linked(brief, list(sought)), strict=True):
            with suppress(Problem), transaction.atomic():
                if isinstance(xml, bytes) and not items.has(source, name):
                    report = _in_place_of(entry.report if entry else Report(key=name, link=link), xml)
                    if name in report.names:
                        corrections.append(
                            items.keep(source, report, fingerprint=entry.fingerprint if entry else "")
                        )


def _sought(
    source: Source, keys: kinds.CapFeed, corrections: list[Item], tried: set[str]
) -> Iterator[tuple[str, tuple[str, Item | None]]]:
    """Links, each with the name of what it may lead to and the item that listed it."""
    for item in corrections:
        if message := items.message_of(item):
            for reference in reversed(alerts.corrected_by(message)):
                name = alerts.name_of(reference, message.status)
                if name not in tried and len(tried) < MOST_MISSED and not items.has(source, name):
                    tried.add(name)
                    yield from ((link, (name, None)) for link in _guesses(keys, item, message, reference))
                    yield from ((entry.report.link, (name, entry)) for entry in _listed(source, reference))


def _listed(source: Source, reference: cap.Reference) -> list[Item]:
    """Entries whose link was not followed, and which have the alert's identifier or its time."""
    unread = source.items.filter(xml=b"")
    alike = unread.filter(content__contains=reference.identifier) | unread.filter(
        issued_at=timing.usable(reference.sent)
    )
    return [item for item in alike[:3] if item.report.link]


def _guesses(keys: kinds.CapFeed, item: Item, message: cap.Alert, reference: cap.Reference) -> Iterator[str]:
    """A reference has no address. Most servers name each file after its identifier."""
    if keys.archive_url:
        link = keys.archive_url
        for part, value in (reference._asdict() | {"sent": reference.sent.isoformat()}).items():
            link = link.replace(f"{{{part}}}", quote(value, safe=""))
        yield link
    for safe in ("", ":@,+"):
        before, own, after = item.report.link.rpartition(quote(message.identifier, safe=safe))
        if own and before.count("/") > 2:
            yield before + quote(reference.identifier, safe=safe) + after
