"""Enveloped XML signatures. The cryptography is imported on first use, because it is slow to load."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from lxml import etree

from tocsin.cap import document
from tocsin.cap.findings import CapError
from tocsin.cap.report import Element, Report
from tocsin.cap.schema import GROUPS, SIGNATURE_NAMESPACE, XML_SPACE

_CERTIFICATE_LIFE = timedelta(days=3650)
_COMMON_NAME_BYTES = 64
# Real alerts carry one or two, and each costs several passes over the whole document.
_MOST_SIGNATURES = 5
_CONTAINERS = (*GROUPS, "eventCode", "parameter", "geocode")


@dataclass(frozen=True, slots=True, kw_only=True)
class Verification:
    """Anyone can make an `intact` signature with a key of their own: only `trusted` says who signed."""

    signed: bool
    intact: bool = False
    trusted: bool = False
    problem: str = ""


def sign(xml: bytes, key: bytes, certificate: bytes) -> bytes:
    """The alert in UTF-8 with an RSA-SHA256 signature added. The key and its certificate are PEM."""
    from tocsin.cap import keys, xmldsig

    root = document.parse(xml, Report(), verbatim=True)
    xmldsig.append_signature(root, *keys.signing_pair(key, certificate))
    return etree.tostring(root.getroottree(), encoding="UTF-8", xml_declaration=True) + b"\n"


def verify(xml: bytes, certificates: Sequence[bytes] = ()) -> Verification:
    """Whether the whole alert is as it was signed, and whether by the holder of one of these certificates."""
    try:
        root = document.parse(xml, Report(), verbatim=True)
    except CapError as error:
        return Verification(signed=False, problem=error.findings[0].message)
    signatures = root.findall(f"{{{SIGNATURE_NAMESPACE}}}Signature")
    if not signatures:
        if root.find(f".//{{{SIGNATURE_NAMESPACE}}}Signature") is None:
            return Verification(signed=False, problem="The alert is not signed.")
        return Verification(signed=True, problem="The signature is not a child of <alert>.")
    if len(signatures) > _MOST_SIGNATURES:
        return Verification(signed=True, problem=f"The alert has more than {_MOST_SIGNATURES} signatures.")
    return _judge(root, signatures, certificates)


def _judge(root: Element, signatures: list[Element], certificates: Sequence[bytes]) -> Verification:
    from tocsin.cap import keys, xmldsig

    known = [keys.public_key(certificate) for certificate in certificates]
    usable = list(filter(None, known))
    verdicts = [xmldsig.judge(signature, usable) for signature in signatures]
    if not any(v.trusted if certificates else v.intact for v in verdicts) and _unindent(root):
        verdicts += [xmldsig.judge(signature, usable) for signature in signatures]
    intact, trusted = any(v.intact for v in verdicts), any(v.trusted for v in verdicts)
    if trusted or (intact and not certificates):
        problem = ""
    elif intact and not all(known):
        problem = "A given certificate cannot be read: it must be X.509, as PEM or DER."
    elif intact:
        problem = "The alert was signed with a key that none of the given certificates holds."
    else:
        problem = verdicts[0].problem
    return Verification(signed=True, intact=intact, trusted=trusted, problem=problem)


def _unindent(root: Element) -> bool:
    """Takes out the blank space between elements: some agencies indent an alert after signing it."""
    changed = False
    for parent in root.iter(f"{{{SIGNATURE_NAMESPACE}}}*", *(f"{{*}}{name}" for name in _CONTAINERS)):
        if len(parent) and parent.text and not parent.text.strip(XML_SPACE):
            parent.text, changed = None, True
        for child in parent:
            if child.tail and not child.tail.strip(XML_SPACE):
                child.tail, changed = None, True
    return changed


def create_signing_key(name: str) -> tuple[bytes, bytes]:
    """A new RSA key and a self-signed certificate for it, both as PEM."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    common_name = name.encode()[:_COMMON_NAME_BYTES].decode(errors="ignore") or "CAP signer"
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, common_name)])
    now = datetime.now(UTC)
    certificate = x509.CertificateBuilder(
        issuer_name=subject,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now - timedelta(days=1),
        not_valid_after=now + _CERTIFICATE_LIFE,
    ).sign(key, hashes.SHA256())
    pem = serialization.Encoding.PEM
    return (
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()),
        certificate.public_bytes(pem),
    )
