"""Keys, from the files that users hold and from the KeyInfo of a signature."""

from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.types import CertificatePublicKeyTypes as PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from tocsin.cap.report import Element, local_name, refusal

_UNREADABLE = (ValueError, UnsupportedAlgorithm, x509.InvalidVersion)
_LONGEST_CHAIN = 10


def signing_pair(key: bytes, certificate: bytes) -> tuple[rsa.RSAPrivateKey, list[x509.Certificate]]:
    """The private key, and its certificate followed by the rest of the chain."""
    try:
        # The skipped check costs some 50 ms an alert, and guards against keys from strangers; this is ours.
        private = load_pem_private_key(key, password=None, unsafe_skip_rsa_key_validation=True)
    except TypeError as error:
        raise refusal("signing-key", "The key is locked with a passphrase. Give an unlocked copy.") from error
    except _UNREADABLE as error:
        raise refusal("signing-key", "The key cannot be read. Give an RSA private key as PEM.") from error
    if not isinstance(private, rsa.RSAPrivateKey):
        raise refusal("signing-key", "The key is not an RSA key. Give one that is.")
    try:
        chain = x509.load_pem_x509_certificates(certificate)
        matches = chain[0].public_key() == private.public_key()
    except _UNREADABLE as error:
        raise refusal("signing-key", "The certificate cannot be read. Give it as X.509 in PEM.") from error
    if not matches:
        raise refusal("signing-key", "The certificate is for another key. Give the one made for this key.")
    return private, chain


def public_key(certificate: bytes) -> PublicKey | None:
    """Of a chain, only the first certificate counts: its issuers do not sign alerts."""
    load = x509.load_pem_x509_certificate if b"-----BEGIN" in certificate else x509.load_der_x509_certificate
    try:
        return load(certificate).public_key()
    except _UNREADABLE:
        return None


def base64_bytes(text: str | None) -> bytes:
    """Python's decoder overlooks stray characters and spare bits, and so would overlook a changed text."""
    data = b64decode(packed := "".join((text or "").split()))
    if b64encode(data).decode() != packed:
        raise ValueError("not base64")
    return data


def embedded_keys(signature: Element) -> Iterator[PublicKey]:
    for holder in islice(signature.iterfind("{*}KeyInfo/*/*"), _LONGEST_CHAIN):
        with suppress(*_UNREADABLE, OverflowError):
            if key := _key_in(holder):
                yield key


def _key_in(holder: Element) -> PublicKey | None:
    def number(name: str) -> int:
        return int.from_bytes(base64_bytes(holder.findtext(f"{{*}}{name}")))

    match local_name(holder):
        case "X509Certificate":
            return public_key(base64_bytes(holder.text))
        case "RSAKeyValue":
            return rsa.RSAPublicNumbers(number("Exponent"), number("Modulus")).public_key()
        case "DSAKeyValue":
            from tocsin.cap import dsa_keys

            return dsa_keys.from_numbers(*map(number, "PQGY"))
    return None
