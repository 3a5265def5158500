"""Reading and checking: generous in what is taken, exact about what was wrong with it."""

from dataclasses import dataclass
from datetime import tzinfo

from tocsin.cap import document, rules, strays, translation
from tocsin.cap.context import Context, DateOrder
from tocsin.cap.dialect import Dialect
from tocsin.cap.findings import CapError, Finding
from tocsin.cap.model import Alert
from tocsin.cap.report import Report
from tocsin.cap.schema import ALERT, Version
from tocsin.cap.walker import Walker
from tocsin.cap.writer import write


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """An alert, the version it came in, all that is wrong with it, and the part of that which was mended.

    `signed` says only that the document had a signature, which the alert does not keep: see `verify`.
    """

    alert: Alert
    version: Version
    findings: tuple[Finding, ...]
    repairs: tuple[Finding, ...]
    signed: bool


def read(
    data: bytes | str,
    *,
    timezone: tzinfo | None = None,
    date_order: DateOrder | None = None,
    dialect: Dialect | None = None,
) -> Reading:
    """Reads CAP 1.0, 1.1 or 1.2. Raises CapError if the alert cannot be used without a guess.

    `timezone` is the zone of times that state none, and `date_order` settles dates such as 03-06-2018.
    `dialect` says what the sender means by words, codes and elements that are not CAP's.
    """
    report = Report()
    root = document.parse(data, report, slips=dialect.slips if dialect else ())
    version = document.version_of(root, report)
    strays.drop_attributes(root, report)
    if dialect:
        translation.apply(root, dialect, report)
    context = Context(report, version, timezone, date_order, root)
    alert = Walker(root, context).build(root, ALERT)
    report.raise_if_refused()
    rules.apply(alert, report)
    return Reading(
        alert=alert,
        version=version,
        findings=report.findings(),
        repairs=report.repairs(),
        signed=context.signed,
    )


def check(
    source: bytes | str | Alert,
    *,
    timezone: tzinfo | None = None,
    date_order: DateOrder | None = None,
    dialect: Dialect | None = None,
) -> tuple[Finding, ...]:
    """All that is wrong with a document, or with an alert that is to be written as CAP 1.2."""
    try:
        if not isinstance(source, Alert):
            return read(source, timezone=timezone, date_order=date_order, dialect=dialect).findings
        write(source)
    except CapError as error:
        return error.findings
    report = Report()
    rules.apply(source, report)
    return report.findings()
