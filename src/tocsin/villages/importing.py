"""Adds or updates villages and their plans from a table: all of it, or nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Unpack

from django.db import transaction

from tocsin.audit import log
from tocsin.directory.faults import BadRow, BreaksRules, Fault, counted
from tocsin.directory.models import Hub
from tocsin.errors import Problem, some_of
from tocsin.readers import cells, coordinates, tables
from tocsin.readers.choices import Choices, Progress, progress_of
from tocsin.villages import editing, plans
from tocsin.villages.models import ResponsePlan, Village

LAYOUT = tables.Layout(
    {
        "id": ["code", "village id"],
        "name": ["village", "village name"],
        "lat": coordinates.LAT_HEADINGS,
        "lon": coordinates.LON_HEADINGS,
        "area": [],
        "primary": ["contact", "contacts"],
        "alternate": ["alternates"],
        "neighbours": ["neighbors", "neighbour", "neighbor"],
        "devices": ["device"],
        "hazard": ["event"],
        "language": [],
        "plan": [],
    },
    key="id",
)
MOST_ROWS = 200_000


@dataclass(frozen=True)
class Report:
    added: int
    updated: int
    plans: int
    remarks: list[str]

    def __str__(self) -> str:
        return (
            f"{counted(self.added, 'village')} added, {self.updated:,} updated, {counted(self.plans, 'plan')}"
        )


def import_villages(content: bytes, *, dry_run: bool = False, actor: str, **given: Unpack[Choices]) -> Report:
    table = tables.read(content, LAYOUT, **given)
    job = _Import(table)
    report = job.check(progress_of(given))
    if job.faults:
        raise BreaksRules([*table.remarks, *sorted(job.faults, key=lambda fault: fault.number)])
    if not dry_run:
        with transaction.atomic():
            job.editor.store()
            plans.store(job.plans)
            log.record(actor, "villages.imported", "villages", str(report))
    return report


class _Import:
    """A village has a row for each of its plans. Its other columns need be filled in only once."""

    def __init__(self, table: tables.Table) -> None:
        self.faults: list[BadRow] = []
        self.editor = editing.Editor()
        self.plans: list[ResponsePlan] = []
        self._villages: dict[str, tuple[int, dict[str, str]]] = {}
        self._plan_rows: list[tables.Row] = []
        for count, row in enumerate(table.rows):
            if count == MOST_ROWS:
                raise Problem(f"The file has more than {MOST_ROWS:,} rows.")
            with self._noting(row.number):
                self._gather(row)
        self._remarks = list(table.remarks)

    def check(self, progress: Progress) -> Report:
        sound: dict[str, Village] = {}
        for done, (code, (number, values)) in enumerate(self._villages.items()):
            progress("Checking villages", done, len(self._villages))
            with self._noting(number):
                sound[code] = self.editor.describe(values)
        for code in sound:
            with self._noting(self._villages[code][0]):
                self.editor.connect(code)
        self._check_plans(sound)
        led = set(Village.objects.filter(contacts__is_alternate=False).values_list("code", flat=True))
        if unled := [
            v.name for code, v in sound.items() if not self._villages[code][1].get("primary", code in led)
        ]:
            self._remarks.append(f"These have no primary contact: {some_of(unled)}.")
        added = sum(village.pk is None for village in sound.values())
        return Report(added, len(sound) - added, len(self.plans), list(dict.fromkeys(self._remarks)))

    def _gather(self, row: tables.Row) -> None:
        if row.fault:
            raise Problem(row.fault)
        is_bare = len(row.values) > 2 and sum(map(bool, row.values.values())) == 1
        if is_bare and " " in row.values["id"] and row.values["id"] not in self.editor.villages:
            raise Problem("It has nothing but an id. If it is a note, take it out; if not, give it a name.")
        first, values = self._villages.setdefault(row.values["id"], (row.number, {}))
        for column in filter(row.values.__contains__, editing.COLUMNS):
            given = " ".join(row.values[column].split())
            if given and values.get(column) not in (None, "", given):
                raise BreaksRules(
                    [Fault(column, f"It differs from an earlier row of this id, from row {first} on.")]
                )
            values[column] = given or values.get(column, "")
        if row.values.get("plan") or row.values.get("hazard"):
            self._plan_rows.append(row)

    def _check_plans(self, sound: dict[str, Village]) -> None:
        hub, firsts = Hub.get(), dict[tuple[str, str, str], int]()
        for number, values, _ in self._plan_rows:
            if village := sound.get(values["id"]):
                with self._noting(number):
                    given = (values.get(column, "") for column in ("hazard", "language", "plan"))
                    hazard, language, text = given
                    plan, remarks = plans.checked(village, hazard, language, text, hub)
                    if (
                        first := firsts.setdefault((village.code, plan.hazard, plan.language), number)
                    ) != number:
                        raise Problem(f"It repeats the plan for {cells.quoted(hazard)} of row {first}.")
                    self.plans.append(plan)
                    self._remarks += remarks

    @contextmanager
    def _noting(self, number: int) -> Iterator[None]:
        try:
            yield
        except BreaksRules as refusal:
            self.faults += [BadRow(number, fault, f"Row {number}, {fault}") for fault in refusal.faults]
        except Problem as problem:
            self.faults.append(BadRow(number, str(problem), f"Row {number}: {problem}"))
