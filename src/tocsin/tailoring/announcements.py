"""What an alert says to everyone in a place, as a siren, a sign or a public screen gives it."""

from collections.abc import Collection
from dataclasses import replace

from tocsin import cap
from tocsin.alerts import corrections, timing
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.alerts.targeting import Bulletin
from tocsin.channels.announcements import Announcement
from tocsin.channels.broadcast import Words
from tocsin.formats.fitting import one_line
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import content
from tocsin.tailoring.coverage import Coverage
from tocsin.tailoring.kinds import Kind, Kinds
from tocsin.tailoring.standalone import mark_of


def of(
    case: Case, *, places: frozenset[str] = frozenset(), through: Collection[Alert] = ()
) -> list[Announcement]:
    """A correction with no words or no area of its own has those of what it corrects.

    `places` are those of the whole alert, if they are known already: they take time to work out.
    """
    message, bulletins = case.message, case.targeting.bulletins
    is_placed = bool(case.targeting.targets) and not case.is_cancel
    before = [] if is_placed else _corrected(message, through)
    if not message.infos:
        return [_repeated(case, one) for one in before]

    def where(bulletin: Bulletin) -> frozenset[str]:
        if not is_placed:
            return frozenset(code for one in before for code in one.places)
        if places and len(bulletins) == 1:
            return places
        return frozenset(case.gazetteer.codes(Coverage([bulletin], case.gazetteer).all_places()))

    lineage = corrections.lineage(corrections.originals(message)) if case.is_cancel else []
    kinds, said = Kinds(message, case.hub.profile), content.said_in(one.message for one in lineage)
    return [_announcement(case, one, kinds.of(one), where(one), said) for one in bulletins]


def _announcement(
    case: Case, bulletin: Bulletin, kind: Kind, places: frozenset[str], said: Collection[str]
) -> Announcement:
    message, hub = case.message, case.hub
    infos = sorted(bulletin.infos, key=lambda info: -closeness(hub.language, info.language))
    is_real = hub.profile.is_real(message)
    return Announcement(
        words={info.language: _words(case, info, kind, said) for info in infos},
        places=places,
        expires_at=max(timing.expiry(message, info) for info in infos).timestamp(),
        event=infos[0].event,
        severity=infos[0].severity,
        urgency=infos[0].urgency,
        certainty=infos[0].certainty,
        warns=is_real and not case.is_cancel and not kind.stands_down,
    )


def _corrected(message: cap.Alert, through: Collection[Alert]) -> list[Announcement]:
    """The last public word of each. `through` are those already passed, since references can form a ring."""
    named = [one for one in corrections.originals(message) if one not in through]
    public = [one for one in named if one.released_at and one.scope == cap.Scope.PUBLIC]
    replaced = set(Alert.objects.filter(corrections__in=public))
    latest = [one for one in public if one not in replaced]
    return [each for one in latest for each in of(Case(one.message, None), through=[*through, *named])]


def _words(case: Case, info: cap.Info, kind: Kind, said: Collection[str]) -> Words:
    area = ", ".join(dict.fromkeys(filter(None, (one_line(one.description) for one in info.areas))))
    item = content.item(case.message, info, kind, area, info.language, case.hub)
    action = item.action
    if case.is_cancel:
        item = content.as_cancelled(item, said)
        action = item.action or case.message.note
    return Words(mark_of(case.message, info.language, case.hub), item.headline, action, area, item.time)


def _repeated(case: Case, one: Announcement) -> Announcement:
    message = case.message

    def again(language: str, words: Words) -> Words:
        marked = words._replace(mark=mark_of(message, language, case.hub))
        if case.is_cancel:
            return marked._replace(action=message.note, time="")
        return marked._replace(action=f"{message.note} {words.action}".strip())

    return replace(
        one,
        words={language: again(language, words) for language, words in one.words.items()},
        expires_at=timing.expiry(message, None).timestamp() if case.is_cancel else one.expires_at,
        warns=one.warns and not case.is_cancel,
    )
