"""Adds or updates recipients from a table."""

from dataclasses import dataclass

from django.db import transaction

from tocsin.audit import log
from tocsin.directory import tables
from tocsin.directory.faults import BreaksRules, counted
from tocsin.directory.recipient_import.rows import LAYOUT, RowReader
from tocsin.directory.recipient_import.staging import staging_area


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
    with staging_area() as staged:
        staged.add(reader.people(table.rows))
        if reader.faults and not skip_bad:
            advice = f"Mend {counted(len(reader.faults), 'bad row')}, or import the rest with --skip-bad."
            raise BreaksRules([*table.remarks, *reader.faults], advice=advice)
        known = staged.count_known()
        report = Report(staged.count - known, known, reader.faults, [*table.remarks, *reader.remarks()])
        if staged.count and not dry_run:
            with transaction.atomic():
                staged.merge(table.columns)
                log.record(actor, "recipients.imported", "recipients", str(report))
    return report
