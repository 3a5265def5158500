"""Who gets which text: one message for each address."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from datetime import datetime
from functools import cache
from itertools import compress, count
from operator import attrgetter
from typing import Any, NamedTuple, Protocol

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.alerts.silent_tests import is_silent_test
from tocsin.channels.base import Medium
from tocsin.channels.broadcast import Broadcast
from tocsin.directory import addresses, stops
from tocsin.directory.models import URL_MEDIA, Category
from tocsin.errors import some_of
from tocsin.tailoring import examples, filters
from tocsin.tailoring.audience import Audience, Matches
from tocsin.tailoring.broadcasts import Broadcasts
from tocsin.tailoring.census import Standing
from tocsin.tailoring.coverage import Coverage
from tocsin.tailoring.kinds import Kinds
from tocsin.tailoring.letters import Letter, Letters
from tocsin.tailoring.routes import Route, Routes
from tocsin.tailoring.wording import Earlier, Manner, Wording, Writer

Destination = tuple[str, str]  # Address and medium.
_Reader = tuple[int | None, int | None, str, int]  # Recipient, category, language and mask.


class Follower(NamedTuple):
    """An address that was, or may have been, sent an alert which this one corrects."""

    recipient: int | None
    category: int | None
    language: str
    earlier: Earlier
    fingerprint: str  # Empty unless the message is known to have gone.


class History(Protocol):
    @property
    def lineage(self) -> list[Alert]: ...

    def of(self, addresses: list[str]) -> dict[Destination, Follower]: ...

    def pages(self) -> Iterator[dict[Destination, Follower]]: ...

    def aired(self, route: Route) -> tuple[Broadcast, ...] | None: ...


class Tailor:
    def __init__(self, case: Case, alert: Alert, history: History, now: datetime) -> None:
        self._case = case
        self._alert = alert
        self._history = history
        self._routes = Routes(case.agency)
        self.broadcasts = Broadcasts(case, alert, self._routes, history.lineage, history.aired)
        self._kinds = Kinds(case.message, case.hub.profile)
        self._writer = Writer(case, alert, self._kinds, history.lineage, now)
        bulletins = case.targeting.bulletins
        self._coverage = Coverage(bulletins, case.gazetteer)
        self._bulletins = [b for b in bulletins if any(timing.expiry(case.message, i) > now for i in b.infos)]
        self._unexpired = self._coverage.mask_of(self._bulletins)
        self._done: set[Destination] = set()
        self._is_stopped = stops.checker()
        self._category = cache(_category)
        self._wanted = cache(self._wanted_by)
        self._manner = cache(self._manner_of)
        self._filtered = cache(self._filter)
        self._wording = cache(self._write)
        self._news = cache(self._news_for)

    @property
    def findings(self) -> list[cap.Finding]:
        findings = list(self._writer.findings)
        if not (self._case.is_cancel or self._case.is_private) and (places := self._coverage.undecided):
            why = (
                f"A shape cannot reach those who follow {some_of(places)} and have no home, since no outline "
                "is known there. If they are in danger, add those places by name or geocode."
            )
            findings.append(cap.Finding(cap.Level.WARNING, "outline-missing", "/alert/info/area", why))
        return findings

    def letters(self) -> Iterator[Iterable[Letter]]:
        """Pages of letters: other systems and responders, the rest of the area, then others who were told."""
        yield self._to_systems()
        if is_silent_test(self._alert):
            return
        if self._case.has_audience and (self._history.lineage or not self._case.is_cancel):
            media = [medium for medium, route in self._routes.to_people.items() if route.permitted]
            audience = Audience(self._coverage, media, self._case.readership, anywhere=self._case.is_private)
            yield self._to_each(audience.responders(), remember=True)
            yield self._to_copies()
            for page in audience.pages():
                if self._history.lineage:
                    yield self._to_each(page, remember=True)
                else:
                    yield from self._to_newcomers(page)
        for followers in self._history.pages():
            yield self._to_followers(followers)

    def samples(self, known: Container[tuple[Route, str]] = ()) -> Iterator[tuple[Route, Wording]]:
        """Texts that someone could get, for each route and language that is not `known` already."""
        case = self._case
        readers: list[tuple[int, str, Earlier | None]]
        if case.is_cancel:
            told = examples.told(self._history.lineage)
            readers = [(self._coverage.whole_alert, earlier.language, earlier) for earlier in told]
        else:
            readers = [
                (self._coverage.mask_of(bulletins), language, None)
                for bulletins in examples.unlike(case.message, self._bulletins)
                for language in examples.languages(bulletins)
            ]
        for route in self._routes_for_texts():
            for mask, language, earlier in readers:
                if (route, language) not in known:
                    yield (
                        route,
                        self._wording(mask, self._manner(None), language, route.medium, earlier, True),
                    )

    def overviews(self) -> Iterator[tuple[Route, Wording]]:
        """The text in each of the alert's languages, for someone in all of its areas."""
        for route in () if self._case.is_cancel else self._routes_for_texts():
            for language in examples.languages(self._bulletins):
                reader = None, None, language, self._coverage.whole_alert
                yield route, self._letter(("", route.medium), reader, None, in_scope=True)[3]

    def _routes_for_texts(self) -> list[Route]:
        return [r for medium, r in self._routes.to_people.items() if r.permitted and medium not in URL_MEDIA]

    def _to_copies(self) -> list[Letter]:
        """Standing copies are for real, public alerts only. A Cancel finds them as followers."""
        if not self._alert.is_public or not self._case.agency or self._case.is_cancel:
            return []
        listed = (address for agency in self._case.agency.chain() for address in agency.copies)
        known = filter(None, (addresses.recognise(address, self._case.hub.country) for address in listed))
        copies = {(address, medium.value) for medium, address in known if medium in self._routes.to_people}
        copies -= self._done
        self._done |= copies
        followers = self._history.of([address for address, _ in copies])
        reader = None, None, "", self._coverage.whole_alert
        return [self._letter(to, reader, followers.get(to), in_scope=True) for to in sorted(copies)]

    def _to_systems(self) -> list[Letter]:
        wording = Wording(
            language=next((info.language for info in self._case.message.infos), self._case.hub.language),
            text=self.broadcasts.headline or self._alert.msg_type,
            priority=self._alert.priority,
            expires_at=self._alert.expires_at,
        )
        return [(r, r.name, None, wording, bool(r.declined)) for r in self.broadcasts.routes]

    def _to_newcomers(self, matches: Matches) -> Iterator[Iterable[Letter]]:
        """Nearly every address has one holder and no history, so its letter follows from their standing."""
        if special := self._special(matches.addresses):
            sorts: tuple[list[int], list[int]] = [], []
            for position, address in enumerate(matches.addresses):
                sorts[address in special].append(position)
            yield self._to_each(matches.at(sorts[True]), remember=False)
            matches = matches.at(sorts[False])
        wordings: list[Any] = list(map(self._news, matches.standings, matches.media))
        if None in wordings:
            matches = matches.at(list(compress(count(), wordings)))
            wordings = list(filter(None, wordings))
        routes = list(self._routes.best_for_each(matches.media, matches.addresses))
        are_skipped = list(map(bool, map(attrgetter("declined"), routes)))
        yield Letters(routes, matches.addresses, [*matches.recipients], wordings, are_skipped)

    def _special(self, addresses: list[str]) -> set[str]:
        """Those that come more than once, have had their letter, or are stopped."""
        distinct = set(addresses)
        special = self._is_stopped.among(distinct) | distinct.intersection(to[0] for to in self._done)
        if len(distinct) < len(addresses):
            special.update(address for address, count in Counter(addresses).items() if count > 1)
        return special

    def _news_for(self, standing: Standing, medium: str) -> Wording | None:
        if not (mask := self._filter(standing.mask, standing.category)):
            return None
        return self._wording(mask, self._manner(standing.category), standing.language, medium, None, True)

    def _to_each(self, matches: Matches, *, remember: bool) -> list[Letter]:
        followers = self._history.of(matches.addresses) if self._history.lineage else {}
        readers: dict[Destination, _Reader] = {}
        for address, medium, recipient, standing in zip(*matches, strict=True):
            category, language, mask = standing.category, standing.language, standing.mask
            destination = address, medium
            if destination not in followers:
                mask = self._filtered(mask, category)
            if mask and destination not in self._done:
                reader = recipient, category, language, mask
                readers[destination] = (
                    self._merged(readers[destination], reader) if destination in readers else reader
                )
        if remember:
            self._done.update(readers)
        return [self._letter(to, reader, followers.get(to), in_scope=True) for to, reader in readers.items()]

    def _to_followers(self, followers: dict[Destination, Follower]) -> list[Letter]:
        letters, readership = [], self._case.readership
        enrolled = [follower.recipient for follower in followers.values() if follower.recipient]
        members = readership.members_among(enrolled) if readership else set()
        for to, follower in followers.items():
            is_webhook = to[1] == Medium.CAP and follower.recipient is None
            if to not in self._done and to[1] in self._routes.to_people and not is_webhook:
                self._done.add(to)
                reader = follower.recipient, follower.category, follower.language, self._coverage.whole_alert
                in_scope = (
                    readership is None or follower.recipient in members or to[0] in readership.addresses
                )
                letters.append(self._letter(to, reader, follower, in_scope=in_scope))
        return letters

    def _letter(
        self, to: Destination, reader: _Reader, follower: Follower | None, *, in_scope: bool
    ) -> Letter:
        address, medium = to
        recipient, category, language, mask = reader
        earlier = follower and follower.earlier
        wording = self._wording(mask, self._manner(category), language, medium, earlier, in_scope)
        unchanged = follower is not None and follower.fingerprint == wording.fingerprint
        route = self._routes.best(medium, address, is_correction=follower is not None)
        if self._is_stopped(address):
            route = route._replace(declined=stops.STOPPED)
        return route, address, recipient, wording, unchanged or bool(route.declined)

    def _merged(self, one: _Reader, other: _Reader) -> _Reader:
        """A shared address hears of everyone's areas, worded for a responder or else for who came first."""
        lead = max(one, other, key=lambda reader: (self._category(reader[1]).responder, -(reader[0] or 0)))
        return lead[0], lead[1], lead[2], one[3] | other[3]

    def _manner_of(self, category_id: int | None) -> Manner:
        category = self._category(category_id)
        return Manner(category.vocabulary, category.responder)

    def _filter(self, mask: int, category_id: int | None) -> int:
        return self._coverage.narrowed(mask, self._wanted(category_id))

    def _wanted_by(self, category_id: int | None) -> int:
        """The mask of what a category takes from an alert that is news to it."""
        category = self._category(category_id)
        case = self._case
        if case.is_cancel or not filters.takes_part(category, case.message, case.hub.profile):
            return 0
        if self._case.is_private:
            return self._unexpired
        wanted = (b for b in self._bulletins if filters.wants(category, b.infos[0], self._kinds.of(b)))
        return self._coverage.mask_of(wanted)

    def _write(
        self, mask: int, manner: Manner, language: str, medium: str, earlier: Earlier | None, in_scope: bool
    ) -> Wording:
        share = self._coverage.share(self._coverage.narrowed(mask, self._unexpired) or mask)
        return self._writer.write(share, manner, language, self._routes.to_people[medium], earlier, in_scope)


def _category(pk: int | None) -> Category:
    return (pk and Category.objects.filter(pk=pk).first()) or Category()
