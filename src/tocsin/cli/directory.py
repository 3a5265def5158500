"""Commands that set a hub up and keep its directory."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tocsin.cli.common import BREAKS_RULES, actor, opened_hub, read_file, remark
from tocsin.errors import Problem

app = typer.Typer()
imports = typer.Typer(help="Bring in areas, recipients, villages or cell towers.", no_args_is_help=True)
exports = typer.Typer(help="Write out what the hub holds.", no_args_is_help=True)
token = typer.Typer(help="Manage the tokens with which agencies call the API.", no_args_is_help=True)
audit = typer.Typer(help="Check the log of who did what.", no_args_is_help=True)
app.add_typer(imports, name="import")
app.add_typer(exports, name="export")
app.add_typer(token, name="token")
app.add_typer(audit, name="audit")

File = Annotated[Path, typer.Argument(help="The file, or - for standard input.", show_default=False)]

_NEXT_STEPS = """Next, name your agency in a file, setup.toml:
  [[agencies]]
  code = "centre"
  name = "Warning Centre"

Then make the first administrator, whose one-time password is printed, and sign in at /console/:
  tocsin apply setup.toml
  tocsin user create admin --agency centre --role administrator
  tocsin serve

The console can do the rest, and so can these:
  tocsin apply SETUP.toml            more agencies, categories and channels
  tocsin import areas FILE ...       boundaries, from GeoJSON
  tocsin import recipients FILE      people, from CSV or a workbook
  tocsin token create --agency CODE  a key to the API"""


@app.command()
def init(
    profile: Annotated[
        str | None, typer.Option(help="A shipped profile's name, or a folder. A new hub's default is cap.")
    ] = None,
) -> None:
    """Create the hub's folder, database and keys. Running it again loses nothing."""
    from tocsin import home, profiles
    from tocsin.profiles import keeping

    if profile is not None:
        profile = profiles.locate(profile)
        profiles.load(profile).verify()
    with opened_hub(create=True) as is_new:
        from tocsin.directory import hub

        name = hub.initialise(profile, actor=actor()).profile_name
    keeping.keep(name, home.folder())
    print(f"{'Created' if is_new else 'Kept'} the hub in {home.folder()}, with the profile {name}.")
    if is_new:
        remark(_NEXT_STEPS)
    if ready := profiles.load(name).file("setup.toml"):
        remark(f"The profile has a setup file to start from: {ready}")


@app.command()
def apply(file: File) -> None:
    """Create or update what a setup file names: all of it, or nothing."""
    with opened_hub():
        from tocsin.directory import setup

        _remarks(setup.apply(read_file(file), actor=actor(), folder=file.parent))
    print(f"Applied {file}.")


@imports.command("areas")
def import_areas(
    file: File,
    scheme: Annotated[str, typer.Option(metavar="S", help="The valueName of these codes in CAP geocodes.")],
    code: Annotated[str, typer.Option(metavar="T", help="The area's code.")],
    name: Annotated[str, typer.Option(metavar="T", help="Its name.")],
    parent: Annotated[str | None, typer.Option(metavar="T", help="The code of the area it lies in.")] = None,
    population: Annotated[str | None, typer.Option(metavar="T", help="How many people live in it.")] = None,
    name_in: Annotated[
        list[str] | None, typer.Option(metavar="LANG=T", help="Its name in another language. Repeatable.")
    ] = None,
    also: Annotated[
        list[str] | None, typer.Option(metavar="SCHEME=T", help="Its code in another scheme. Repeatable.")
    ] = None,
) -> None:
    """Add or update areas from GeoJSON. Each T is a property's name or a pattern like 0{STATE}{COUNTY}."""
    with opened_hub():
        from tocsin.directory import area_import

        report = area_import.import_areas(
            read_file(file),
            scheme=scheme,
            code=code,
            name=name,
            parent=parent,
            population=population,
            names=_pairs(name_in, "--name-in", example="ta=NAME_TA"),
            aliases=_pairs(also, "--also", example="FIPS=GEOID"),
            actor=actor(),
        )
    _remarks(report.remarks)
    print(f"{report}.")


@imports.command("recipients")
def import_recipients(
    file: File,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the file and store nothing.")] = False,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Import the good rows and list the rest.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="The code page of a CSV file, such as cp1252.")] = None,
) -> None:
    """Add or update recipients, by id, from CSV or a workbook."""
    with opened_hub():
        from tocsin.directory import recipient_import

        report = recipient_import.import_recipients(
            read_file(file), dry_run=dry_run, skip_bad=skip_bad, encoding=encoding, actor=actor()
        )
    _remarks([*report.remarks, *report.skipped])
    print(f"Dry run, nothing stored: {report}." if dry_run else f"{report}.")


@imports.command("villages")
def import_villages(
    file: File,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the file and store nothing.")] = False,
    encoding: Annotated[str | None, typer.Option(help="The code page of a CSV file, such as cp1252.")] = None,
) -> None:
    """Add or update villages, their contacts and their plans, by id, from CSV or a workbook."""
    with opened_hub():
        from tocsin.villages import importing

        report = importing.import_villages(read_file(file), dry_run=dry_run, encoding=encoding, actor=actor())
    _remarks(report.remarks)
    print(f"Dry run, nothing stored: {report}." if dry_run else f"{report}.")


@imports.command("towers")
def import_towers(
    file: File,
    skip_bad: Annotated[bool, typer.Option("--skip-bad", help="Import the good rows.")] = False,
    encoding: Annotated[str | None, typer.Option(help="The code page of a CSV file, such as cp1252.")] = None,
) -> None:
    """Replace the list of cell towers, from OpenCelliD's CSV or any table with lat, lon and range."""
    with opened_hub():
        from tocsin.directory import towers

        report = towers.import_towers(read_file(file), skip_bad=skip_bad, encoding=encoding, actor=actor())
    _remarks(report.remarks)
    print(f"{report}.")


@exports.command("recipients")
def export_recipients() -> None:
    """Print the recipients as CSV, in the columns that the import reads."""
    with opened_hub():
        from tocsin.directory import recipient_export

        recipient_export.export_recipients(sys.stdout)


@token.command("create")
def create_token(
    agency: Annotated[str, typer.Option(metavar="CODE", help="The agency that the token speaks for.")],
    label: Annotated[str, typer.Option(help="What will use it.")] = "",
    feedback_of: Annotated[
        str, typer.Option(metavar="CHANNEL", help="Make a partner's token, which can only post its feedback.")
    ] = "",
) -> None:
    """Print a new token. It cannot be shown again."""
    with opened_hub():
        from tocsin.directory import agencies, tokens

        print(tokens.create(agencies.find(agency), label=label, channel=feedback_of, actor=actor()))


@token.command("list")
def list_tokens() -> None:
    """Print each token's number, agency, date, state, label and any partner's channel."""
    with opened_hub():
        from tocsin.directory.models import Token

        for row in Token.objects.select_related("agency", "channel").order_by("pk"):
            state = "revoked" if row.revoked_at else "active"
            partner = [f"feedback of {row.channel}"] if row.channel else []
            print(row.pk, row.agency.code, f"{row.created_at:%Y-%m-%d}", state, row.label, *partner, sep="\t")


@token.command("revoke")
def revoke_token(number: Annotated[int, typer.Argument(help="As `tocsin token list` shows it.")]) -> None:
    """Stop a token from working, at once and for good."""
    with opened_hub():
        from tocsin.directory import tokens

        print(f"Token {number} of {tokens.revoke(number, actor=actor()).agency.code} is revoked.")


@audit.command("verify")
def verify_audit() -> None:
    """Check that no entry has been changed or taken out."""
    with opened_hub():
        from tocsin.audit import log

        if broken := log.first_broken():
            print(
                f"The chain breaks at entry {broken.number} ({broken.action}, {broken.at:%Y-%m-%d}): "
                "it was changed, or the one before it was removed."
            )
            raise typer.Exit(BREAKS_RULES)
    print("The audit log is whole.")


def _remarks(remarks: list[str]) -> None:
    for text in remarks:
        remark(text)


def _pairs(given: list[str] | None, option: str, *, example: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in given or []:
        key, _, value = text.partition("=")
        if not key or not value:
            raise Problem(f'"{text}" does not fit {option}. Write it like {option} {example}.')
        if pairs.setdefault(key, value) != value:
            raise Problem(f'{option} gives "{key}" twice.')
    return pairs
