"""Commands for the wording of messages."""

from typing import Annotated

import typer

from tocsin.cli.common import actor, remark

app = typer.Typer(help="See the hub's templates, and add the starters.", no_args_is_help=True)


@app.command("list")
def list_templates() -> None:
    """Print each template as event/vocabulary/language/medium, and whether it is reviewed."""
    from tocsin import boot

    boot.open_hub()
    from tocsin.directory.models import Template

    for template in Template.objects.order_by(*Template.KEYS):
        print(template, "reviewed" if template.reviewed else "unreviewed", sep="\t")


@app.command()
def add_starters(
    language: Annotated[list[str] | None, typer.Option(help="Repeatable. The default is the hub's.")] = None,
    vocabulary: Annotated[list[str] | None, typer.Option(help="Repeatable. The default is all.")] = None,
) -> None:
    """Add the profile's starter templates. They take effect at once, and replace none of yours."""
    from tocsin import boot

    boot.open_hub()
    from tocsin.directory import template_editing
    from tocsin.directory.faults import counted

    languages = language or template_editing.own_starter_languages()
    added = template_editing.add_starters(languages, vocabulary or (), actor=actor())
    print(f"{counted(added, 'template')} added.")
    if added:
        remark("They are model-written and unreviewed. Have them checked, under Wording in the console.")
