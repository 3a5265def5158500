"""Commands that bring files into the directory."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from tocsin.cli import progress
from tocsin.cli.common import actor, opened_hub, read_file, remark
from tocsin.errors import Problem
from tocsin.readers.choices import Choices
from tocsin.readers.layouts import Layout

app = typer.Typer(
    help="Bring in areas, population, recipients, villages or cell towers.", no_args_is_help=True
)

File = Annotated[Path, typer.Argument(help="The file, or - for standard input.", show_default=False)]
Scheme = Annotated[str, typer.Option(metavar="S", help="The valueName of these codes in CAP geocodes.")]
Code = Annotated[str, typer.Option(metavar="T", help="The area's code.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check the file and store nothing.")]
SkipBad = Annotated[bool, typer.Option("--skip-bad", help="Import the good rows and list the rest.")]
Encoding = Annotated[str | None, typer.Option(help="The file's code page, such as cp1252.")]
Part = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet of a workbook, or the file in a zip.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option(metavar="COLUMN=HEADING", help="The heading that holds a column, or none. Repeatable."),
]
Rejected = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the bad rows here, as CSV.")]


@app.command("areas")
def import_areas(
    file: File,
    scheme: Scheme,
    code: Code,
    name: Annotated[str, typer.Option(metavar="T", help="Its name.")],
    parent: Annotated[str | None, typer.Option(metavar="T", help="The code of the area it lies in.")] = None,
    population: Annotated[str | None, typer.Option(metavar="T", help="How many people live in it.")] = None,
    name_in: Annotated[
        list[str] | None, typer.Option(metavar="LANG=T", help="Its name in another language. Repeatable.")
    ] = None,
    also: Annotated[
        list[str] | None, typer.Option(metavar="SCHEME=T", help="Its code in another scheme. Repeatable.")
    ] = None,
    crs: Annotated[
        str | None, typer.Option(metavar="CODE", help="The file's coordinate system, such as EPSG:32644.")
    ] = None,
    dry_run: DryRun = False,
    encoding: Encoding = None,
    part: Part = None,
    rejected: Rejected = None,
) -> None:
    """Add or update areas from GeoJSON, KML, a zipped shapefile or a table.

    Each T is a property's name or a pattern like 0{STATE}{COUNTY}.
    """
    names, aliases = _pairs(name_in, "--name-in", "ta=NAME_TA"), _pairs(also, "--also", "FIPS=GEOID")
    with opened_hub():
        from tocsin.directory import area_import
        from tocsin.readers import boundaries

        recipe = {"scheme": scheme, "code": code, "name": name, "parent": parent, "population": population}
        content, given = _read(file, boundaries.MOST_BYTES), Choices(encoding=encoding, part=part, crs=crs)
        job = partial(area_import.import_areas, content, names=names, aliases=aliases)
        bad_rows = partial(area_import.sources.rejected, content, [code, name])
        _run(job, recipe, given, dry_run, _writer(rejected, file, bad_rows))


@app.command("population")
def import_population(
    file: File,
    scheme: Scheme,
    code: Code,
    population: Annotated[str, typer.Option(metavar="T", help="How many people live in it.")],
    dry_run: DryRun = False,
    skip_bad: SkipBad = False,
    encoding: Encoding = None,
    part: Part = None,
    rejected: Rejected = None,
) -> None:
    """Give areas their population from a table. Each T is a heading or a pattern like 0{STATE}{COUNTY}."""
    with opened_hub():
        from tocsin.directory.area_import import sources
        from tocsin.directory.area_import.population import import_population
        from tocsin.readers import boundaries

        options = {"scheme": scheme, "code": code, "population": population, "skip_bad": skip_bad}
        content, given = _read(file, boundaries.MOST_BYTES), Choices(encoding=encoding, part=part)
        bad_rows = partial(sources.rejected, content, [code, population])
        _run(partial(import_population, content), options, given, dry_run, _writer(rejected, file, bad_rows))


@app.command("recipients")
def import_recipients(
    file: File,
    dry_run: DryRun = False,
    skip_bad: SkipBad = False,
    column: Columns = None,
    encoding: Encoding = None,
    part: Part = None,
    rejected: Rejected = None,
) -> None:
    """Add or update recipients, by id, from CSV or a workbook."""
    with opened_hub():
        from tocsin.directory.recipient_import import import_recipients, rows

        given = Choices(encoding=encoding, part=part, columns=_columns(column))
        _run_on_table(import_recipients, rows.LAYOUT, file, {"skip_bad": skip_bad}, given, dry_run, rejected)


@app.command("villages")
def import_villages(
    file: File,
    dry_run: DryRun = False,
    column: Columns = None,
    encoding: Encoding = None,
    part: Part = None,
    rejected: Rejected = None,
) -> None:
    """Add or update villages, their contacts and their plans, by id, from CSV or a workbook."""
    with opened_hub():
        from tocsin.villages.importing import LAYOUT, import_villages

        given = Choices(encoding=encoding, part=part, columns=_columns(column))
        _run_on_table(import_villages, LAYOUT, file, {}, given, dry_run, rejected)


@app.command("towers")
def import_towers(
    file: File,
    dry_run: DryRun = False,
    skip_bad: SkipBad = False,
    column: Columns = None,
    encoding: Encoding = None,
    part: Part = None,
    rejected: Rejected = None,
) -> None:
    """Replace the list of cell towers, from OpenCelliD's CSV or any table with lat, lon and range."""
    with opened_hub():
        from tocsin.directory.towers import LAYOUT, import_towers

        given = Choices(encoding=encoding, part=part, columns=_columns(column))
        _run_on_table(import_towers, LAYOUT, file, {"skip_bad": skip_bad}, given, dry_run, rejected)


Job = Callable[..., Any]
Writer = Callable[[list[str], Choices], None]


def _run_on_table(
    job: Job,
    layout: Layout,
    file: Path,
    options: Mapping[str, object],
    given: Choices,
    dry_run: bool,
    rejected: Path | None,
) -> None:
    from tocsin.readers import tables

    content = _read(file, tables.MOST_BYTES)
    bad_rows = partial(tables.rejected, content, layout)
    _run(partial(job, content), options, given, dry_run, _writer(rejected, file, bad_rows))


def _run(job: Job, options: Mapping[str, object], given: Choices, dry_run: bool, write_bad: Writer) -> None:
    from tocsin.directory.faults import BreaksRules, abridged

    try:
        with progress.shown() as shown:
            report = job(**options, **given, dry_run=dry_run, progress=shown, actor=actor())
    except BreaksRules as refusal:
        write_bad(refusal.faults, given)
        raise
    skipped = getattr(report, "skipped", [])
    for text in [*report.remarks, *abridged(skipped)]:
        remark(text)
    print(f"Dry run, nothing stored: {report}." if dry_run else f"{report}.")
    write_bad(skipped, given)


def _writer(target: Path | None, source: Path, bad_rows: Callable[..., Iterator[str]]) -> Writer:
    from tocsin.directory.faults import by_row

    if target and target.resolve() == source.resolve():
        raise Problem("--rejected would write over the file that is imported. Name another.")
    if target and not target.resolve().parent.is_dir():
        raise Problem(f"{target} cannot be written: there is no such folder.")

    def write(faults: list[str], given: Choices) -> None:
        if target:
            # Without the byte order mark, Excel would garble every name that is not in English.
            with target.open("w", encoding="utf-8-sig", newline="") as stream:
                stream.writelines(bad_rows(by_row(faults), **given))

    return write


def _read(file: Path, most_bytes: int) -> bytes:
    from tocsin.readers.archives import refuse_over

    with suppress(OSError):
        refuse_over(file.stat().st_size, most_bytes)
    return read_file(file, at_most=most_bytes + 1)


def _columns(given: list[str] | None) -> dict[str, str]:
    return _pairs(given, "--column", 'sms="Contact 1"', may_be_empty=True)


def _pairs(
    given: list[str] | None, option: str, example: str, *, may_be_empty: bool = False
) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in given or []:
        key, sign, value = text.partition("=")
        if not (key and sign and (value or may_be_empty)):
            raise Problem(f'"{text}" does not fit {option}. Write it like {option} {example}.')
        if pairs.setdefault(key, value) != value:
            raise Problem(f'{option} gives "{key}" twice.')
    return pairs
