"""A short cut past the phone library, which takes 30 seconds over a million numbers.

It goes by the library's own data, and answers only where a number can be read in one way.
"""

import re
from collections.abc import Callable
from functools import cache

import phonenumbers
from phonenumbers import PhoneMetadata

_PLAIN = re.compile(r"\+?[0-9][0-9 -]{4,22}[0-9]")


def in_full(text: str, country: str) -> str | None:
    """The number in E.164, or None if the library must decide."""
    if not _PLAIN.fullmatch(text):
        return None
    digits = text.replace(" ", "").replace("-", "")
    if digits[0] != "+":
        return _at_home(country)(digits)
    code = _calling_code(digits[1:4])
    return digits if code and _is_bare(code)(digits[1 + len(code) :]) else None


@cache
def _calling_code(start: str) -> str:
    known = map(str, phonenumbers.COUNTRY_CODE_TO_REGION_CODE)
    return next((code for code in known if start.startswith(code)), "")


@cache
def _is_bare(code: str) -> Callable[[str], bool]:
    """Whether a national number has a possible length, and nothing in front that could be a trunk prefix."""
    plan = PhoneMetadata.metadata_for_region(phonenumbers.region_code_for_country_code(int(code)))
    if plan is None or plan.general_desc is None:
        return lambda _: False
    lengths = set(plan.general_desc.possible_length) - set(plan.general_desc.possible_length_local_only)
    prefix = re.compile(f"0|{plan.national_prefix_for_parsing or 0}")
    return lambda number: len(number) in lengths and not prefix.match(number)


@cache
def _at_home(country: str) -> Callable[[str], str | None]:
    """For countries whose trunk prefix is one digit, which may be left out."""
    plan = PhoneMetadata.metadata_for_region(country)
    if plan is None or plan.general_desc is None or plan.national_prefix_for_parsing not in ("0", "1"):
        return lambda _: None
    code, trunk = str(plan.country_code), plan.national_prefix_for_parsing
    is_bare, abroad = _is_bare(code), re.compile(plan.international_prefix or "$")
    national = re.compile(plan.general_desc.national_number_pattern or "")

    def read(digits: str) -> str | None:
        if abroad.match(digits) or digits.startswith(code):
            return None
        number = digits if national.fullmatch(digits) else digits.removeprefix(trunk)
        return f"+{code}{number}" if is_bare(number) else None

    return read
