"""Commands about alerts: `send`, `preview` and `alerts`."""

import json
import sys
import uuid
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tocsin import boot
from tocsin.cap import MAX_BYTES
from tocsin.cli.common import BREAKS_RULES, actor, read_file, remark
from tocsin.errors import Problem

if TYPE_CHECKING:
    from tocsin.alerts.models import Alert

app = typer.Typer()
stored = typer.Typer(help="List and inspect stored alerts.", no_args_is_help=True)
app.add_typer(stored, name="alerts")

CapFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="A CAP or EDXL-DE file, or - for standard input.")
]
AlertId = Annotated[str, typer.Argument(metavar="ID")]


@app.command()
def send(file: CapFile, agency: Annotated[str, typer.Option(help="The sending agency's code.")]) -> None:
    """Submit a CAP file as the API would. A running worker delivers it."""
    boot.open_hub()
    from tocsin.alerts import authority, intake
    from tocsin.alerts.models import State
    from tocsin.directory import agencies
    from tocsin.exchange import reception

    try:
        alert, is_new = reception.receive(
            read_file(file, at_most=MAX_BYTES + 1), agencies.find(agency), actor=actor(), is_attended=True
        )
    except (authority.Forbidden, intake.Conflict) as refusal:
        remark(f"{refusal} Nothing was stored.")
        raise typer.Exit(BREAKS_RULES) from refusal
    _print_progress(alert)
    if not is_new:
        remark("This alert came before, and is not sent again.")
    elif alert.state != State.RELEASED:
        remark(f"The alert is stored as {alert.state}. Nobody has been warned.{_why_not_out(alert)}")


@app.command()
def preview(
    file: CapFile,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    agency: Annotated[str, typer.Option(help="Also check this agency's authority.")] = "",
) -> None:
    """Show who would get which text, judged as at the alert's `sent` time. Nothing is stored or sent."""
    boot.open_hub()
    from django.utils import timezone

    from tocsin.alerts import arrival, authority
    from tocsin.alerts.models import State
    from tocsin.delivery.preview import Preview
    from tocsin.directory import agencies

    _, reading, alert = arrival.unpack(read_file(file, at_most=MAX_BYTES + 1))
    try:
        trial = Preview.as_when_sent(alert, agencies.find(agency) if agency else None)
    except authority.Forbidden as refusal:
        remark(str(refusal))
        raise typer.Exit(BREAKS_RULES) from refusal
    messages = list(trial.messages())
    state, findings = trial.verdict.state, [*reading.findings, *trial.findings]
    if as_json:
        _print_json(
            {
                "state": state,
                "findings": [f.as_dict() for f in findings],
                "messages": [m._asdict() for m in messages],
            }
        )
        return
    for message in messages:
        print(f"{message.recipient}\t{message.channel}\t{message.address}\t{' '.join(message.text.split())}")
    for finding in findings:
        remark(str(finding))
    remark(f"The alert would be {state}. Messages to people: {len(messages)}.")
    if state == State.RELEASED and not messages:
        remark("If that is unexpected, `tocsin doctor` looks for missing recipients and channels.")
    if state != State.EXPIRED and trial.verdict.expires_at <= timezone.now():
        remark("That is as at its <sent> time. It has expired since, so today it would reach nobody.")


@stored.command("list")
def list_alerts(last: Annotated[int, typer.Option(min=1, help="How many to show.")] = 20) -> None:
    """List the newest alerts: id, time received, agency, state and headline."""
    boot.open_hub()
    from tocsin.alerts.models import Alert

    for alert in Alert.objects.select_related("agency").order_by("-received_at")[:last]:
        print(
            f"{alert.pk}\t{alert.received_at:%Y-%m-%dT%H:%M:%SZ}\t{alert.agency.code}\t{alert.state}\t{alert}"
        )


@stored.command()
def show(alert: AlertId) -> None:
    """Print an alert's state, findings and deliveries."""
    _print_progress(_find(alert))


@stored.command()
def deliveries(alert: AlertId) -> None:
    """Print every one of an alert's messages as CSV, archived or not."""
    found = _find(alert)
    from tocsin.operations import listing

    sys.stdout.writelines(listing.lines(found))


def _why_not_out(alert: "Alert") -> str:
    from tocsin.alerts.models import State

    why = {
        State.EXPIRED: f" Its time ran out at {alert.expires_at:%Y-%m-%d %H:%M} UTC.",
        State.IN_REVIEW: " It waits for an approver in the console.",
        State.HELD: " Its findings say why, and an officer can mend it in the console.",
        State.SCHEDULED: " It waits for its effective time.",
        State.LOGGED: f" Its status is {alert.status} and its type {alert.msg_type}, so it is no warning.",
    }
    return why.get(State(alert.state), "")


def _find(text: str) -> "Alert":
    boot.open_hub()
    from tocsin.alerts.models import Alert

    try:
        return Alert.objects.get(pk=uuid.UUID(text))
    except (ValueError, Alert.DoesNotExist) as error:
        raise Problem(f'No alert has the id "{text}". `tocsin alerts list` shows them.') from error


def _print_progress(alert: "Alert") -> None:
    from tocsin.delivery import progress

    _print_json(progress.report(alert))


def _print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))
