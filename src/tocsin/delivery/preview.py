"""What an alert would do, by the same code that would do it. Nothing is stored or sent."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections, timing
from tocsin.alerts.judging import Case, judge
from tocsin.alerts.models import Alert, State
from tocsin.delivery.history import LedgerHistory
from tocsin.directory.models import Agency, Recipient
from tocsin.tailoring import wording
from tocsin.tailoring.tailor import Letter, Tailor


class Message(NamedTuple):
    recipient: str
    channel: str
    address: str
    language: str
    text: str


class Preview:
    def __init__(self, message: cap.Alert, agency: Agency | None, now: datetime) -> None:
        self._case = Case(message, agency)
        self.verdict = verdict = judge(self._case, now)
        unsaved = Alert(
            status=message.status,
            scope=message.scope,
            priority=verdict.priority,
            expires_at=verdict.expires_at,
        )
        self._tailor = Tailor(self._case, unsaved, LedgerHistory(corrections.lineage(verdict.originals)), now)

    @classmethod
    def as_when_sent(cls, message: cap.Alert, agency: Agency | None) -> "Preview":
        """For archived alerts. One dated far ahead is judged as it would be today."""
        now = timezone.now()
        return cls(message, agency, now if message.sent - now > timing.FURTHEST_AHEAD else message.sent)

    @property
    def findings(self) -> list[cap.Finding]:
        """Those about the texts are there only once the letters have been read."""
        return [*self.verdict.findings, *self._tailor.findings]

    def letters(self) -> Iterator[list[Letter]]:
        if self.verdict.state in (State.RELEASED, State.IN_REVIEW, State.SCHEDULED):
            for page in self._tailor.letters():
                yield [letter for letter in page if not letter[4]]

    def messages(self) -> Iterator[Message]:
        """Those to people. A personal link is shown with a placeholder of the real one's length."""
        link = wording.personal_link(self._case.hub.url)
        for page in self.letters():
            codes = dict(
                Recipient.objects.filter(pk__in={letter[2] for letter in page}).values_list("pk", "code")
            )
            for route, address, recipient, said, _ in page:
                if recipient is not None:
                    text = (
                        wording.ending_with(said.text, link, route.medium)
                        if said.personal_link
                        else said.text
                    )
                    yield Message(codes.get(recipient, ""), route.name, address, said.language, text)
