"""Keeping items, and telling which belong together."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from django.db.models import F, QuerySet
from django.utils import timezone

from tocsin import cap
from tocsin.database.pieces import in_pieces
from tocsin.directory.models import Hub
from tocsin.watch import sources
from tocsin.watch.models import Item, Name, Source
from tocsin.watch.reading import alerts
from tocsin.watch.reading.report import Report, digest

FRESH = timedelta(hours=1)
STALE = timedelta(hours=24)
KEPT = timedelta(days=30)
# How far back a trusted source is searched for alerts in force. A long archive is not fetched whole.
BACKLOG = timedelta(days=7)


def unseen(source: Source, reports: Iterable[Report]) -> list[Report]:
    """Those that are new or revised, newest first."""
    now = timezone.now()
    newest_first = sorted(reports, key=lambda report: report.issued_at or now, reverse=True)
    latest: dict[str, Report] = {}
    for report in newest_first:
        latest.setdefault(digest(report.key), report)
    known: dict[str, str] = {}
    for some in in_pieces(latest, 5000):
        listed = source.items.filter(key__in=some)
        known.update(listed.values_list("key", "fingerprint"))
        listed.filter(listed_at__lt=now - timedelta(days=1)).update(listed_at=now)
    return [report for key, report in latest.items() if known.get(key) != report.fingerprint]


def is_old(source: Source, report: Report) -> bool:
    now, issued = timezone.now(), report.issued_at
    if source.kind == "sensor":  # It is speaking now, whatever its clock says.
        return False
    if issued is None:
        return source.first_read_at is None
    has_lapsed = (report.expires_at or issued + STALE) < now
    if is_backlog(source, issued):
        # Only the linked alert can say whether it is in force, or cancels one that is.
        return has_lapsed and not (report.link and not report.xml)
    return _predates(source, issued) or (issued < now - FRESH and has_lapsed)


def is_backlog(source: Source, issued: datetime) -> bool:
    """From the days before a trusted source's first poll. If it is in force it is relayed, with no page."""
    is_in_reach = _predates(source, issued) and issued > timezone.now() - BACKLOG
    return is_in_reach and bool(sources.stored(source).get("relay_as"))


def keep(source: Source, report: Report, *, fingerprint: str = "", is_unfetched: bool = False) -> Item:
    """Stores an item as yet to be acted on. `fingerprint` is that of the entry that linked to it."""
    now = timezone.now()
    item = source.items.filter(key=digest(report.key)).first() or Item(source=source, key=digest(report.key))
    before = Report.model_validate_json(item.content) if item.pk else None
    if item.xml and report.xml and report.issued_at and report.issued_at < item.issued_at:
        return item  # A cache has served an earlier version.
    # A drought that began months ago is news on the day that it turns red.
    has_worsened = before and 0 < before.severity.rank < report.severity.rank
    item.is_old = is_old(source, report) and not has_worsened
    item.content, item.xml = report.model_dump_json(), report.xml
    item.fingerprint = fingerprint or report.fingerprint
    item.issued_at, item.listed_at = report.issued_at or now, now
    if not (is_unfetched and item.is_unfetched):
        item.seen_at = now
    item.is_pending, item.is_faulty = True, bool(report.fault)
    item.is_unfetched = is_unfetched and not item.is_old
    item.save()
    names = dict.fromkeys(report.corrects, False) | dict.fromkeys(report.names, True)
    rows = [Name(item=item, digest=_digest(source, name), is_own=own) for name, own in names.items()]
    Name.objects.bulk_create(rows, ignore_conflicts=True)
    return item


def has(source: Source, name: str) -> bool:
    return Name.objects.filter(digest=_digest(source, name), is_own=True).exists()


def message_of(item: Item) -> cap.Alert | None:
    return alerts.message_in(bytes(item.xml), Hub.get().profile) if item.xml else None


def kin(item: Item) -> list[Item]:
    """The item, what it revises and what revises it, however many steps away; oldest first."""
    found, frontier = set[int](), {item.pk}
    while frontier:
        found |= frontier
        frontier = set(_sharing(frontier).values_list("item", flat=True)) - found
    return list(Item.objects.filter(pk__in=found).defer("xml").order_by("issued_at", "pk"))


def overtakers(item: Item) -> list[Item]:
    """The items that have taken its place. An Update that says nothing takes the place of nothing."""
    own = item.names.filter(is_own=True).values("digest")
    return [
        name.item
        for name in Name.objects.filter(digest__in=own).exclude(item=item).select_related("item")
        if not name.is_own or (name.item.issued_at, name.item.pk) > (item.issued_at, item.pk)
        if name.item.report.is_over or not name.item.report.is_blank
    ]


def latest(source: Source) -> QuerySet[Item]:
    return source.items.defer("xml").select_related("incident").order_by("-issued_at", "-pk")


def clear_away() -> None:
    """Not while a source may still list them: they would come back as new."""
    Item.objects.filter(listed_at__lt=F("source__changed_at") - KEPT).only("pk").delete()


def _predates(source: Source, issued: datetime) -> bool:
    return issued < (source.first_read_at or timezone.now()) - FRESH


def _sharing(items: Collection[int]) -> QuerySet[Name]:
    return Name.objects.filter(digest__in=Name.objects.filter(item__in=items).values("digest"))


def _digest(source: Source, name: str) -> str:
    return digest(f"{source.pk} {name}")
