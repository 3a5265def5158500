"""A partner encrypts with xmlsec1, for the certificate that the hub publishes."""

import base64
import json
import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import padding
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256

from tests.support import needs
from tests.support.alerts import HEADLINE, warning
from tests.support.command import tocsin
from tests.support.world import IN_GALLE, codes
from tocsin import cap
from tocsin.alerts import drafts
from tocsin.alerts.models import Alert, Content
from tocsin.cap import document, edxl

XENC, XENC_11 = "http://www.w3.org/2001/04/xmlenc#", "http://www.w3.org/2009/xmlenc11#"
TEMPLATE = f"""<EncryptedData xmlns="{XENC}" {{type}}>
<EncryptionMethod Algorithm="{{cipher}}"/>
<KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><EncryptedKey xmlns="{XENC}">
<EncryptionMethod Algorithm="{XENC}{{transport}}"/>
<CipherData><CipherValue/></CipherData>
</EncryptedKey></KeyInfo>
<CipherData><CipherValue/></CipherData>
</EncryptedData>"""


@pytest.fixture
def seal(world, tmp_path):
    def seal(xml, *, cipher=f"{XENC_11}aes256-gcm", transport="rsa-oaep-mgf1p", element=False, to=None):
        kind = f'Type="{XENC}Element"' if element else ""
        (tmp_path / "template.xml").write_text(TEMPLATE.format(type=kind, cipher=cipher, transport=transport))
        (tmp_path / "hub.pem").write_bytes(to or world.client.get("/certificate.pem").content)
        (tmp_path / "alert.xml").write_bytes(xml)
        command = [needs.program("xmlsec1", package="xmlsec1"), "encrypt", "--pubkey-cert-pem", "hub.pem"]
        command += ["--session-key", f"aes-{re.search('aes([0-9]+)', cipher)[1]}"]
        command += ["--xml-data" if element else "--binary-data", "alert.xml", "template.xml"]
        return subprocess.check_output(command, cwd=tmp_path)

    return seal


def spoilt(sealed, which):
    """With one bit changed in the key (0) or in the text (1)."""
    value = re.findall(rb"<CipherValue>([^<]+)", sealed)[which]
    raw = bytearray(base64.b64decode(value))
    raw[len(raw) // 2] ^= 1
    return sealed.replace(value, base64.b64encode(raw))


@pytest.mark.parametrize("how", [{}, {"element": True, "cipher": f"{XENC_11}aes128-gcm"}])
def test_an_encrypted_alert_warns_people_once_and_is_kept_as_it_came(world, seal, how):
    resident, xml = world.person(**IN_GALLE), warning("GALLE")
    world.issue(sealed := seal(xml, **how))
    assert HEADLINE.encode() not in sealed
    assert [world.post(again).status_code for again in (xml, seal(xml))] == [200, 200]
    world.work()
    assert [HEADLINE in text for text in resident.texts] == [True]
    assert bytes(Content.objects.get().received) == sealed


def test_a_long_alert_under_oaep_with_sha_256_is_taken(world):
    """Encrypted by hand, since xmlsec1 1.2 knows only SHA-1 here. It is past libxml2's usual 10 MB a text."""
    key, nonce = AESGCM.generate_key(256), bytes(12)
    hub = x509.load_pem_x509_certificate(world.client.get("/certificate.pem").content).public_key()
    sealed = TEMPLATE.format(type="", cipher=f"{XENC_11}aes256-gcm", transport="").replace(
        f'Algorithm="{XENC}"/>',
        f'Algorithm="{XENC_11}rsa-oaep"><MGF xmlns="{XENC_11}" Algorithm="{XENC_11}mgf1sha256"/>'
        f'<DigestMethod xmlns="http://www.w3.org/2000/09/xmldsig#" Algorithm="{XENC}sha256"/>'
        "</EncryptionMethod>",
    )
    for value in (
        hub.encrypt(key, padding.OAEP(padding.MGF1(SHA256()), SHA256(), None)),
        nonce + AESGCM(key).encrypt(nonce, warning("GALLE") + b" " * 8_000_000, None),
    ):
        sealed = sealed.replace(
            "<CipherValue/>", f"<CipherValue>{base64.b64encode(value).decode()}</CipherValue>", 1
        )
    assert world.accept(sealed.encode())["state"] == "released"


def test_the_signature_and_the_envelope_inside_count(world, seal, tmp_path):
    key, certificate = cap.create_signing_key("Partner")
    (tmp_path / "partner.pem").write_bytes(certificate)
    world.agency("rivers", certificates=[str(tmp_path / "partner.pem")], require_signature=True)
    assert codes(world.post(seal(warning("GALLE")), "rivers").json()) == {"signature-required"}
    signed = cap.sign(warning("GALLE"), key, certificate)
    wrapped = edxl.wrap(signed, distribution_id="1", sender_id="a@example.org", sent=datetime.now(UTC))
    assert world.accept(seal(wrapped), "rivers")["state"] == "released"


def test_all_that_does_not_decrypt_gets_the_same_refusal(world, seal, tmp_path):
    xml = warning("GALLE")
    sealed = seal(xml)
    text = re.findall(rb"<CipherValue>[^<]+</CipherValue>", sealed)[1]
    (beside := tmp_path / "text.bin").write_bytes(base64.b64decode(re.sub(rb"<.*?>", b"", text)))
    bodies = [
        seal(xml, to=cap.create_signing_key("Another hub")[1]),
        seal(xml, cipher=f"{XENC}aes256-cbc"),
        seal(xml, transport="rsa-1_5"),
        spoilt(sealed, 0),
        spoilt(sealed, 1),
        sealed.replace(text, b"<CipherValue/>"),
        sealed.replace(text, b"<CipherValue>AAAA</CipherValue>"),
        sealed.replace(text, b"<CipherValue>not base64!</CipherValue>"),
        sealed.replace(text, f'<CipherReference URI="{beside.as_uri()}"/>'.encode()),
        f'<EncryptedData xmlns="{XENC}"/>'.encode(),
    ]
    replies = [world.post(body) for body in bodies]
    assert {(reply.status_code, reply.content) for reply in replies} == {(422, replies[0].content)}
    world.work()
    assert (codes(replies[0].json()), Alert.objects.count()) == ({"undecryptable"}, 0)
    assert ["cannot be decrypted" in text for text in world.officer.texts] == [True]


def test_what_is_inside_meets_the_limits_of_a_plain_alert(world, seal):
    with_dtd = b'<!DOCTYPE alert [<!ENTITY a "b">]><alert>&a;</alert>'
    crowded = b"<alert>" + b"<a/>" * (document.MOST_NODES + 1) + b"</alert>"
    for xml, code in ((with_dtd, "xml-dtd"), (crowded, "too-large"), (seal(warning("GALLE")), "schema-root")):
        as_element = seal(xml).replace(b"<EncryptedData ", f'<EncryptedData Type="{XENC}Element" '.encode())
        assert codes(world.post(as_element).json()) == {code}


def test_an_alert_that_only_speaks_of_encryption_needs_no_extra(world, seal, monkeypatch):
    monkeypatch.setitem(sys.modules, "xmlsec", None)
    assert world.accept(warning("GALLE", headline="EncryptedData"))["state"] == "released"
    [finding] = world.post(seal(warning("GALLE"))).json()["findings"]
    assert "encryption extra" in finding["message"]


def test_an_author_cannot_open_one_by_pasting_it(world, seal):
    with pytest.raises(cap.CapError, match="root is <EncryptedData>"):
        drafts.relay(world.user("ann", "author"), seal(warning("GALLE")))


def test_tocsin_send_takes_one(seal, tmp_path):
    home = tmp_path / "home"
    tocsin("init", home=home)
    (tmp_path / "setup.toml").write_text('[[agencies]]\ncode = "met"\nname = "Met"\nrelease = "direct"')
    tocsin("apply", tmp_path / "setup.toml", home=home)
    sealed = seal(warning(circle="6.5,80.5 10"), to=(home / "keys/signing.crt").read_bytes())
    (file := tmp_path / "sealed.xml").write_bytes(sealed)
    assert json.loads(tocsin("send", file, "--agency", "met", home=home).stdout)["state"] == "released"
