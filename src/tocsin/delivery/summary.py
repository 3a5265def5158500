"""What an alert would do, in the few numbers and texts that an author or approver needs."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import datetime

from django.utils import timezone
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import authority, checks, countdown, footprints, intake, neighbours
from tocsin.alerts.case import Case
from tocsin.alerts.judging import Verdict
from tocsin.channels.base import Medium
from tocsin.delivery.preview import Preview
from tocsin.directory.models import Agency
from tocsin.formats import sms
from tocsin.tailoring.broadcasts import Prospect
from tocsin.tailoring.routes import Route
from tocsin.tailoring.wording import Wording


@dataclass(frozen=True)
class Text:
    channel: str
    medium: str
    language: str
    subject: str
    text: str
    count: int  # Of addresses that get exactly this. 0 for a language that nobody there reads.
    characters: int
    sms_parts: int | None


@dataclass
class Summary:
    footprint: BaseGeometry
    population: int | None
    findings: list[cap.Finding]
    verdict: Verdict | None = None  # None when it is outside the agency's authority; the findings say why.
    people: int = 0
    messages: dict[str, int] = field(default_factory=dict)  # By channel, other systems included.
    texts: list[Text] = field(default_factory=list)  # By channel and language, the commonest first.
    prospects: list[Prospect] = field(default_factory=list)
    clashes: list[neighbours.Clash] = field(default_factory=list)
    bordering: list[Agency] = field(default_factory=list)

    @property
    def broadcasters(self) -> list[str]:
        """The channels that would put it before people whom `people` does not count."""
        return [prospect.channel for prospect in self.prospects if prospect.shown]


def summarise(
    message: cap.Alert,
    agency: Agency,
    *,
    composed: bool,
    verbatim: bool = False,
    not_before: datetime | None = None,
) -> Summary:
    """As if it were submitted now. It walks the whole audience, by the code that would send it."""
    now = timezone.now()
    if composed:
        message = countdown.with_urgency_as_of(replace(message, sent=intake.now_in_hub_zone()), now)
    case = Case(message, agency)
    footprint = case.footprint
    findings = checks.in_console(case.message, composed=composed, verbatim=verbatim)
    summary = Summary(footprint, footprints.population(case), findings)
    try:
        preview = Preview(case, now, verbatim=verbatim, not_before=not_before)
    except authority.Forbidden as refusal:
        summary.findings[:0] = refusal.findings
        return summary
    summary.verdict = preview.verdict
    _count(preview, summary)
    summary.prospects = preview.prospects()
    summary.findings += preview.findings
    summary.clashes = neighbours.clashes(case, agency, preview.verdict.originals)
    if message.status is cap.Status.ACTUAL and message.scope is cap.Scope.PUBLIC:
        summary.bordering = neighbours.bordering(agency, footprint)
    return summary


def _count(preview: Preview, summary: Summary) -> None:
    people: set[int | None] = set()
    variants = Counter[tuple[Route, Wording]]()
    for page in preview.letters():
        people.update(letter[2] for letter in page)
        variants.update((letter[0], letter[3]) for letter in page)
    summary.people = len(people - {None})
    said = {(route, wording.language) for route, wording in variants}
    variants.update({(route, w): 0 for route, w in preview.samples(said) if (route, w.language) not in said})
    texts = Counter[tuple[Route, str, str, str]]()
    for (route, wording), count in variants.items():
        if count:
            summary.messages[route.name] = summary.messages.get(route.name, 0) + count
        if route.medium != Medium.CAP and not wording.extract:
            texts[route, wording.language, wording.subject, preview.full_text(route, wording)] += count
    summary.texts = [
        Text(
            route.name,
            route.medium,
            language,
            subject,
            text,
            count,
            len(text),
            sms.count_parts(text) if route.sms_parts else None,
        )
        for (route, language, subject, text), count in texts.items()
    ]
    order = {info.language: position for position, info in enumerate(preview.message.infos)}
    summary.texts.sort(
        key=lambda t: (
            t.sms_parts is None,
            t.channel,
            order.get(t.language, len(order)),
            t.language,
            -t.count,
        )
    )
