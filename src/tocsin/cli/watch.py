"""`tocsin watch`: polling the sources by hand, and sensors' tokens."""

from typing import Annotated

import typer

from tocsin.cli.common import BREAKS_RULES, actor, opened_hub, remark
from tocsin.errors import Problem

app = typer.Typer()


@app.callback(invoke_without_command=True)
def watch(
    context: typer.Context,
    once: Annotated[bool, typer.Option("--once", help="Poll every source once.")] = False,
) -> None:
    """Poll the sources of first signs. Exit 1 if one cannot be read, is silent or shows the clock wrong."""
    if context.invoked_subcommand:
        return
    if not once:
        raise Problem("Give --once. `tocsin serve` and `tocsin worker` poll all the time.")
    with opened_hub():
        from django.utils import timezone

        from tocsin.directory.faults import counted
        from tocsin.watch import health, polling

        began = timezone.now()
        polling.poll_now(polling.pollable())
        standings = [health.standing(source) for source in polling.pollable()]
        for source, condition, cause in standings:
            new = source.items.filter(seen_at__gte=began).defer("xml")
            incidents = new.exclude(incident=None).values("incident").distinct().count()
            tally = f"{counted(new.count(), 'new or revised item')}, {counted(incidents, 'incident')}."
            has_tally = source.kind != "ntp" and not source.failures
            print(
                " ".join(
                    filter(
                        None,
                        (f"{source}: {str(condition.label).lower()}.", tally if has_tally else "", cause),
                    )
                )
            )
            for item in new.filter(is_faulty=True) | new.exclude(refusal=""):
                remark(
                    f"{source}: {item.report.title}: {item.report.fault or f'Not relayed. {item.refusal}'}"
                )
    if not standings:
        remark("There is no source to poll. Add [[sources]] to the setup file.")
    if any(standing.is_bad for standing in standings):
        raise typer.Exit(BREAKS_RULES)


@app.command()
def token(sensor: Annotated[str, typer.Argument(help="The name of a source of the kind sensor.")]) -> None:
    """Print a new token for a sensor, in place of any it had. It can warn nobody."""
    with opened_hub():
        from tocsin.watch import sensors, sources

        print(sensors.new_token(sources.find(sensor), actor=actor()))
