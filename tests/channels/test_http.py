"""The HTTP client that the channels share, seen through the webhook."""

import os
import ssl
import subprocess
import sys
from pathlib import Path

import pytest
import trustme

from tests.channels.sending import message, send
from tests.channels.web_server import web_server
from tocsin.channels.base import TryAgain

AUTHORITY = trustme.CA()


@pytest.fixture
def secure_web():
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    AUTHORITY.issue_cert("127.0.0.1").configure_cert(context)
    with web_server(context) as server:
        yield server


def test_an_unknown_certificate_is_not_trusted(secure_web):
    with pytest.raises(TryAgain, match=r"certificate is not trusted \(unable to get local issuer") as raised:
        send("webhook", {"url": secure_web.url}, message(""))
    assert not raised.value.maybe_sent


def test_a_private_authority_is_trusted_through_ssl_cert_file(secure_web):
    code = (
        f"from tests.channels.sending import *; send('webhook', {{'url': '{secure_web.url}'}}, message(''))"
    )
    with AUTHORITY.cert_pem.tempfile() as file:
        environment = {**os.environ, "SSL_CERT_FILE": file}
        subprocess.run(
            [sys.executable, "-c", code], env=environment, cwd=Path(__file__).parents[2], check=True
        )
    assert len(secure_web.requests) == 1


def test_a_login_that_http_cannot_carry_is_a_named_failure(web):
    with pytest.raises(TryAgain, match="cannot be called") as raised:
        send("webhook", {"url": web.url.replace("//", "//a%3Ab:pw@")}, message(""))
    assert not raised.value.maybe_sent
