"""What an officer could overlook about a correction."""

from collections.abc import Iterable

from tocsin import cap
from tocsin.alerts import authority, corrections
from tocsin.alerts.lifecycle import UNDECIDED
from tocsin.alerts.models import Alert, State
from tocsin.alerts.sheets.opening import language_name
from tocsin.directory.models import User

_MOST_LOOKED_AT = 100


def unsent(user: User, alert: Alert) -> list[Alert]:
    """The corrections of a live alert that someone has begun, and that have reached nobody."""
    if alert.state != State.RELEASED:
        return []
    begun = authority.visible(user.agency).filter(
        state__in=UNDECIDED,
        msg_type__in=[cap.MsgType.UPDATE, cap.MsgType.CANCEL],
        received_at__gte=alert.received_at,
    )
    newest = begun.order_by("-received_at")[:_MOST_LOOKED_AT]
    return [one for one in newest if alert in corrections.originals(one.message)]


def languages_left_behind(message: cap.Alert, originals: list[Alert]) -> list[str]:
    """Those in which an Update repeats the old words, while it has new ones in another."""
    if message.msg_type is not cap.MsgType.UPDATE or not originals:
        return []
    before = _words(max(originals, key=lambda one: one.received_at).message.infos)
    now = {language: words for language, words in _words(message.infos).items() if language in before}
    same = [language for language, words in now.items() if words <= before[language]]
    return [language_name(language) for language in same] if len(same) < len(now) else []


def _words(infos: Iterable[cap.Info]) -> dict[str, set[tuple[str, str, str]]]:
    said: dict[str, set[tuple[str, str, str]]] = {}
    for info in infos:
        said.setdefault(info.language, set()).add((info.headline, info.description, info.instruction))
    return said
