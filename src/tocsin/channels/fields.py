"""Kinds of setting and address that several channels have."""

import re
from contextlib import suppress
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, SecretStr

from tocsin.channels.base import variable_named_by

PHONE_NUMBER = re.compile(r"\+?[0-9]{3,20}")


def is_web_address(text: str) -> bool:
    try:
        url = urlsplit(text)
        has_place = bool((url.hostname or "").encode("idna")) and url.port != 0
    except ValueError:
        return False
    return has_place and url.scheme in ("http", "https") and text.isprintable() and " " not in text


def _check_secret(secret: SecretStr) -> SecretStr:
    if not secret.get_secret_value():
        raise ValueError("must not be empty")
    name = variable_named_by(secret)
    if name is not None and not name.isidentifier():
        raise ValueError('must name a variable after "env:", as in "env:SMS_PASSWORD"')
    return secret


def _check_url(url: SecretStr) -> SecretStr:
    if variable_named_by(url) is None and not is_web_address(url.get_secret_value()):
        raise ValueError("must be a web address that starts with http:// or https://")
    return url


def _check_host(host: str) -> str:
    with suppress(ValueError):
        if host.encode("idna") and host.isprintable() and not {*"/ @"} & {*host} and host.count(":") != 1:
            return host
    raise ValueError('must be a name or an IP address alone, as in "gateway.example.org"')


Host = Annotated[str, AfterValidator(_check_host)]

Secret = Annotated[SecretStr, AfterValidator(_check_secret)]

# An address often carries a token, so it is kept as a secret is.
SecretUrl = Annotated[Secret, AfterValidator(_check_url)]

# The header of a long text counts its parts in one octet.
SmsParts = Annotated[int, Field(ge=1, le=255)]
DEFAULT_SMS_PARTS = 4
