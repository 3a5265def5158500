"""The one form in which phone numbers, email addresses and URLs are stored and compared."""

import re
import unicodedata
from contextlib import suppress
from urllib.parse import urlsplit

import phonenumbers
from phonenumbers import NumberParseException, PhoneNumberFormat, ValidationResult

from tocsin.channels.base import Medium
from tocsin.channels.fields import is_web_address
from tocsin.directory import plain_numbers
from tocsin.directory.models import URL_MEDIA
from tocsin.errors import Problem
from tocsin.readers import cells

# No letters and no slash: the library would read "n/a" or a second number as more digits.
_PHONE = re.compile(r"\(?\+?[\d\s().\-\u2010-\u2015\u2212]+")
_NAMED_MAILBOX = re.compile(r"[^<>@]*<([^<>]+)>")
_LOCAL_PART = re.compile(r"[a-z0-9!#$%&'*+/=?^_`{}~-]+(\.[a-z0-9!#$%&'*+/=?^_`{}~-]+)*")
_DOMAIN = re.compile(r"([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z][a-z0-9-]+")
_DIALLED = (Medium.SMS, Medium.VOICE)
_LONGEST_EMAIL = 254
_LONGEST_URL = 1000

_WRONG_LENGTH = {
    ValidationResult.TOO_SHORT: "is too short for a phone number",
    ValidationResult.TOO_LONG: "is too long for a phone number",
    ValidationResult.IS_POSSIBLE_LOCAL_ONLY: "is too short for a phone number without its area code",
}


def normalise(medium: Medium | str, text: str, country: str) -> str:
    """A phone number in E.164, read as dialled in `country`, an email address in lower case, or a URL."""
    if medium in _DIALLED:
        return _phone(_visible(text), country)
    if medium == Medium.EMAIL:
        return _email(_visible(text))
    if medium in (Medium.URL, *URL_MEDIA):
        return _url(text.strip())
    raise Problem(f"An address for {medium} cannot be typed in.")


def recognise(text: str, country: str) -> tuple[Medium, str] | None:
    medium = likely_medium(text)
    try:
        return medium, normalise(medium, text, country)
    except Problem:
        return None


def likely_medium(text: str) -> Medium:
    return Medium.EMAIL if "@" in text else Medium.SMS


def _visible(text: str) -> str:
    """Without the direction marks and odd spaces that come along when an address is pasted."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    return text.strip()


def _url(text: str) -> str:
    if len(text) > _LONGEST_URL or not is_web_address(text):
        raise Problem(f"{cells.quoted(text)} is not a web address that starts with http:// or https://.")
    if "@" in urlsplit(text).netloc:
        raise Problem("A recipient's web address is shown and exported, so it cannot hold a password.")
    return text


def _email(text: str) -> str:
    named = _NAMED_MAILBOX.fullmatch(text) if "<" in text else None
    address = (named[1] if named else text).strip().lower().removeprefix("mailto:")
    local, _, domain = address.rpartition("@")
    if not domain.isascii():
        with suppress(UnicodeError):
            domain = domain.encode("idna").decode()
    if len(address) <= _LONGEST_EMAIL and _LOCAL_PART.fullmatch(local) and _DOMAIN.fullmatch(domain):
        return f"{local}@{domain}"
    hint = " Separate several with |." if text.count("@") > 1 else ""
    raise Problem(f"{cells.quoted(text)} is not an email address.{hint}")


def _phone(text: str, country: str) -> str:
    if number_in_full := plain_numbers.in_full(text, country):
        return number_in_full
    cells.refuse_rounded(text)
    dialled = cells.without_zero_decimals(text.lstrip("'").removeprefix("tel:"))
    if not _PHONE.fullmatch(dialled):
        hint = " Separate several with |." if re.search(r"\d\s*[,;/]\s*[\d+]", text) else ""
        raise Problem(f"{cells.quoted(text)} is not a phone number.{hint}")
    if not country and "+" not in dialled:
        raise Problem(
            f"{cells.quoted(text)} has no country code. Begin it with +, or set `country` under [hub]."
        )
    try:
        number = phonenumbers.parse(dialled, country or None)
    except NumberParseException as error:
        unknown_country = error.error_type == NumberParseException.INVALID_COUNTRY_CODE
        cause = "begins with no known country code" if unknown_country else "is not a phone number"
        raise Problem(f"{cells.quoted(text)} {cause}.") from None
    if not number.national_number:
        raise Problem(f"{cells.quoted(text)} stands for no number. Leave the cell empty.")
    number = _with_lost_zero(number)
    # Possible rather than valid: networks open new ranges faster than the library lists them.
    verdict = phonenumbers.is_possible_number_with_reason(number)
    if verdict == ValidationResult.IS_POSSIBLE:
        return phonenumbers.format_number(number, PhoneNumberFormat.E164)
    cause = _WRONG_LENGTH.get(verdict, "has the wrong number of digits for a phone number")
    if "+" in dialled:
        raise Problem(f"{cells.quoted(text)} {cause}.")
    raise Problem(f"{cells.quoted(text)} {cause} in {country}. A number abroad begins with +.")


def _with_lost_zero(number: phonenumbers.PhoneNumber) -> phonenumbers.PhoneNumber:
    """In Italy, Côte d'Ivoire and a few others, the zero that a spreadsheet drops is part of the number."""
    if number.italian_leading_zero or phonenumbers.is_valid_number(number):
        return number
    padded = phonenumbers.PhoneNumber(number.country_code, number.national_number, italian_leading_zero=True)
    return padded if phonenumbers.is_valid_number(padded) else number
