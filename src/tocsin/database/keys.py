"""A node is given the secret key alone. The signing key and its certificate reach it through the database."""

import base64

from cryptography.fernet import Fernet, InvalidToken
from django.db import transaction
from django.utils.crypto import salted_hmac

from tocsin import home
from tocsin.database.models import SigningKey
from tocsin.errors import Problem

_Pair = tuple[bytes, bytes]


class WrongSecret(Problem):
    """This node's secret key is not the one that the hub's other nodes have."""


def share() -> None:
    """A pair that the hub has never had is an operator's replacement. Any other gives way to the newest."""
    known = _known()
    if not known or _own() not in (None, *known):
        known = _publish()
    if _own() != known[-1]:
        home.store_signing_key(*known[-1])


@transaction.atomic
def _publish() -> list[_Pair]:
    if not (known := _known()):
        home.create_keys()
    if (own := _own()) and own not in known:
        key, certificate = (_cipher().encrypt(part).decode() for part in own)
        SigningKey.objects.create(sealed_key=key, sealed_certificate=certificate)
        known.append(own)
    if not known:
        raise Problem(f"The hub's certificate {home.certificate_file()} is missing.")
    return known


def _own() -> _Pair | None:
    key, certificate = home.signing_key_file(), home.certificate_file()
    return (key.read_bytes(), certificate.read_bytes()) if key.exists() and certificate.exists() else None


def _known() -> list[_Pair]:
    unseal = _cipher().decrypt
    try:
        return [
            (unseal(k.sealed_key), unseal(k.sealed_certificate)) for k in SigningKey.objects.order_by("pk")
        ]
    except InvalidToken:
        raise WrongSecret(
            "The database holds a hub with another secret key. "
            f"Copy keys/secret.key from one of its nodes to {home.secret_key_file()}."
        ) from None


def _cipher() -> Fernet:
    return Fernet(
        base64.urlsafe_b64encode(salted_hmac("tocsin.signing keys", "", algorithm="sha256").digest())
    )
