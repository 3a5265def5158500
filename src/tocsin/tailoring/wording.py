"""The one text for everyone who has the same share of an alert, language, category and medium."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import NamedTuple

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.channels.base import Medium
from tocsin.directory.models import ENVELOPED, URL_MEDIA
from tocsin.formats import fitting
from tocsin.tailoring import content, languages, layout, leads, strict_sms
from tocsin.tailoring.content import Item
from tocsin.tailoring.coverage import Portion, Share
from tocsin.tailoring.kinds import Kinds
from tocsin.tailoring.machines import Extracts
from tocsin.tailoring.routes import Route
from tocsin.tailoring.statements import Statements

PERSONAL_PATH = "/r/"
PERSONAL_TOKEN_LENGTH = 20
_SUBJECT_LENGTH = 200


@dataclass(frozen=True, eq=False, kw_only=True)
class Wording:
    language: str
    text: str
    priority: int
    expires_at: datetime
    subject: str = ""
    headline: str = ""  # Without marks, for a later Cancel that has no words of its own.
    area: str = ""  # Where the reader is, in the alert's first language, for counting deliveries by area.
    fingerprint: str = ""
    personal_link: bool = False  # The sender ends the text with the reader's own link.
    in_scope: bool = True  # The reader may see the whole alert.
    extract: cap.Alert | None = None  # What a recipient's own system takes in place of a text.
    enveloped: bool = False


class Manner(NamedTuple):
    """All that the words depend on, of a reader's category."""

    vocabulary: str
    responder: bool
    request: str = ""  # What a reminder asks of them.


class Earlier(NamedTuple):
    """The last that an address was told by the alerts which this one corrects."""

    language: str
    headline: str
    expires_at: datetime


def personal_link(hub_url: str, token: str = "x" * PERSONAL_TOKEN_LENGTH) -> str:
    return f"{hub_url}{PERSONAL_PATH}{token}"


def ending_with(text: str, link: str, medium: str) -> str:
    if medium in (Medium.VOICE, Medium.PUSH):  # A key answers a call, and a notification is itself a link.
        return text
    return f"{text}\n\n{link}" if medium == Medium.EMAIL else f"{text} {link}"


class Writer:
    def __init__(self, case: Case, alert: Alert, kinds: Kinds, lineage: list[Alert], now: datetime) -> None:
        self.findings: dict[cap.Finding, None] = {}
        self._case = case
        self._alert = alert
        self._now = now
        self._hub = case.hub
        self._message = case.message
        self._statements = Statements(case, kinds, verbatim=alert.verbatim, report=self._report)
        self._extracts = Extracts(case, self._statements)
        self._page = case.hub.url + alert.page_path
        self._sms_limit = case.hub.profile.sms
        self._laid_out = cache(self._lay_out)
        self._mark = cache(self._mark_for)
        self._expiry = cache(self._last_moment)
        self._written: dict[tuple[object, ...], Wording] = {}
        self._said_before = content.said_in(one.message for one in lineage if case.is_cancel)

    def write(
        self,
        share: Share,
        manner: Manner,
        language: str,
        route: Route,
        earlier: Earlier | None,
        in_scope: bool,
    ) -> Wording:
        """Readers who are told just the same get the same object, which is stored once."""
        language = language or self._hub.language
        if route.medium in URL_MEDIA:
            return self._once(self._for_machine(share, manner, language, route, earlier, in_scope))
        items = self._items(
            share if in_scope else Share(), language, manner.vocabulary, route.medium, earlier
        )
        return self._laid_out(tuple(items), share.portion, manner, language, route, earlier, in_scope)

    def _once(self, wording: Wording) -> Wording:
        return self._written.setdefault(tuple(vars(wording).values()), wording)

    def _lay_out(
        self,
        told: tuple[Item, ...],
        portion: Portion,
        manner: Manner,
        language: str,
        route: Route,
        earlier: Earlier | None,
        in_scope: bool,
    ) -> Wording:
        medium, sms_parts = route.medium, route.sms_parts
        items, lead = list(told), told[0]
        # CAP's note is where a correction with no info gives its reason.
        note = self._message.note if in_scope and (self._case.is_cancel or not portion.bulletins) else ""
        mark = self._mark(lead.language, earlier)
        subject = mark + fitting.shorten(lead.headline, _SUBJECT_LENGTH)
        if manner.responder and not self._case.is_cancel:
            profile = self._hub.profile
            subject = mark + leads.of(lead, profile, before=lead.headline) + subject.removeprefix(mark)
            mark += leads.of(lead, profile, before=manner.request or lead.text or lead.headline)
            mark += f"{manner.request} " if manner.request else ""
            items[0] = leads.without_priority(lead, profile)
        body = layout.whole(items, note, as_letter=medium == Medium.EMAIL)
        link, is_personal = self._link(manner, in_scope=in_scope)
        linked = manner.responder or (medium == Medium.EMAIL and not is_personal)
        if medium == Medium.SMS and (limit := self._sms_limit):
            fitted = strict_sms.fit(limit, self._message, items, note, whole=body, mark=mark, link=link)
            mark, body, linked = fitted.start, fitted.body, linked or fitted.linked
            if fitted.finding:
                self._report(*fitted.finding)
        if not layout.fits(f"{mark}{body} {link}" if linked else mark + body, sms_parts, medium):
            body = layout.cut_text(items, note, mark=mark, link=link, sms_parts=sms_parts, medium=medium)
            linked, room = True, "a push message" if medium == Medium.PUSH else f"{sms_parts} SMS parts"
            self._report(
                "text-cut",
                f"The {lead.language} text exceeds {room}. It is cut, and links to the rest.",
            )
        text = mark + body
        wording = Wording(
            language=lead.language,
            text=ending_with(text, link, medium) if linked and not is_personal else text,
            subject=subject,
            headline=lead.headline,
            area=content.first_area(portion),
            fingerprint=content.fingerprint(list(told), note, "cancelled" * self._case.is_cancel),
            personal_link=linked and is_personal,
            in_scope=in_scope,
            priority=self._priority([item.info for item in items], earlier) + manner.responder,
            expires_at=self._expiry(portion, language, earlier, in_scope),
        )
        return self._once(wording)

    def _for_machine(
        self,
        share: Share,
        manner: Manner,
        language: str,
        route: Route,
        earlier: Earlier | None,
        in_scope: bool,
    ) -> Wording:
        extracts = self._extracts
        extract = extracts.of(share, language, manner.vocabulary) if in_scope else extracts.outside_scope()
        headline = next((info.headline or info.event for info in extract.infos), str(extract.msg_type))
        return Wording(
            language=next((info.language for info in extract.infos), language),
            text=headline,
            headline=headline,
            area=content.first_area(share.portion),
            # A system gets every correction, even one with no news: the next may refer to that one alone.
            fingerprint=content.fingerprint([], str(extract.reference)),
            in_scope=in_scope,
            priority=self._priority(extract.infos or [None], earlier) + manner.responder,
            expires_at=self._expiry(share.portion, language, earlier, in_scope),
            extract=extract,
            enveloped=route.medium == ENVELOPED,
        )

    def _items(
        self, share: Share, language: str, vocabulary: str, medium: str, earlier: Earlier | None
    ) -> list[Item]:
        items = self._statements.items(share, language, vocabulary, medium)
        if self._case.is_cancel:
            items = [content.as_cancelled(item, self._said_before) for item in items]
        if items:
            return items
        if earlier:
            return [Item(earlier.language, earlier.headline)]
        return [Item(language, f"{self._message.msg_type} from {self._message.sender}")]

    def _mark_for(self, language: str, earlier: Earlier | None) -> str:
        words = languages.words(language, self._hub)
        marks = []
        if self._message.status is cap.Status.EXERCISE:
            marks.append(languages.exercise_mark(language, self._hub))
        elif test := self._hub.profile.test_mark(self._message, language):
            marks.append(test)
        if earlier:
            marks.append(words.cancelled if self._case.is_cancel else words.update)
        return "".join(f"{mark}: " for mark in marks)

    def _link(self, manner: Manner, *, in_scope: bool) -> tuple[str, bool]:
        """Where the rest can be read, and whether that is a link of the reader's own."""
        if self._alert.is_public and in_scope and not manner.responder:
            return self._page, False
        return personal_link(self._hub.url), True

    def _priority(self, infos: Sequence[cap.Info | None], earlier: Earlier | None) -> int:
        return self._alert.priority if earlier else max(timing.priority(self._message, i) for i in infos)

    def _last_moment(
        self, portion: Portion, language: str, earlier: Earlier | None, in_scope: bool
    ) -> datetime:
        if self._case.is_cancel:
            return self._alert.expires_at
        infos = [block.info for block in self._statements.blocks(portion, language) if in_scope]
        ends = [timing.expiry(self._message, info) for info in infos]
        own = max(ends) if ends else timing.expiry(self._message, None)
        # "Ended here" is often dated to end at once. Those who still believe the warning must get it.
        return earlier.expires_at if earlier and own <= self._now else own

    def _report(self, code: str, message: str) -> None:
        self.findings[cap.Finding(cap.Level.WARNING, code, "/alert/info", message)] = None
