"""Reading a responder's SMS. Only a whole message is a keyword: "2 people hurt" activates no plan."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field

from tocsin.directory.models import fold
from tocsin.profiles import Profile
from tocsin.profiles.hazards import Hazard
from tocsin.tailoring.kinds import names_of_hazard
from tocsin.villages.models import Event

Kind = Event.Kind
_NUMBERS = {"1": Kind.ACKNOWLEDGED, "2": Kind.ACTIVATED, "3": Kind.HELP, "4": Kind.CALL_ME}


@dataclass
class Meaning:
    kinds: list[Event.Kind] = field(default_factory=list)
    errands: list[int] = field(default_factory=list)
    hazard: str = ""
    is_plain: bool = True  # It holds nothing else, so a person need not read it.
    mentions: list[str] = field(default_factory=list)  # The hazards in a cry for help.

    @property
    def is_routine(self) -> bool:
        """It asks for no person."""
        return self.is_plain and {Kind.HELP, Kind.CALL_ME}.isdisjoint(self.kinds)


def read(text: str, profile: Profile) -> Meaning:
    words, keywords = plain(text).split(), _keywords(profile)
    said = " ".join(words)
    if said in keywords:
        return Meaning([keywords[said]])
    if words and all(word.isdecimal() and len(word) < 4 and int(word) for word in words):
        kinds = [_NUMBERS[word] for word in words if word in _NUMBERS]
        return Meaning(kinds, [int(word) for word in words if word not in _NUMBERS])
    hazards = {plain(name): code for code, one in profile.hazards.items() for name in names_of_hazard(one)}
    # A cry for help counts wherever it stands, and "help, fire" tells of a fire: an officer reads the rest.
    cries = (word for word, kind in keywords.items() if kind == Kind.HELP and word not in _NUMBERS)
    if any(f" {cry} " in f" {said} " for cry in cries):
        return Meaning([Kind.HELP], is_plain=False, mentions=hazards_in(said, profile.hazards))
    for keyword, kind in keywords.items():
        if said.startswith(f"{keyword} ") and (hazard := hazards.get(said.removeprefix(f"{keyword} "))):
            return Meaning([kind], hazard=hazard)
    return Meaning(is_plain=False)


def hazards_in(said: str, hazards: Mapping[str, Hazard]) -> list[str]:
    """A name may have an ending, as in "flooding". Of two that begin together, the longer is meant."""
    found = sorted(
        (position, -len(name), code)
        for code, hazard in hazards.items()
        for name in map(plain, names_of_hazard(hazard))
        if (position := f" {said}".find(f" {name}")) >= 0
    )
    return list(dict.fromkeys(code for _, _, code in found))


def _keywords(profile: Profile) -> dict[str, Event.Kind]:
    """In every language of the profile, since a phone may have no keys for the reader's."""
    found = dict(_NUMBERS)
    for words in profile.words.values():
        said = words.last_mile.keywords
        for kind, keywords in zip(
            _NUMBERS.values(), (said.received, said.activated, said.help, said.call_me), strict=True
        ):
            found |= dict.fromkeys(map(plain, keywords), kind)
    return found


def plain(text: str) -> str:
    """Without punctuation or letter case, and with the digits of any script as ours."""
    kept = (" " if unicodedata.category(c)[0] == "P" else str(unicodedata.decimal(c, c)) for c in text)
    return fold("".join(kept))
