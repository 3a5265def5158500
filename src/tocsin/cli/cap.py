"""`tocsin cap`: check, convert, sign and verify CAP files. None of it needs a home."""

import json
import sys
from collections import Counter
from collections.abc import Iterable
from datetime import tzinfo
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal
from zoneinfo import ZoneInfo, available_timezones

import typer

from tocsin import cap
from tocsin.cli.common import BREAKS_RULES, UNUSABLE, read_file, remark
from tocsin.errors import Problem, did_you_mean

if TYPE_CHECKING:
    from tocsin import profiles

app = typer.Typer(help="Check, convert, sign and verify CAP files. Needs no hub.", no_args_is_help=True)


_NO_ALERT = {"too-large", "xml-encoding", "xml-syntax", "xml-dtd", "schema-root"}


class Form(StrEnum):
    CAP_1_2 = "1.2"
    CAP_1_1 = "1.1"
    JSON = "json"


File = Annotated[Path, typer.Argument(metavar="FILE", help="A CAP file, or - for standard input.")]
Profile = Annotated[str, typer.Option(help="A profile's name or folder: its rules, and how it reads alerts.")]
Timezone = Annotated[str, typer.Option(help="The zone of times that state none, such as Asia/Colombo.")]
Order = Annotated[
    Literal["DMY", "MDY"] | None, typer.Option(case_sensitive=False, help="How to read 03-06-2018.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.command()
def check(
    file: File,
    profile: Profile = "",
    timezone: Timezone = "",
    date_order: Order = None,
    as_json: AsJson = False,
) -> None:
    """List what is wrong with an alert. Exits with 1 if it breaks rules, 2 if it is no CAP alert at all."""
    findings = _findings(_profile(profile), _alert_bytes(file), _zone(timezone), date_order)
    if as_json:
        print(json.dumps({"findings": [f.as_dict() for f in findings]}, ensure_ascii=False, indent=2))
    else:
        print(*findings, _summary(findings), sep="\n")
    _suggest_options(findings)
    if any(finding.level is cap.Level.ERROR for finding in findings):
        raise typer.Exit(UNUSABLE if findings[0].code in _NO_ALERT else BREAKS_RULES)


@app.command()
def convert(
    file: File,
    to: Annotated[Form, typer.Option(case_sensitive=False, help="What to write.")],
    profile: Profile = "",
    timezone: Timezone = "",
    date_order: Order = None,
) -> None:
    """Write an alert as valid CAP or as JSON. Repairs go to standard error."""
    reading = _read(_profile(profile), _alert_bytes(file), _zone(timezone), date_order)
    output = _written(reading.alert, to)
    for finding in reading.findings:
        if finding in reading.repairs:
            remark(f"repaired {finding.code} at {finding.path}: {finding.message}")
        elif finding.level is cap.Level.ERROR:
            remark(str(finding))
    if reading.signed:
        remark("The signature was left out, because it fits only the original.")
    sys.stdout.buffer.write(output)


@app.command()
def sign(
    file: File,
    key: Annotated[Path, typer.Option(help="An RSA private key, as PEM.")],
    certificate: Annotated[Path, typer.Option(help="The key's certificate, as PEM.")],
    profile: Profile = "",
    timezone: Timezone = "",
    date_order: Order = None,
) -> None:
    """Write an alert with a signature added. It is signed as it stands, without repairs."""
    data = _alert_bytes(file)
    reading = _read(_profile(profile), data, _zone(timezone), date_order)
    signed = cap.sign(data, read_file(key), read_file(certificate))
    for finding in reading.findings:
        if finding.level is cap.Level.ERROR:
            remark(str(finding))
    if reading.repairs:
        remark("It is signed as it stands, and needs repairs. For valid CAP, run `tocsin cap convert` first.")
    if reading.version != "1.2":
        remark(f"The schema of CAP {reading.version} has no place for a signature: some receivers refuse it.")
    sys.stdout.buffer.write(signed)


@app.command()
def verify(
    file: File,
    certificate: Annotated[
        list[Path] | None, typer.Option(help="The certificate of a signer you trust. May be repeated.")
    ] = None,
) -> None:
    """Check an alert's signature. Exits with 1 if it is absent, broken, or not from a given certificate."""
    data = _alert_bytes(file)
    result = cap.verify(data, [read_file(path) for path in certificate or ()])
    if not result.signed and any(finding.code in _NO_ALERT for finding in cap.check(data)):
        raise Problem(result.problem)
    if result.problem:
        print(result.problem)
        raise typer.Exit(BREAKS_RULES)
    if result.trusted:
        print("The alert is unchanged, and was signed by the holder of a given certificate.")
    else:
        print("The alert is unchanged since it was signed. To learn who signed it, give --certificate.")


def _profile(name: str) -> "profiles.Profile":
    from tocsin import profiles

    return profiles.load(name or profiles.DEFAULT)


def _read(
    profile: "profiles.Profile", data: bytes, zone: tzinfo | None, order: Literal["DMY", "MDY"] | None
) -> cap.Reading:
    try:
        return profile.read(data, timezone=zone, date_order=order)
    except cap.CapError as error:
        remark(str(error))
        _suggest_options(error.findings)
        raise typer.Exit(UNUSABLE) from error


def _findings(
    profile: "profiles.Profile", data: bytes, zone: tzinfo | None, order: Literal["DMY", "MDY"] | None
) -> list[cap.Finding]:
    from tocsin import profiles

    profile.verify()
    try:
        reading = profile.read(data, timezone=zone, date_order=order)
    except cap.CapError as error:
        return list(error.findings)
    return [*reading.findings, *profiles.check(profile, reading.alert)]


def _alert_bytes(file: Path) -> bytes:
    return read_file(file, at_most=cap.MAX_BYTES + 1)


def _written(alert: cap.Alert, form: Form) -> bytes:
    if form is Form.JSON:
        return f"{cap.to_json(alert)}\n".encode()
    return cap.write(alert, "1.1" if form is Form.CAP_1_1 else "1.2")


def _zone(name: str) -> tzinfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError) as error:
        advice = did_you_mean(name, available_timezones()) or " Give a name such as Asia/Colombo or UTC."
        raise Problem(f'There is no time zone "{name}".{advice}') from error


def _suggest_options(findings: Iterable[cap.Finding]) -> None:
    messages = " ".join(finding.message for finding in findings)
    if "no time zone, and none is stated" in messages:
        remark("If you know the sender's time zone, give it with --timezone or --profile.")
    if "no date order is stated" in messages:
        remark("If you know the sender's date order, give it with --date-order or --profile.")


def _summary(findings: Iterable[cap.Finding]) -> str:
    counts = Counter(finding.level for finding in findings)
    errors, warnings, advice = (counts[level] for level in cap.Level)
    return f"Errors: {errors}. Warnings: {warnings}. Advice: {advice}." if counts else "No findings."
