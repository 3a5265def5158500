"""The one kind of XML signature that CAP allows: enveloped, over the whole alert.

A reference is never followed. The digest is always taken of the alert that the reader sees, so no
signature can fetch anything or vouch for a copy hidden elsewhere in the document.
"""

import hashlib
import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import NamedTuple

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils
from cryptography.hazmat.primitives.asymmetric.types import CertificatePublicKeyTypes as PublicKey
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from tocsin.cap.keys import base64_bytes, embedded_keys
from tocsin.cap.report import Element, quoted, refusal
from tocsin.cap.schema import SIGNATURE_NAMESPACE

_DS = f"{{{SIGNATURE_NAMESPACE}}}"
_ENVELOPED = f"{SIGNATURE_NAMESPACE}enveloped-signature"
_EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#"
# C14N 1.1 differs from 1.0 only in xml: attributes, which CAP does not have.
_INCLUSIVE = ("http://www.w3.org/TR/2001/REC-xml-c14n-20010315", "http://www.w3.org/2006/12/xml-c14n11")
_ALGORITHM = re.compile(r"http://www\.w3\.org/[\w/-]+#(?:(rsa|dsa|ecdsa)-)?(sha(?:1|224|256|384|512))")

_TEMPLATE = (
    f'<ds:Signature xmlns:ds="{SIGNATURE_NAMESPACE}"><ds:SignedInfo>'
    f'<ds:CanonicalizationMethod Algorithm="{_EXCLUSIVE}"/>'
    '<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>'
    f'<ds:Reference URI=""><ds:Transforms><ds:Transform Algorithm="{_ENVELOPED}"/>'
    f'<ds:Transform Algorithm="{_EXCLUSIVE}"/></ds:Transforms>'
    '<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>'
    "<ds:DigestValue>{digest}</ds:DigestValue></ds:Reference></ds:SignedInfo>"
    "<ds:SignatureValue/><ds:KeyInfo><ds:X509Data/></ds:KeyInfo></ds:Signature>"
)


class Verdict(NamedTuple):
    intact: bool
    trusted: bool
    problem: str


class _Unverifiable(Exception):
    """Its text is the sentence for the user."""


def append_signature(root: Element, key: rsa.RSAPrivateKey, chain: Sequence[x509.Certificate]) -> None:
    try:
        content = etree.tostring(root.getroottree(), method="c14n", exclusive=True, with_comments=False)
    except etree.C14NError as error:
        raise refusal("schema-namespace", "A namespace is no full URI. Convert the alert first.") from error
    signature = etree.fromstring(_TEMPLATE.format(digest=_base64(hashlib.sha256(content).digest())))
    root.append(signature)
    value = key.sign(_signed_info(signature), padding.PKCS1v15(), hashes.SHA256())
    _child(signature, "SignatureValue").text = _base64(value)
    holder = _child(_child(signature, "KeyInfo"), "X509Data")
    for certificate in chain:
        etree.SubElement(holder, f"{_DS}X509Certificate").text = _base64(
            certificate.public_bytes(Encoding.DER)
        )


def judge(signature: Element, known: Sequence[PublicKey]) -> Verdict:
    try:
        _check_digest(signature)
        own = list(embedded_keys(signature))
        intact, trusted = _made_with(own, signature), _made_with(known, signature)
    except _Unverifiable as fault:
        return Verdict(False, False, str(fault))
    except (UnsupportedAlgorithm, ImportError):
        return Verdict(False, False, "The signature uses an algorithm that this installation lacks.")
    except (ValueError, etree.LxmlError):
        return Verdict(False, False, "The signature is malformed.")
    if intact or trusted:
        return Verdict(intact, trusted, "")
    if own:
        return Verdict(False, False, "The signature does not match the key that it carries.")
    return Verdict(False, False, "The signature carries no readable key, and no given certificate fits it.")


def _check_digest(signature: Element) -> None:
    references = _child(signature, "SignedInfo").iterfind(f"{_DS}Reference")
    reference = next((each for each in references if _covers_all(each)), None)
    if reference is None:
        raise _Unverifiable("The signature does not cover the whole alert.")
    method = next(filter(_is_c14n, _transforms(reference)), None)
    _, hash_name = _algorithm(_child(reference, "DigestMethod"))
    expected = base64_bytes(_child(reference, "DigestValue").text)
    for content in _as_signed(signature):
        if hashlib.new(hash_name, _canonical(content, method, comments=False)).digest() == expected:
            return
    raise _Unverifiable("The alert was changed after it was signed.")


def _covers_all(reference: Element) -> bool:
    root_ids = [f"#{value}" for value in reference.getroottree().getroot().attrib.values()]
    plain = all(_is_c14n(step) or step.get("Algorithm") == _ENVELOPED for step in _transforms(reference))
    return plain and reference.get("URI", "") in ("", *root_ids)


def _as_signed(signature: Element) -> Iterator["Element | etree._ElementTree"]:
    """The forms in which signers digest an alert. They differ only in what no reader of CAP looks at.

    Some leave out a stylesheet line before <alert>. Where there are several signatures, each was made
    before the later ones were added or, as in Canada's system, with all of them taken out.
    """
    tree = deepcopy(signature.getroottree())
    root = tree.getroot()
    signatures = root.findall(f"{_DS}Signature")
    own = len(list(signature.itersiblings(f"{_DS}Signature", preceding=True)))
    for batch in filter(None, ([signatures[own]], signatures[own + 1 :], signatures[:own])):
        for each in batch:
            _remove(each, root)
        yield tree
        if root.getprevious() is not None or root.getnext() is not None:
            yield _alone(root)


def _remove(element: Element, parent: Element) -> None:
    """lxml would take the text after the element with it, but that text is signed."""
    previous, tail = element.getprevious(), element.tail or ""
    if previous is None:
        parent.text = (parent.text or "") + tail
    else:
        previous.tail = (previous.tail or "") + tail
    parent.remove(element)


def _made_with(keys: Sequence[PublicKey], signature: Element) -> bool:
    family, hash_name = _algorithm(_child(_child(signature, "SignedInfo"), "SignatureMethod"))
    value, content = base64_bytes(_child(signature, "SignatureValue").text), _signed_info(signature)
    return any(_fits(key, family, getattr(hashes, hash_name.upper())(), value, content) for key in keys)


def _fits(key: PublicKey, family: str, digest: hashes.HashAlgorithm, value: bytes, content: bytes) -> bool:
    try:
        if family == "rsa" and isinstance(key, rsa.RSAPublicKey):
            key.verify(value, content, padding.PKCS1v15(), digest)
        elif family == "ecdsa" and isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(_der(value), content, ec.ECDSA(digest))
        elif family == "dsa":
            from tocsin.cap.dsa_keys import DSAPublicKey

            if not isinstance(key, DSAPublicKey):
                return False
            key.verify(_der(value), content, digest)
        else:
            return False
    except InvalidSignature:
        return False
    return True


def _der(value: bytes) -> bytes:
    """XML signatures hold the two numbers of DSA and ECDSA side by side."""
    half = len(value) // 2
    return utils.encode_dss_signature(int.from_bytes(value[:half]), int.from_bytes(value[half:]))


def _signed_info(signature: Element) -> bytes:
    signed_info = _child(signature, "SignedInfo")
    method = _child(signed_info, "CanonicalizationMethod")
    if not _is_c14n(method):
        raise _unsupported(method)
    return _canonical(_alone(signed_info), method, comments=method.attrib["Algorithm"].endswith("Comments"))


def _canonical(node: "Element | etree._ElementTree", method: "Element | None", *, comments: bool) -> bytes:
    if method is None or not method.attrib["Algorithm"].startswith(_EXCLUSIVE):
        return etree.tostring(node, method="c14n", with_comments=comments)
    listed = method.find(f"{{{_EXCLUSIVE}}}InclusiveNamespaces")
    prefixes = [] if listed is None else listed.get("PrefixList", "").split()
    return etree.tostring(
        node, method="c14n", exclusive=True, with_comments=comments, inclusive_ns_prefixes=prefixes
    )


def _alone(element: Element) -> Element:
    """A document of its own with the inherited namespaces, which lxml's C14N of a subtree gets wrong."""
    return etree.fromstring(etree.tostring(element, with_tail=False), etree.XMLParser(huge_tree=True))


def _transforms(reference: Element) -> list[Element]:
    return reference.findall(f"{_DS}Transforms/{_DS}Transform")


def _is_c14n(method: Element) -> bool:
    name = method.get("Algorithm", "").removesuffix("WithComments")
    return name == _EXCLUSIVE or name.removesuffix("#") in _INCLUSIVE


def _algorithm(method: Element) -> tuple[str, str]:
    """The family of keys, if it names one, and the hash."""
    if not (found := _ALGORITHM.fullmatch(method.get("Algorithm", ""))):
        raise _unsupported(method)
    return found[1] or "", found[2]


def _unsupported(method: Element) -> _Unverifiable:
    name = quoted(method.get("Algorithm", "").rpartition("/")[2])
    return _Unverifiable(f"The signature uses {name}, which is not supported.")


def _child(parent: Element, name: str) -> Element:
    if (child := parent.find(_DS + name)) is None:
        raise _Unverifiable(f"The signature has no <{name}>.")
    return child


def _base64(data: bytes) -> str:
    return b64encode(data).decode()
