import base64
import json
import time

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils
from pydantic import ValidationError

from tests.channels.sending import SINHALA, TAMIL, message, send
from tests.support import push
from tocsin.channels import build
from tocsin.channels.base import Gone, Refused, TryAddressAgain

SETTINGS = push.SETTINGS | {"private_key": push.b64(b"\x07" * 32)}


def raw(text):
    return base64.urlsafe_b64decode(text + "==")


def test_the_browser_can_read_it_and_the_service_can_tell_who_sent_it(web):
    browser, link = push.Browser(web), "https://hub.test/r/abc"
    sent = message(browser.address, subject=SINHALA, text=f"{SINHALA} {TAMIL} {link}", link=link, thread="t1")
    send("push", SETTINGS, sent)
    [shown], [request] = browser.warnings(), browser.requests
    assert (shown["title"], shown["body"], shown["link"]) == (SINHALA, TAMIL, link)
    headers = request.headers
    assert (headers["Content-Encoding"], headers["Urgency"], headers["Topic"]) == ("aes128gcm", "high", "t1")

    token, key = headers["Authorization"].removeprefix("vapid t=").split(",k=")
    assert key == build("push", SETTINGS).identity.public_key
    signed, _, signature = token.rpartition(".")
    halves = int.from_bytes(raw(signature)[:32]), int.from_bytes(raw(signature)[32:])
    public = ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), raw(key))
    public.verify(utils.encode_dss_signature(*halves), signed.encode(), ec.ECDSA(hashes.SHA256()))
    claims = json.loads(raw(signed.split(".")[1]))
    assert (claims["aud"], claims["sub"]) == (web.url, "mailto:duty@example.org")
    assert 0 < claims["exp"] - time.time() < 24 * 3600


def test_a_routine_message_is_not_urgent_and_none_is_kept_over_four_weeks(web):
    send("push", SETTINGS, message(push.Browser(web).address, priority=0, expires_at=time.time() + 1e8))
    assert (web.requests[0].headers["Urgency"], web.requests[0].headers["TTL"]) == ("normal", "2419200")


def test_no_text_makes_a_message_larger_than_every_service_takes(web):
    browser = push.Browser(web)
    texts = [f"{SINHALA} " * 99, 'say "go"\n' * 999, "🌊" * 5000]
    send("push", SETTINGS, *(message(browser.address, text=text) for text in texts))
    assert all(4050 < len(request.body) <= 4096 for request in browser.requests)
    bodies = [shown["body"] for shown in browser.warnings()]
    assert [body[:500] for body in bodies] == [text[:500] for text in texts]
    assert bodies[0].rstrip(".…").split()[-1] in SINHALA.replace(".", "").split()


@pytest.mark.parametrize(
    ("status", "outcome"),
    [(404, Gone), (410, Gone), (413, Refused), (403, TryAddressAgain), (503, TryAddressAgain)],
)
def test_only_a_service_s_word_ends_a_subscription(web, status, outcome):
    web.faults.append((status, ""))
    with pytest.raises(outcome) as raised:
        send("push", SETTINGS, message(push.Browser(web).address))
    assert raised.type is outcome


def test_an_endpoint_on_a_private_network_is_refused(web):
    with pytest.raises(Refused, match="allow_networks"):
        send("push", SETTINGS | {"allow_networks": ""}, message(push.Browser(web).address))
    assert web.requests == []


@pytest.mark.parametrize(
    ("setting", "cause"), [({"contact": "the desk"}, "email address"), ({"private_key": "abc"}, "P-256")]
)
def test_a_bad_setting_is_explained(setting, cause):
    with pytest.raises(ValidationError, match=cause):
        build("push", SETTINGS | setting)
