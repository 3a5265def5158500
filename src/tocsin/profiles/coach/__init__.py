"""Advice for whoever writes a warning. None of it ever stops a release."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from tocsin import cap
from tocsin.errors import Problem
from tocsin.profiles.coach import carriage, content, extent, settings
from tocsin.profiles.coach.block import Advice, Block

if TYPE_CHECKING:
    from tocsin.profiles import Profile

__all__ = ["advise"]

_log = logging.getLogger(__name__)
_LANGUAGES_NAMED = 6


def advise(profile: "Profile", alert: cap.Alert) -> list[cap.Finding]:
    """At most one finding of each kind, at the first place where it applies."""
    if alert.msg_type in (cap.MsgType.ACK, cap.MsgType.ERROR):
        return []
    try:
        chosen = settings.load(profile.folders)
    except Problem as problem:
        return [cap.Finding(cap.Level.ADVICE, "coach-settings", "/alert", f"The coach is silent. {problem}")]
    alike: dict[str, dict[int, Advice]] = defaultdict(dict)
    sizes: dict[int, float] = {}
    for number, info in enumerate(alert.infos, 1):
        for advice in _advice(Block(alert, info, chosen, sizes)):
            if advice.code not in chosen.off:
                alike[advice.code].setdefault(number, advice)
    return [_folded(by_block, alert) for by_block in alike.values()]


def _advice(block: Block) -> Iterator[Advice]:
    for rule in (*content.RULES, *extent.RULES, *carriage.RULES) if block.warns else carriage.RULES:
        try:
            yield from rule(block)
        except Exception:
            # This runs on the way to a release, and no advice is worth a warning.
            _log.exception("The coach's rule %s failed.", rule.__name__)


def _folded(by_block: dict[int, Advice], alert: cap.Alert) -> cap.Finding:
    number, first = next(iter(by_block.items()))
    message = first.message
    if len(alert.infos) > 1:
        tags = list(dict.fromkeys(alert.infos[at - 1].language for at in by_block))
        named = ", ".join(tags[:_LANGUAGES_NAMED]) + ", ..." * (len(tags) > _LANGUAGES_NAMED)
        message += f" (In {len(by_block)} of {len(alert.infos)} texts: {named}.)"
    return cap.Finding(cap.Level.ADVICE, first.code, f"/alert/info[{number}]/{first.element}", message)
