"""Commands that set a hub up and keep its directory."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from tocsin.cli import imports
from tocsin.cli.common import BREAKS_RULES, actor, opened_hub, read_file, remark

app = typer.Typer()
exports = typer.Typer(help="Write out what the hub holds.", no_args_is_help=True)
token = typer.Typer(help="Manage the tokens with which agencies call the API.", no_args_is_help=True)
audit = typer.Typer(help="Check the log of who did what.", no_args_is_help=True)
app.add_typer(imports.app, name="import")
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
  tocsin import areas FILE ...       boundaries, from GeoJSON, KML or a shapefile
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
        from tocsin.formats import toml

        _remarks(setup.apply(read_file(file, at_most=toml.MOST_BYTES + 1), actor=actor(), folder=file.parent))
    print(f"Applied {file}.")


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
