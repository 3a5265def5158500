"""A partner with an authority of its own, that asks for the hub's certificate and for encrypted XML."""

import ssl
import subprocess
import sys

import pytest
import trustme
from pydantic import ValidationError

from tests.channels.sending import drive, message, send
from tests.channels.web_server import web_server
from tests.support import needs
from tests.support.alerts import HEADLINE, warning
from tests.support.world import counted
from tocsin import cap, home
from tocsin.channels import build
from tocsin.channels.base import TryAgain
from tocsin.channels.webhook.channel import Webhook

REAL_SEND = Webhook.send
AUTHORITY = trustme.CA()


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, hub = tmp_path_factory.mktemp("partner"), AUTHORITY.issue_cert("hub.test")
    key, certificate = cap.create_signing_key("Operator")
    contents = {
        "ca_file": AUTHORITY.cert_pem.bytes(),
        "certificate_file": hub.cert_chain_pems[0].bytes(),
        "key_file": hub.private_key_pem.bytes(),
        "encrypt_for": certificate,
        "partner_s_key": key,
    }
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    return {name: str(folder / name) for name in contents}


@pytest.fixture
def partner(files):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.verify_mode = ssl.CERT_REQUIRED
    AUTHORITY.issue_cert("127.0.0.1").configure_cert(context)
    AUTHORITY.configure_trust(context)
    with web_server(context) as server:
        server.settings = {"url": server.url} | {k: path for k, path in files.items() if k != "partner_s_key"}
        yield server


def test_xmlsec1_decrypts_the_signed_alert_that_came_over_mutual_tls(world, partner, files, monkeypatch):
    monkeypatch.setattr(Webhook, "send", REAL_SEND)
    world.apply("channels", name="broadcaster", kind="webhook", **partner.settings)
    alert = world.issue(warning("GALLE"))
    [request] = partner.requests
    assert (counted(alert), request.headers["Content-Type"]) == ({"sent": 1}, "application/xenc+xml")
    assert HEADLINE.encode() not in request.body

    keys = f"{files['partner_s_key']},{files['encrypt_for']}"
    command = [needs.program("xmlsec1", package="xmlsec1"), "decrypt", "--privkey-pem", keys]
    command += ["--trusted-pem", files["encrypt_for"], "-"]
    plain = subprocess.check_output(command, input=request.body)
    assert plain == world.client.get(f"/alerts/{alert['id'].replace('-', '')}.xml").content
    assert cap.verify(plain, [home.read_key(home.certificate_file())]).trusted


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"ca_file": None}, "certificate is not trusted"),
        ({"ca_file": "key_file"}, "ca_file .* cannot be read"),
        ({"key_file": "partner_s_key"}, "cannot be read as a PEM pair"),
        ({"encrypt_for": "key_file"}, "cannot be read as a PEM certificate"),
        ({"encrypt_for": "ca_file"}, "needs an RSA key"),
    ],
)
def test_a_wrong_file_is_found_by_a_probe_and_holds_the_alert_back(partner, files, changes, cause):
    settings = partner.settings | {key: files.get(name) for key, name in changes.items()}
    for step in (lambda channel: channel.probe(), lambda channel: channel.send(message(""))):
        with pytest.raises(TryAgain, match=cause):
            drive("webhook", settings, step)
    assert partner.requests == []


def test_the_partner_turns_away_a_hub_with_no_certificate(partner):
    with pytest.raises(TryAgain, match="certificate_file"):
        send("webhook", partner.settings | {"certificate_file": None, "key_file": None}, message(""))
    assert partner.requests == []


def test_without_xmlsec_nothing_goes_in_the_clear(partner, monkeypatch):
    monkeypatch.setitem(sys.modules, "xmlsec", None)
    with pytest.raises(TryAgain, match=r"-m pip install 'tocsin\[encryption\]'"):
        send("webhook", partner.settings, message(""))
    assert partner.requests == []


def test_settings_that_would_be_ignored_are_not(partner):
    with pytest.raises(TryAgain, match="https://"):
        send("webhook", partner.settings | {"url": partner.url.replace("https", "http")}, message(""))
    with pytest.raises(ValidationError, match="without certificate_file"):
        build("webhook", partner.settings | {"certificate_file": None})
