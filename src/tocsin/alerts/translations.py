"""Which of the blocks that share their levels and ground say the same, each in its language.

CAP does not say. A reader gets one block of each set, so a wrong pair would hide a hazard from them.
"""

from collections import Counter
from collections.abc import Hashable, Sequence

from tocsin import cap
from tocsin.profiles import Profile


def paired(infos: list[cap.Info], profile: Profile) -> list[list[cap.Info]]:
    if len(infos) == 1:
        return [infos]
    hazards = [hazard.code if (hazard := profile.hazard_of(info)) else "" for info in infos]
    schemes = frozenset.intersection(*(frozenset(code.name for code in info.event_codes) for info in infos))
    codes = [frozenset(code for code in info.event_codes if code.name in schemes) for info in infos]
    categories = [frozenset(info.categories) for info in infos]
    # Where the categories overlap, a translator has only listed them differently.
    apart = [] if frozenset.intersection(*categories) else categories
    for subjects in (hazards, codes, apart):
        if all(subjects) and len(set(subjects)) > 1:
            return [same for some in _grouped(infos, subjects) for same in paired(some, profile)]
    if _differ(infos, hazards):
        return [same for some in _grouped(infos, hazards) for same in paired(some, profile)]
    return _in_order(infos, of_one_subject=all(hazards) or all(codes))


def _differ(infos: list[cap.Info], hazards: list[str]) -> bool:
    """Whether two languages name different hazards in the same turn, though not every event is known."""
    named = {(turn, hazard) for turn, hazard in zip(_turns(infos), hazards, strict=True) if hazard}
    return len(named) > len({turn for turn, _ in named})


def _in_order(infos: list[cap.Info], *, of_one_subject: bool) -> list[list[cap.Info]]:
    """A language with fewer blocks than another stands apart, since it could lack any of them."""
    counts = Counter(info.language.lower() for info in infos)
    sizes = (0 if of_one_subject else counts[info.language.lower()] for info in infos)
    return _grouped(infos, list(zip(_turns(infos), sizes, strict=True)))


def _turns(infos: list[cap.Info]) -> list[int]:
    """Each block's place among those of its language."""
    seen, turns = Counter[str](), []
    for info in infos:
        turns.append(seen[info.language.lower()])
        seen[info.language.lower()] += 1
    return turns


def _grouped(infos: list[cap.Info], keys: Sequence[Hashable]) -> list[list[cap.Info]]:
    groups: dict[Hashable, list[cap.Info]] = {}
    for info, key in zip(infos, keys, strict=True):
        groups.setdefault(key, []).append(info)
    return list(groups.values())
