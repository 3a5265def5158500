"""Adds or updates recipients from a table."""

from dataclasses import dataclass
from itertools import islice

from django.db import transaction

from tocsin.audit import log
from tocsin.directory.faults import BreaksRules, counted
from tocsin.directory.recipient_import import merging, staging
from tocsin.directory.recipient_import.rows import LAYOUT, RowReader
from tocsin.readers import tables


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
    content: bytes, *, dry_run: bool = False, skip_bad: bool = False, encoding: str | None = None, actor: str
) -> Report:
    table = tables.read(content, LAYOUT, encoding=encoding)
    reader = RowReader(table.columns)
    people, count, known = reader.people(table.rows), 0, 0
    with staging.staging_area(table.columns) as staged:
        while piece := list(islice(people, staging.PEOPLE_PER_PIECE)):
            count += len(piece)
            known += merging.count_known(piece)
            if not dry_run and (skip_bad or not reader.faults):
                staged.add(piece)
        if reader.faults and not skip_bad:
            advice = f"Mend {counted(len(reader.faults), 'bad row')}, or import the rest with --skip-bad."
            raise BreaksRules([*table.remarks, *reader.faults], advice=advice)
        report = Report(count - known, known, reader.faults, [*table.remarks, *reader.remarks()])
        if count and not dry_run:
            with transaction.atomic():
                staged.accept()
                log.record(actor, "recipients.imported", "recipients", str(report))
            staging.merge_accepted()
    return report
