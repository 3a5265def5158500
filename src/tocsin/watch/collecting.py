"""One poll of each kind of source."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from tocsin.database.pieces import in_pieces
from tocsin.directory.models import Hub
from tocsin.watch import acting, clock, following, items, kinds, mailbox, web
from tocsin.watch.models import Source
from tocsin.watch.reading import feeds, gdacs, mail, usgs
from tocsin.watch.reading.report import cause_of, digest, refused


def collect(source: Source, keys: kinds.Keys) -> None:
    """Raises Problem when the source cannot be read at all."""
    if isinstance(keys, kinds.Feed):
        _feed(source, keys)
    elif isinstance(keys, kinds.Mailbox):
        _mailbox(source, keys)
    elif isinstance(keys, kinds.Clock):
        _move_on(source, {"ahead": clock.seconds_ahead(keys)}, has_changed=True)


def _feed(source: Source, keys: kinds.Feed) -> None:
    page = web.feed(keys, source.cursor)
    if isinstance(keys, kinds.CapFeed):
        entries = [] if page.body is None else feeds.read(page.body, page.url, Hub.get().profile)
        following.take(source, keys, items.unseen(source, entries))
    else:
        entries = (
            [] if page.body is None else (usgs if isinstance(keys, kinds.Usgs) else gdacs).read(page.body)
        )
        unseen = items.unseen(source, entries)
        for some in in_pieces(unseen, 200):  # The write lock is never held for long.
            with transaction.atomic():
                for report in some:
                    items.keep(source, report)
            acting.on_pending(source, keys)
        acting.on_pending(source, keys)
    _move_on(source, page.cursor, has_changed=page.body is not None)


def _mailbox(source: Source, keys: kinds.Mailbox) -> None:
    try:
        for letter in mailbox.new_mail(keys, source.cursor):
            try:
                reports = mail.read(letter.raw, letter.arrived_at, keys.senders, Hub.get().profile)
            except Exception as error:
                reports = [refused(digest(letter.raw), cause_of(error)).but(issued_at=letter.arrived_at)]
            if letter.is_cut:
                cut = f"Only the first {mailbox.MOST_MAIL_BYTES // 2**20} MB of the mail were read."
                reports = [report.but(fault=f"{cut} {report.fault}") for report in reports]
            with transaction.atomic():
                for report in items.unseen(source, reports):
                    items.keep(source, report)
                _move_on(source, letter.cursor, has_changed=bool(reports))
    finally:
        acting.on_pending(source, keys)


def _move_on(source: Source, cursor: dict[str, Any], *, has_changed: bool) -> None:
    """Only once the items are stored, and not if the source was pointed elsewhere meanwhile."""
    unchanged = Source.objects.filter(pk=source.pk, sealed_settings=source.sealed_settings)
    unchanged.update(cursor=cursor, **({"changed_at": timezone.now()} if has_changed else {}))
