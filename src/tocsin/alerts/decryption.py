"""Opening an alert that was posted in XML Encryption, for the hub's certificate."""

from contextlib import suppress
from copy import deepcopy

from lxml import etree

from tocsin import cap, home
from tocsin.cap import document
from tocsin.cap.decoding import to_utf8
from tocsin.cap.report import Element, Report, refusal

_XENC, _XENC_11 = "http://www.w3.org/2001/04/xmlenc#", "http://www.w3.org/2009/xmlenc11#"
_NAMES = {"e": _XENC, "s": "http://www.w3.org/2000/09/xmldsig#"}
# Not CBC or RSA 1.5. With those, how spoilt copies are refused gives away the text, or use of the key.
_CIPHERS = {f"{_XENC_11}aes{bits}-gcm" for bits in (128, 192, 256)}
_TRANSPORTS = {f"{_XENC}rsa-oaep-mgf1p", f"{_XENC_11}rsa-oaep"}
_CODE = "undecryptable"
_REFUSAL = (
    "The alert cannot be decrypted. Encrypt it for the hub's /certificate.pem with AES-GCM, "
    "and put the key in <KeyInfo> as one <EncryptedKey>, under RSA-OAEP."
)


def opened(body: bytes) -> bytes:
    """What is not encrypted comes back as it is. Every failure to decrypt is refused in the same words."""
    if (sealed := _encrypted_data(body)) is None:
        return body
    try:
        import xmlsec
    except ImportError:
        why = "This hub cannot decrypt alerts until Tocsin's encryption extra is installed. Send it plain."
        raise refusal(_CODE, why) from None
    key, keys = home.read_key(home.signing_key_file()), xmlsec.KeysManager()
    with suppress(ValueError, xmlsec.Error):
        keys.add_key(xmlsec.Key.from_memory(key, xmlsec.constants.KeyDataFormatPem))
        plain = xmlsec.EncryptionContext(keys).decrypt(_bare(sealed))
        if isinstance(plain, bytes):
            return plain
    raise refusal(_CODE, _REFUSAL)


def _encrypted_data(body: bytes) -> "Element | None":
    if b"EncryptedData" in to_utf8(body, Report()):
        with suppress(cap.CapError):  # The alert's reader will mend it, or say what is wrong.
            root = document.parse_any(body, Report())
            return root if root.tag == f"{{{_XENC}}}EncryptedData" else None
    return None


def _bare(sealed: Element) -> Element:
    """Only its methods and ciphertexts. xmlsec would follow references, and parse what has a Type itself."""
    data = _copy(sealed, _CIPHERS)
    data.insert(1, key_info := etree.Element(f"{{{_NAMES['s']}}}KeyInfo"))
    key_info.append(_copy(_one(sealed, "s:KeyInfo/e:EncryptedKey"), _TRANSPORTS))
    return data


def _copy(encrypted: Element, algorithms: set[str]) -> Element:
    method, copy = _one(encrypted, "e:EncryptionMethod"), etree.Element(encrypted.tag)
    if method.get("Algorithm") not in algorithms:
        raise ValueError("another algorithm")
    copy.append(deepcopy(method))
    value = etree.SubElement(etree.SubElement(copy, f"{{{_XENC}}}CipherData"), f"{{{_XENC}}}CipherValue")
    value.text = _one(encrypted, "e:CipherData/e:CipherValue").text
    return copy


def _one(parent: Element, path: str) -> Element:
    [found] = parent.findall(path, _NAMES)
    return found
