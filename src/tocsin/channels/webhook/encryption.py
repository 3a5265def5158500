"""XML Encryption of a whole alert, for one partner's certificate."""

from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree

from tocsin.channels.base import TryAgain
from tocsin.errors import needs_extra

CONTENT_TYPE = "application/xenc+xml"
_SMALLEST_KEY_BITS = 2048

# With no Type, what is encrypted is bytes and not an element. So the signed alert comes out unchanged.
_TEMPLATE = (
    '<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#" MimeType="application/cap+xml">'
    '<EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes256-gcm"/>'
    '<KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#">'
    '<EncryptedKey xmlns="http://www.w3.org/2001/04/xmlenc#">'
    '<EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"/>'
    '<KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><X509Data/></KeyInfo>'
    "<CipherData><CipherValue/></CipherData>"
    "</EncryptedKey>"
    "</KeyInfo>"
    "<CipherData><CipherValue/></CipherData>"
    "</EncryptedData>"
)


def encrypted(document: bytes, certificate_file: Path) -> bytes:
    """Raises TryAgain when it cannot: the alert then waits, and never goes in the clear."""
    try:
        import xmlsec
    except ModuleNotFoundError:
        raise TryAgain(needs_extra("encrypt_for", "encryption")) from None
    except ImportError as error:  # Such as when it was built on another libxml2 than lxml.
        raise TryAgain(f"encrypt_for needs xmlsec, which cannot be loaded: {error}.") from None
    names = xmlsec.constants
    keys = xmlsec.KeysManager()
    keys.add_key(xmlsec.Key.from_memory(_certificate(certificate_file), names.KeyDataFormatCertPem))
    context = xmlsec.EncryptionContext(keys)
    context.key = xmlsec.Key.generate(names.KeyDataAes, 256, names.KeyDataTypeSession)
    sealed = context.encrypt_binary(etree.fromstring(_TEMPLATE), document)
    return etree.tostring(sealed, xml_declaration=True, encoding="UTF-8")


def _certificate(file: Path) -> bytes:
    try:
        certificate = x509.load_pem_x509_certificate(file.read_bytes())
    except (OSError, ValueError):
        raise TryAgain(f"The file {file} of encrypt_for cannot be read as a PEM certificate.") from None
    key = certificate.public_key()
    if not isinstance(key, rsa.RSAPublicKey) or key.key_size < _SMALLEST_KEY_BITS:
        raise TryAgain(f"The certificate {file} needs an RSA key of at least {_SMALLEST_KEY_BITS} bits.")
    return certificate.public_bytes(Encoding.PEM)
