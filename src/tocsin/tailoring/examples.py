"""Made-up readers, who show an approver the texts that no enrolled reader happens to get."""

from collections import defaultdict
from collections.abc import Iterable

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.models import Alert
from tocsin.alerts.targeting import Bulletin
from tocsin.formats.fitting import one_line
from tocsin.tailoring.wording import Earlier

_MOST = 10


def unlike(message: cap.Alert, bulletins: Iterable[Bulletin]) -> list[list[Bulletin]]:
    """What is said of one ground, gravest first. Of grounds that differ only in figures, the gravest."""
    by_ground = defaultdict(list)
    for bulletin in sorted(bulletins, key=lambda one: -timing.priority(message, one.infos[0])):
        by_ground[frozenset(bulletin.targets)].append(bulletin)
    by_words: dict[object, list[Bulletin]] = {}
    for said in by_ground.values():
        infos = (info for bulletin in said for info in bulletin.infos)
        by_words.setdefault(
            frozenset((i.event, i.headline, i.description, i.instruction) for i in infos), said
        )
    return list(by_words.values())[:_MOST]


def languages(bulletins: Iterable[Bulletin]) -> list[str]:
    return list(dict.fromkeys(info.language for bulletin in bulletins for info in bulletin.infos))


def told(lineage: Iterable[Alert]) -> list[Earlier]:
    """One for each language of the alerts that are being cancelled."""
    found: dict[str, Earlier] = {}
    for alert in sorted(lineage, key=lambda alert: alert.received_at, reverse=True):
        for info in alert.message.infos:
            headline = one_line(info.headline or info.event)
            found.setdefault(info.language, Earlier(info.language, headline, alert.expires_at))
    return list(found.values())
