"""A public alert, read once and set against the places."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache, partial
from uuid import UUID

from tocsin import cap
from tocsin.alerts import corrections, targeting, timing
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.noticeboard import atlas as atlases
from tocsin.noticeboard.atlas import Atlas
from tocsin.noticeboard.reach import Reach, Verdict
from tocsin.noticeboard.spots import Spot
from tocsin.tailoring import content
from tocsin.tailoring.kinds import Kind, Kinds

_MOST_KEPT = 4096


@dataclass(frozen=True, eq=False)
class Part:
    """One thing that the alert says, and where."""

    bulletin: targeting.Bulletin
    kind: Kind
    expires_at: datetime
    reach: Reach


@dataclass(frozen=True, eq=False)
class Posting:
    message: cap.Alert
    parts: list[Part]  # A correction with no words or no ground has those of what it corrects.
    corrected: list[Part]  # Those of the public alerts before it, whose readers it must reach too.
    said_before: set[str]

    def is_news_for(self, spot: Spot) -> bool:
        return any(part.reach.verdict(spot) is not Verdict.NO for part in (*self.parts, *self.corrected))


def of(alerts: Iterable[Alert]) -> list[tuple[Alert, Posting]]:
    shelf = _shelf(atlases.current())
    return [(alert, shelf(alert.pk, alert.revision)) for alert in alerts]


def before(alert: Alert) -> list[Alert]:
    """The public alerts that it corrects, and so on back; oldest first."""
    return [one for one in corrections.lineage(alert.corrects.all()) if one.is_public and one != alert]


@lru_cache(maxsize=1)
def _shelf(atlas: Atlas) -> Callable[[UUID, int], Posting]:
    own = lru_cache(_MOST_KEPT)(partial(_own, atlas))
    return lru_cache(_MOST_KEPT)(partial(_whole, atlas, own))


def _own(atlas: Atlas, pk: UUID) -> Posting:
    message, profile = Alert.objects.published().get(pk=pk).message, Hub.get().profile
    resolved, kinds = targeting.resolve(message, atlas.gazetteer, profile), Kinds(message, profile)
    is_partial = any(finding.level is cap.Level.ERROR for finding in resolved.findings)
    parts = [
        Part(
            bulletin,
            kinds.of(bulletin),
            max(timing.expiry(message, info) for info in bulletin.infos),
            Reach(bulletin.targets, atlas, is_partial=is_partial),
        )
        for bulletin in resolved.bulletins
    ]
    return Posting(message, parts, [], set())


def _whole(atlas: Atlas, own: Callable[[UUID], Posting], pk: UUID, revision: int) -> Posting:
    posting, alert = own(pk), Alert.objects.get(pk=pk)
    earlier = before(alert)
    corrected = [part for one in earlier for part in own(one.pk).parts]
    parts = posting.parts
    if not parts:
        worded = [one for one in earlier if own(one.pk).parts]
        replaced = {each for one in worded for each in before(one)}
        latest = [one for one in worded if one not in replaced] or worded
        parts = [part for one in latest for part in own(one.pk).parts]
        parts = [replace(part, expires_at=alert.expires_at) for part in parts]
    if corrected and not any(any(part.reach.targets) for part in parts):
        targets = tuple(dict.fromkeys(target for part in corrected for target in part.reach.targets))
        reach = Reach(
            targets,
            atlas,
            is_partial=any(part.reach.is_partial for part in corrected if any(part.reach.targets)),
        )
        parts = [replace(part, reach=reach) for part in parts]
    return Posting(posting.message, parts, corrected, content.said_in(own(one.pk).message for one in earlier))
