"""The signed SOAP requests of IPAWS-OPEN's CAP service."""

import hashlib
from base64 import b64encode
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple
from xml.sax.saxutils import escape

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from tocsin import cap
from tocsin.cap import keys, xmldsig
from tocsin.cap.schema import SIGNATURE_NAMESPACE
from tocsin.errors import Problem

SERVICE = "http://gov.fema.ipaws.services/IPAWS_CAPService/"
_REQUEST = "http://gov.fema.ipaws.services/caprequest"
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
_WSSE, _WSU = f"{_WSS}wssecurity-secext-1.0.xsd", f"{_WSS}wssecurity-utility-1.0.xsd"
_X509, _BASE64 = f"{_WSS}x509-token-profile-1.0#X509v3", f"{_WSS}soap-message-security-1.0#Base64Binary"
_EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#"


class Request(NamedTuple):
    operation: str
    body: bytes

    @property
    def headers(self) -> dict[str, str]:
        return {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{SERVICE}{self.operation}"'}


@dataclass(frozen=True, repr=False)
class Login:
    cog_id: str
    user: str
    key: rsa.RSAPrivateKey
    certificate: x509.Certificate

    @classmethod
    def checked(cls, cog_id: str, user: str, key: bytes, certificate: bytes) -> "Login":
        """Raises Problem for what IPAWS would answer with a fault that says less."""
        try:
            private, (own, *_) = keys.signing_pair(key, certificate)
        except cap.CapError as error:
            raise Problem(error.findings[0].message) from None
        names = own.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
        if not any(cog_id in str(name.value) for name in names):
            raise Problem(f"The certificate's name does not hold the COG id {cog_id}.")
        start, end = own.not_valid_before_utc, own.not_valid_after_utc
        if not start <= datetime.now(UTC) <= end:
            raise Problem(f"The certificate is valid only from {start:%Y-%m-%d} to {end:%Y-%m-%d}.")
        return cls(cog_id, user, private, own)


def post_cap(alert: cap.Alert, login: Login) -> Request:
    """The same alert gives the same bytes, so a second try can be known for a repeat."""
    root = etree.fromstring(cap.write(alert), etree.XMLParser(huge_tree=True))
    xmldsig.append_signature(root, login.key, [login.certificate])
    signed = etree.tostring(root, encoding="unicode")
    return _request("postCAP", f"<ipaws:postCAPRequestTypeDef>{signed}</ipaws:postCAPRequestTypeDef>", login)


def get_ack(login: Login) -> Request:
    """Proves the link and the certificate, and carries no alert."""
    asked = (
        f'<ipaws:getRequestTypeDef xmlns:req="{_REQUEST}"><req:requestAPI>REQUEST1</req:requestAPI>'
        "<req:requestOperation>getAck</req:requestOperation></ipaws:getRequestTypeDef>"
    )
    return _request("getRequest", asked, login)


def _request(operation: str, content: str, login: Login) -> Request:
    namespaces = f'xmlns:soap="{_SOAP}" xmlns:wsu="{_WSU}" xmlns:ipaws="{SERVICE}"'
    body = _canonical(f'<soap:Body {namespaces} wsu:Id="body">{content}</soap:Body>')
    token = _base64(login.certificate.public_bytes(Encoding.DER))
    envelope = (
        f'<?xml version="1.0" encoding="UTF-8"?><soap:Envelope {namespaces}><soap:Header>'
        f'<wsse:Security xmlns:wsse="{_WSSE}" soap:mustUnderstand="1">'
        f'<wsse:BinarySecurityToken EncodingType="{_BASE64}" ValueType="{_X509}" wsu:Id="token">{token}'
        f"</wsse:BinarySecurityToken>{_signature(body, login.key)}</wsse:Security>"
        f"<ipaws:CAPHeaderTypeDef><ipaws:logonUser>{escape(login.user)}</ipaws:logonUser>"
        f"<ipaws:logonCogId>{escape(login.cog_id)}</ipaws:logonCogId></ipaws:CAPHeaderTypeDef>"
        f"</soap:Header>{body}</soap:Envelope>"
    )
    return Request(operation, envelope.encode())


def _signature(body: str, key: rsa.RSAPrivateKey) -> str:
    signed_info = _canonical(
        f'<ds:SignedInfo xmlns:ds="{SIGNATURE_NAMESPACE}">'
        f'<ds:CanonicalizationMethod Algorithm="{_EXCLUSIVE}"/>'
        '<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>'
        f'<ds:Reference URI="#body"><ds:Transforms><ds:Transform Algorithm="{_EXCLUSIVE}"/></ds:Transforms>'
        '<ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>'
        f"<ds:DigestValue>{_base64(hashlib.sha256(body.encode()).digest())}</ds:DigestValue>"
        "</ds:Reference></ds:SignedInfo>"
    )
    value = key.sign(signed_info.encode(), padding.PKCS1v15(), hashes.SHA256())
    return (
        f'<ds:Signature xmlns:ds="{SIGNATURE_NAMESPACE}">{signed_info}'
        f"<ds:SignatureValue>{_base64(value)}</ds:SignatureValue><ds:KeyInfo><wsse:SecurityTokenReference>"
        f'<wsse:Reference URI="#token" ValueType="{_X509}"/>'
        "</wsse:SecurityTokenReference></ds:KeyInfo></ds:Signature>"
    )


def _canonical(xml: str) -> str:
    """The exclusive form is the same wherever the element is put, so it is sent as it was signed."""
    element = etree.fromstring(xml, etree.XMLParser(huge_tree=True))
    return etree.tostring(element, method="c14n", exclusive=True).decode()


def _base64(data: bytes) -> str:
    return b64encode(data).decode()
