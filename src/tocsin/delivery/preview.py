"""What an alert would do, by the same code that would do it. Nothing is stored or sent."""

from collections.abc import Container, Iterator
from datetime import datetime
from functools import partial
from typing import NamedTuple

from django.utils import timezone

from tocsin import cap
from tocsin.alerts.case import Case
from tocsin.alerts.judging import judge
from tocsin.alerts.models import Alert, State
from tocsin.alerts.silent_tests import is_silent_test
from tocsin.cap.rules import FURTHEST_AHEAD
from tocsin.channels.base import Medium
from tocsin.delivery.history import LedgerHistory
from tocsin.directory.models import Agency, Recipient
from tocsin.exchange import routing
from tocsin.tailoring import wording
from tocsin.tailoring.broadcasts import Prospect
from tocsin.tailoring.letters import Letter
from tocsin.tailoring.routes import Route
from tocsin.tailoring.tailor import Tailor
from tocsin.tailoring.wording import Wording

_GOING_OUT = (State.RELEASED, State.IN_REVIEW, State.SCHEDULED)


class Message(NamedTuple):
    recipient: str
    channel: str
    address: str
    language: str
    text: str


class Preview:
    def __init__(
        self, case: Case, now: datetime, *, verbatim: bool = False, not_before: datetime | None = None
    ) -> None:
        self.message = message = case.message
        self.verdict = verdict = judge(case, now, not_before=not_before)
        unsaved = Alert(
            status=message.status,
            scope=message.scope,
            msg_type=message.msg_type,
            verbatim=verbatim,
            priority=verdict.priority,
            expires_at=verdict.expires_at,
        )
        self._goes_out = verdict.state in _GOING_OUT or (
            verdict.state == State.LOGGED and is_silent_test(unsaved)
        )
        history = LedgerHistory(case, verdict.originals)
        self._tailor = Tailor(case, unsaved, history, now)
        self._pages = partial(routing.letters, self._tailor, case, unsaved, history)
        self._link = wording.personal_link(case.hub.url)

    @classmethod
    def as_when_sent(cls, message: cap.Alert, agency: Agency | None) -> "Preview":
        """For archived alerts. One dated far ahead is judged as it would be today."""
        now = timezone.now()
        return cls(Case(message, agency), now if message.sent - now > FURTHEST_AHEAD else message.sent)

    @property
    def findings(self) -> list[cap.Finding]:
        """Those about the texts are there only once the letters have been read."""
        return [*self.verdict.findings, *self._tailor.findings]

    def letters(self) -> Iterator[list[Letter]]:
        if self._goes_out:
            for page in self._pages():
                yield [letter for letter in page if not letter[4]]

    def prospects(self) -> list[Prospect]:
        """What each channel that serves a whole area would do."""
        return self._tailor.broadcasts.prospects() if self._goes_out else []

    def samples(self, known: Container[tuple[Route, str]] = ()) -> Iterator[tuple[Route, Wording]]:
        return self._tailor.samples(known)

    def full_text(self, route: Route, said: Wording) -> str:
        """A personal link is shown with a placeholder of the real one's length."""
        return wording.ending_with(said.text, self._link, route.medium) if said.personal_link else said.text

    def messages(self) -> Iterator[Message]:
        """Those to recipients, and standing copies, which have none. A tailored CAP shows its headline."""
        for page in self.letters():
            codes = dict(
                Recipient.objects.filter(pk__in={letter[2] for letter in page}).values_list("pk", "code")
            )
            for route, address, recipient, said, _ in page:
                if recipient or route.medium != Medium.CAP:
                    code = codes.get(recipient or 0, "")
                    yield Message(code, route.name, address, said.language, self.full_text(route, said))
