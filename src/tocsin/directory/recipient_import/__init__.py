"""Adds or updates recipients from a table."""

from dataclasses import dataclass
from typing import Unpack

from django.db import transaction

from tocsin.audit import log
from tocsin.database.pieces import in_pieces
from tocsin.directory.faults import counted
from tocsin.directory.recipient_import import merging, staging
from tocsin.directory.recipient_import.rows import LAYOUT, RowReader
from tocsin.readers import tables
from tocsin.readers.choices import Choices, progress_of


@dataclass(frozen=True)
class Report:
    added: int
    updated: int  # Already known, whether or not the file says anything new of them.
    skipped: list[str]  # One line for each bad row.
    remarks: list[str]

    def __str__(self) -> str:
        skipped = f", {counted(len(self.skipped), 'row')} skipped" if self.skipped else ""
        return f"{counted(self.added, 'recipient')} added, {self.updated:,} updated{skipped}"


def import_recipients(
    content: bytes, *, dry_run: bool = False, skip_bad: bool = False, actor: str, **given: Unpack[Choices]
) -> Report:
    table = tables.read(content, LAYOUT, **given)
    reader = RowReader(table.columns)
    people, count, known = reader.people(table.rows), 0, 0
    with staging.staging_area(table.columns) as staged:
        for piece in in_pieces(people, staging.PEOPLE_PER_PIECE):
            count += len(piece)
            known += len(codes := merging.known_codes(piece))
            reader.note_placeless(piece, known=codes)
            if not dry_run and (skip_bad or not reader.faults):
                staged.add(piece)
        if reader.faults and not skip_bad:
            raise reader.faults.refusal(table.remarks)
        report = Report(count - known, known, reader.faults, [*table.remarks, *reader.remarks()])
        if count and not dry_run:
            with transaction.atomic():
                staged.accept()
                log.record(actor, "recipients.imported", "recipients", str(report))
            progress = progress_of(given)
            staging.merge_accepted(lambda done: progress("Storing recipients", min(done, count), count))
    return report
