"""The one text for everyone who has the same share of an alert, language, category and medium."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.alerts.targeting import Bulletin
from tocsin.channels.base import Medium
from tocsin.directory.models import Category, Template
from tocsin.errors import Problem
from tocsin.tailoring import content, fitting, languages, layout, templates
from tocsin.tailoring.content import Item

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


class Earlier(NamedTuple):
    """The last that an address was told by the alerts which this one corrects."""

    language: str
    headline: str
    expires_at: datetime


def personal_link(hub_url: str, token: str = "x" * PERSONAL_TOKEN_LENGTH) -> str:
    return f"{hub_url}{PERSONAL_PATH}{token}"


def ending_with(text: str, link: str, medium: str) -> str:
    return f"{text}\n\n{link}" if medium == Medium.EMAIL else f"{text} {link}"


class Writer:
    def __init__(self, case: Case, alert: Alert, lineage: list[Alert], now: datetime) -> None:
        self.findings: dict[cap.Finding, None] = {}
        self._case = case
        self._alert = alert
        self._now = now
        self._hub = case.hub
        self._message = case.message
        self._templates = [] if alert.verbatim else list(Template.objects.order_by("pk"))
        self._said_before = {
            text.strip()
            for earlier in (lineage if case.is_cancel else ())
            for info in earlier.message.infos
            for text in (info.description, info.instruction)
        }

    def write(
        self,
        share: list[tuple[Bulletin, list[int]]],
        category: Category,
        language: str,
        *,
        medium: str,
        sms_parts: int | None,
        earlier: Earlier | None,
        in_scope: bool,
    ) -> Wording:
        language = language or self._hub.language
        items = self._items(share if in_scope else [], language, earlier)
        # CAP's note is where a correction with no info gives its reason.
        note = self._message.note if in_scope and (self._case.is_cancel or not share) else ""
        templated, text_language = self._templated(items[0], category, language, medium)
        lay_out = layout.long_text if medium == Medium.EMAIL else layout.short_text
        body = lay_out([Item(text_language, templated), *items[1:]] if templated else items, note)
        body = templated if templated and len(items) == 1 else body
        mark = self._mark(text_language, earlier)
        link, is_personal = self._link(category, in_scope=in_scope)
        linked = category.responder or (medium == Medium.EMAIL and not is_personal)
        if not layout.fits(f"{mark}{body} {link}" if linked else mark + body, sms_parts):
            body, linked = layout.cut_text(items, note, mark=mark, link=link, sms_parts=sms_parts), True
            self._report(
                "text-cut",
                f"The {text_language} text exceeds {sms_parts} SMS parts. It is cut, and links to the rest.",
            )
        text = mark + body
        return Wording(
            language=text_language,
            text=ending_with(text, link, medium) if linked and not is_personal else text,
            subject=mark + fitting.shorten(items[0].headline, _SUBJECT_LENGTH),
            headline=items[0].headline,
            area=content.first_area(share),
            fingerprint=content.fingerprint(items, note, templated, "cancelled" * self._case.is_cancel),
            personal_link=linked and is_personal,
            in_scope=in_scope,
            priority=self._priority(items[0], earlier) + category.responder,
            expires_at=self._expiry(items, earlier),
        )

    def _items(
        self, share: list[tuple[Bulletin, list[int]]], language: str, earlier: Earlier | None
    ) -> list[Item]:
        items = content.items(self._message, share, language, self._hub)
        if self._case.is_cancel:
            items = [content.as_cancelled(item, self._said_before) for item in items]
        if items:
            return items
        if earlier:
            return [Item(earlier.language, earlier.headline)]
        return [Item(language, f"{self._message.msg_type} from {self._message.sender}")]

    def _templated(self, lead: Item, category: Category, language: str, medium: str) -> tuple[str, str]:
        """The operator's wording and its language; no text when the alert's own words are to be used."""
        own_words = "", lead.language
        # A template words a warning. On a Cancel or an all-clear it would say the opposite of the truth.
        if not lead.info or not lead.bulletin or self._case.is_cancel:
            return own_words
        if content.stands_down(self._message, lead.info):
            return own_words
        for tag in dict.fromkeys([language, lead.language]):
            template = templates.choose(
                self._templates, lead.bulletin, vocabulary=category.vocabulary, language=tag, medium=medium
            )
            if template and (template.language or tag == lead.language):
                try:
                    text = templates.fill(template, self._message, lead.info, lead.area, self._hub)
                    return (text, template.language or lead.language) if text else own_words
                except Problem as problem:
                    self._report(
                        "template-failed", f"A template failed, so the alert's own text is used. {problem}"
                    )
                    break
        return own_words

    def _mark(self, language: str, earlier: Earlier | None) -> str:
        words = languages.words(language, self._hub)
        marks = []
        if self._message.status is cap.Status.EXERCISE:
            marks.append(languages.exercise_mark(language, self._hub))
        if earlier:
            marks.append(words.cancelled if self._case.is_cancel else words.update)
        return "".join(f"{mark}: " for mark in marks)

    def _link(self, category: Category, *, in_scope: bool) -> tuple[str, bool]:
        """Where the rest can be read, and whether that is a link of the reader's own."""
        if self._alert.is_public and in_scope and not category.responder:
            return self._hub.url + self._alert.page_path, False
        return personal_link(self._hub.url), True

    def _priority(self, lead: Item, earlier: Earlier | None) -> int:
        return self._alert.priority if earlier else timing.priority(self._message, lead.info)

    def _expiry(self, items: list[Item], earlier: Earlier | None) -> datetime:
        if self._case.is_cancel:
            return self._alert.expires_at
        own = max(timing.expiry(self._message, item.info) for item in items)
        # "Ended here" is often dated to end at once. Those who still believe the warning must get it.
        return earlier.expires_at if earlier and own <= self._now else own

    def _report(self, code: str, message: str) -> None:
        self.findings[cap.Finding(cap.Level.WARNING, code, "/alert/info", message)] = None
