"""Making one statement, with the worst case, of the blocks that speak of one hazard."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import TypeVar

from tocsin import cap
from tocsin.profiles.hazards import Hazard
from tocsin.tailoring import measurements
from tocsin.tailoring.blocks import Block

Level = TypeVar("Level", cap.Urgency, cap.Severity, cap.Certainty)

# Unknown might be anything, so it outranks the mildest level and no other.
_UNKNOWN_RANK = 1.5


class Statement:
    """Blocks that are said as one. The gravest leads, and gives the words."""

    def __init__(self, blocks: list[Block]) -> None:
        self.blocks = sorted(blocks, key=_gravity, reverse=True) if len(blocks) > 1 else blocks
        self.kind = self.blocks[0].kind

    @cached_property
    def info(self) -> cap.Info:
        """The lead's block, with the highest levels, the earliest onset and the worst of each attribute."""
        infos = [block.info for block in self.blocks]
        if len(infos) == 1:
            return infos[0]
        peers = [b.info for b in self.blocks if b.kind.message_type is self.kind.message_type]
        ends = [info.expires for info in infos if info.expires]
        hazard = self.kind.hazard
        worst = measurements.worst_case(infos, hazard)
        return replace(
            infos[0],
            urgency=_highest(info.urgency for info in infos),
            severity=_highest(info.severity for info in infos),
            certainty=_highest(info.certainty for info in infos),
            onset=_earliest_onset(infos),
            expires=max(ends) if len(ends) == len(infos) else None,
            description=_each_once(info.description for info in peers),
            instruction=_each_once(info.instruction for info in peers),
            parameters=tuple(one for one in worst if not _understates(hazard, one.name, infos)),
        )

    @cached_property
    def by_own_words(self) -> list["Statement"]:
        """As it is said with no template. Where the author worded two areas differently, both are kept.

        A lesser message type gives way to the gravest: an advisory is swallowed by a warning.
        """
        lead, groups = self.blocks[0], defaultdict(list)
        for block in self.blocks:
            types = block.kind.message_type, lead.kind.message_type
            gives_way = all(types) and types[0] is not types[1]
            words = lead.info if gives_way else block.info
            groups[words.headline.strip() or words.event, words.instruction.strip()].append(block)
        return [self] if len(groups) == 1 else [Statement(group) for group in groups.values()]


def by_hazard(blocks: list[Block]) -> list[Statement]:
    """Blocks that say opposite things stay apart: a warning and an all-clear, or "stay in" and "leave"."""
    evacuated = {block.kind.subject for block in blocks if _evacuates(block)}
    groups = defaultdict(list)
    for block in blocks:
        kind, info = block.kind, block.info
        shelters = cap.ResponseType.SHELTER in info.response_types and not _evacuates(block)
        language = info.language.partition("-")[0].lower()
        groups[kind.subject, kind.stands_down, shelters and kind.subject in evacuated, language].append(block)
    return [Statement(group) for group in groups.values()]


def _earliest_onset(infos: list[cap.Info]) -> datetime | None:
    """None if a block that is as urgent gives none: a flood that is here must not read as tomorrow's."""
    dated = max((_rank(info.urgency) for info in infos if info.onset), default=0)
    if any(_rank(info.urgency) >= dated for info in infos if not info.onset):
        return None
    return min(info.onset for info in infos if info.onset)


def _understates(hazard: Hazard | None, name: str, infos: list[cap.Info]) -> bool:
    """Whether only milder blocks give the attribute, so that the worst of it is not known."""
    if not (hazard and (attribute := hazard.attribute(name)) and attribute.worse):
        return False
    ranks = [_rank(info.urgency if attribute.kind == "time" else info.severity) for info in infos]
    highest = max(ranks)
    gravest = (info for rank, info in zip(ranks, infos, strict=True) if rank == highest)
    return not any(one.name == name and one.value.strip() for info in gravest for one in info.parameters)


def _evacuates(block: Block) -> bool:
    return cap.ResponseType.EVACUATE in block.info.response_types


def _gravity(block: Block) -> tuple[float, ...]:
    """A warning outranks a heads-up, whatever levels the two were given."""
    given = _rank(block.info.severity), _rank(block.info.urgency)
    typed = block.kind.message_type
    usual = (_rank(typed.severity[0]), _rank(typed.urgency[0])) if typed else given
    return _evacuates(block), *usual, *given


def _rank(level: cap.Urgency | cap.Severity | cap.Certainty) -> float:
    return level.rank or _UNKNOWN_RANK


def _highest(levels: Iterable[Level]) -> Level:
    return max(set(levels), key=_rank)


def _each_once(texts: Iterable[str]) -> str:
    return "\n\n".join(filter(None, dict.fromkeys(text.strip() for text in texts)))
