"""Geocodes that stand for other places, such as a state's for its counties."""

from collections.abc import Iterable, Sequence

from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import AreaCode, Hub, fold
from tocsin.profiles import Profile
from tocsin.profiles.wide_codes import Meaning


def places(meaning: Meaning) -> set[int]:
    rows = AreaCode.objects.filter(folded_scheme=meaning.scheme, folded_code__startswith=meaning.prefix)
    return set(rows.values_list("area_id", flat=True))


def of_geocode(profile: Profile, scheme: str, code: str) -> Meaning | None:
    aliases = {fold(alias): fold(name) for alias, name in profile.scheme_aliases.items()}
    schemes = {fold(scheme), aliases.get(fold(scheme))}
    rules = (rule for rule in profile.wide_codes if fold(rule.scheme) in schemes)
    return next(filter(None, (rule.meaning(code) for rule in rules)), None)


def ground_of(areas: Sequence[str], gazetteer: Gazetteer) -> set[int]:
    """The places that an agency's list of codes names or stands for."""
    wide = map(places, granted(Hub.get().profile, areas))
    return {place for code in areas for place in gazetteer.meant_by(code)}.union(*wide)


def granted(profile: Profile, areas: Iterable[str]) -> list[Meaning]:
    """The wide codes among an agency's areas. The grant of a part never becomes one of the whole."""
    listed = (fold(entry).rpartition(":") for entry in areas)
    meanings = (
        rule.meaning(code)
        for scheme, _, code in listed
        for rule in profile.wide_codes
        if not rule.widens and scheme in ("", fold(rule.scheme))
    )
    return list(filter(None, meanings))
