"""Which of the channels that serve a whole area carry an alert, and what each is told of it."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import public_face
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.channels.announcements import Announcement
from tocsin.channels.base import AreaSettings, Channel
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.directory import counties
from tocsin.tailoring import announcements, broadcast_words
from tocsin.tailoring.coverage import Coverage
from tocsin.tailoring.routes import NOT_PERMITTED, Route, Routes

logger = logging.getLogger(__name__)


class Prospect(NamedTuple):
    """What one channel would do."""

    channel: str
    declined: str
    shown: list[Shown]


def takes(channel: Channel[Any], status: str) -> bool:
    if isinstance(channel.settings, AreaSettings) and status != cap.Status.ACTUAL:
        wanted = {
            cap.Status.EXERCISE: channel.settings.exercises,
            cap.Status.TEST: channel.settings.test_partner,
        }
        return wanted.get(cap.Status(status), False)
    return status == cap.Status.ACTUAL


def declined_by(channel: Channel[Any], broadcast: Broadcast) -> str:
    try:
        return channel.declines(broadcast)
    except Exception:
        logger.exception("A channel broke on being asked, and is given the alert all the same.")
        return ""


def shown_by(channel: Channel[Any], broadcast: Broadcast) -> list[Shown]:
    try:
        return channel.preview(broadcast)
    except Exception as error:
        logger.exception("A channel broke on a preview.")
        return [Shown("No preview", f"The channel broke with {type(error).__name__}.")]


class Broadcasts:
    def __init__(
        self,
        case: Case,
        alert: Alert,
        routes: Routes,
        lineage: list[Alert],
        earlier: Callable[[Route], tuple[Broadcast, ...] | None],
    ) -> None:
        """`earlier` gives None for a channel that was sent nothing which this alert corrects."""
        self.told: dict[int, Broadcast] = {}  # By channel. Each gets its number when it is stored.
        self._alert, self._routes, self._earlier = alert, routes, earlier
        self._lineage = public_face.among(lineage)  # No other may lend its words or its ground.
        face = public_face.of_message(case.message, lineage)
        self._is_open, self._has_face = face is case.message, face is not None
        self._case = case if face is None or self._is_open else Case(face, None)
        self.headline = alert.headline if self._is_open else ""

    @cached_property
    def routes(self) -> list[Route]:
        """Those that take its scope and status. One that will not carry it all the same says why."""
        if not self._has_face:
            return []
        found = []
        for route in self._routes.to_systems:
            channel, earlier = self._routes.channels[route.channel], self._earlier(route)
            if earlier is not None or (self._is_open and takes(channel, self._alert.status)):
                found.append(route._replace(declined=self._why_not(route, channel, earlier)))
        return found

    def prospects(self) -> list[Prospect]:
        return [Prospect(route.name, route.declined, self._shown(route)) for route in self.routes]

    def _why_not(self, route: Route, channel: Channel[Any], earlier: tuple[Broadcast, ...] | None) -> str:
        if not route.permitted and earlier is None:
            return NOT_PERMITTED
        if not channel.reads_broadcast:
            return ""
        self.told[route.channel] = broadcast = self._broadcast(earlier or ())
        return declined_by(channel, broadcast)

    def _shown(self, route: Route) -> list[Shown]:
        if route.declined or route.channel not in self.told:
            return []
        return shown_by(self._routes.channels[route.channel], self.told[route.channel])

    def _broadcast(self, earlier: tuple[Broadcast, ...]) -> Broadcast:
        case, (ground, places) = self._case, self._extent
        # An Update is news to a channel that never had the warning.
        is_new = case.message.msg_type is cap.MsgType.UPDATE and not earlier
        marked = replace(case.message, msg_type=cap.MsgType.ALERT) if is_new else case.message
        return Broadcast(
            alert=case.message,
            number=earlier[-1].number + 1 if earlier else 1,
            words=broadcast_words.marked(self._words, marked, case.hub),
            ground=ground,
            places=places,
            expires_at=self._alert.expires_at.timestamp(),
            page_url=case.hub.url + self._alert.page_path if self._alert.is_public else "",
            earlier=earlier,
            profile=case.hub.profile,
            zone=case.hub.zone,
            counties=counties.names(case.message),
            announcements=self._announcements,
        )

    @cached_property
    def _announcements(self) -> tuple[Announcement, ...]:
        return tuple(announcements.of(self._case, places=self._extent[1]))

    @cached_property
    def _words(self) -> broadcast_words.ByLanguage:
        return broadcast_words.of(self._case, self._lineage)

    @cached_property
    def _extent(self) -> tuple[BaseGeometry, frozenset[str]]:
        """A correction that names no ground has that of the last alert before it that did."""
        case, before = self._case, list(self._lineage)
        while before and not any(case.targeting.targets):
            case = Case(before.pop().message, None)
        places = Coverage(case.targeting.bulletins, case.gazetteer).all_places()
        return case.footprint, frozenset(case.gazetteer.codes(places))
