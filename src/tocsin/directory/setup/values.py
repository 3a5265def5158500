"""Checks of single values in a setup file. Each returns the form that is stored."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit
from zoneinfo import available_timezones

import babel
import phonenumbers
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pydantic import AfterValidator, BeforeValidator, ValidationInfo

from tocsin import channels
from tocsin.directory import addresses, templating
from tocsin.directory.models import fold
from tocsin.errors import Problem, did_you_mean
from tocsin.formats import same
from tocsin.readers import cells

_MOST_CERTIFICATE_BYTES = 1_000_000
# The host goes into the pages' security policy, so it may hold nothing that has a meaning there.
_TILE_URL = re.compile(r"https?://(\{s\}\.)?[A-Za-z0-9.-]+(:[0-9]{1,5})?/[!-~]+")


@dataclass(frozen=True)
class Context:
    folder: Path
    country: str


def checked_by(check: Callable[[str], str]) -> AfterValidator:
    def validate(text: str) -> str:
        try:
            return check(text)
        except Problem as problem:
            raise ValueError(str(problem)) from None

    return AfterValidator(validate)


def station(text: str) -> str:
    return text.strip() and same.station_id(text).rstrip()


def one_of(choices: Iterable[str]) -> AfterValidator:
    """Any letter case is taken."""
    by_folded = {fold(choice): str(choice) for choice in choices}

    def choose(text: str) -> str:
        if fold(text) not in by_folded:
            raise ValueError(f"{cells.quoted(text)} is not one of {', '.join(by_folded.values())}.")
        return by_folded[fold(text)]

    return AfterValidator(choose)


def _one_line(text: str) -> str:
    if not text.strip() or "\0" in text:
        raise ValueError("It cannot be empty.")
    return " ".join(text.split())


Text = Annotated[str, AfterValidator(_one_line)]
listed = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


def base_url(text: str) -> str:
    """The value is never repeated in the message, since it might hold a password."""
    url = text.strip().rstrip("/")
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or set(url) & set("@?# ") or not url.isprintable():
        raise Problem("It must be like https://alerts.example.org, with no login, query or spaces.")
    return url


def tile_url(text: str) -> str:
    url = text.strip()
    if url and not (_TILE_URL.fullmatch(url) and all(part in url for part in ("{z}", "{x}", "y}"))):
        raise Problem("It must be like https://tiles.example.org/{z}/{x}/{y}.png, with no login or spaces.")
    return url


def timezone(text: str) -> str:
    zones = {fold(zone): zone for zone in available_timezones()}
    if fold(text) in zones:
        return zones[fold(text)]
    city = "/" + fold(text).replace(" ", "_")
    nearest = next((zone for zone in sorted(zones) if zone.endswith(city)), text)
    hint = did_you_mean(nearest, zones.values()) or " Use a name such as Asia/Colombo."
    raise Problem(f"There is no time zone {cells.quoted(text)}.{hint}")


def country(text: str) -> str:
    code = text.strip().upper()
    if not code or code in phonenumbers.SUPPORTED_REGIONS:
        return code
    codes = {fold(name): code for code, name in babel.Locale("en").territories.items()} | {"uk": "GB"}
    hint = f' Did you mean "{codes[fold(text)]}"?' if fold(text) in codes else ""
    raise Problem(f"{cells.quoted(text)} is not a country's two-letter code, such as LK.{hint}")


def channel_kind(kind: str) -> str:
    channels.channel_type(kind)
    return kind


def template(text: str) -> str:
    templating.check(text)
    return text


def officer(text: str, info: ValidationInfo[Context]) -> str:
    try:
        return addresses.normalise(addresses.likely_medium(text), text, info.context.country)
    except Problem as problem:
        raise ValueError(str(problem)) from None


def certificate(name: str, info: ValidationInfo[Context]) -> str:
    """The file's certificates alone, so that a private key kept beside them is never stored."""
    if "-----BEGIN" in name:
        raise ValueError("Give the name of a PEM file, not its text.")
    file = info.context.folder / name
    try:
        with file.open("rb") as stream:
            found = x509.load_pem_x509_certificates(stream.read(_MOST_CERTIFICATE_BYTES))
    except OSError as error:
        raise ValueError(f"{file} cannot be read: {error.strerror}.") from None
    except ValueError:
        raise ValueError(f"{file} holds no certificate in PEM form.") from None
    return "".join(each.public_bytes(Encoding.PEM).decode() for each in found)


def retention(days: int) -> int:
    """Receipts, answers and corrections may all come weeks late."""
    if days != 0 and days < 30:
        raise ValueError("must be 30 or more, or 0 for never")
    return days
