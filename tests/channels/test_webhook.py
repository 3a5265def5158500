import base64
import hmac
import re
import time
from pathlib import Path

import pytest

from tests.channels.sending import CAP, message, send
from tocsin.channels.base import Refused, TryAgain
from tocsin.channels.webhook.signing import key_from, signature

MANUAL = Path(__file__).parents[2] / "docs" / "channels" / "webhook.md"
KEY = b"\xff" * 32
SECRET = "whsec_" + base64.b64encode(KEY).decode()


def test_the_alert_is_posted_unchanged_with_its_delivery_id(web):
    send("webhook", {"url": f"{web.url}/cap?token=1"}, message(""))
    [request] = web.requests
    assert (request.target, request.body) == ("/cap?token=1", CAP)
    assert request.headers["Content-Type"] == "application/cap+xml"
    assert request.headers["webhook-id"] == "hub1-42"
    assert "webhook-signature" not in request.headers


@pytest.mark.parametrize(
    ("secret", "key"), [("plain words", b"plain words"), (SECRET, KEY), (SECRET[:-1], KEY)]
)
def test_the_signature_covers_id_time_and_body(web, secret, key):
    before = int(time.time())
    send("webhook", {"url": web.url, "secret": secret}, message(""))
    headers = web.requests[0].headers
    signed = b"hub1-42.%b.%b" % (headers["webhook-timestamp"].encode(), CAP)
    assert (
        headers["webhook-signature"] == "v1," + base64.b64encode(hmac.digest(key, signed, "sha256")).decode()
    )
    assert before <= int(headers["webhook-timestamp"]) <= time.time()


def test_the_signature_matches_the_example_of_standard_webhooks():
    key = key_from("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw")
    signed = signature(key, "msg_p5jXN8AQM9LWM0D4loKWxJek", "1614265330", b'{"test": 2432232314}')
    assert signed == "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE="


def test_the_check_in_the_manual_accepts_our_post_and_no_other(web):
    manual = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1], manual)
    send("webhook", {"url": web.url, "secret": SECRET}, message(""))
    [request] = web.requests
    assert manual["is_from_the_hub"](SECRET, request.headers, request.body)
    assert not manual["is_from_the_hub"](SECRET, request.headers, request.body + b" ")


@pytest.mark.parametrize(
    ("status", "outcome"),
    [(307, TryAgain), (401, TryAgain), (404, TryAgain), (500, TryAgain), (410, Refused)],
)
def test_only_a_verdict_on_the_alert_is_final_and_no_redirect_is_followed(web, status, outcome):
    web.faults.append((status, ""))
    with pytest.raises(outcome, match=str(status)):
        send("webhook", {"url": web.url}, message(""))
    assert len(web.requests) == 1


def test_nothing_is_posted_without_an_alert(web):
    with pytest.raises(Refused):
        send("webhook", {"url": web.url}, message("", cap=b""))
    assert web.requests == []


def test_the_url_may_come_from_the_environment_and_hold_a_login(web, monkeypatch):
    monkeypatch.setenv("PARTNER", web.url.replace("//", "//hub:pw@"))
    send("webhook", {"url": "env:PARTNER"}, message(""))
    assert web.requests[0].headers["Authorization"] == "Basic aHViOnB3"


@pytest.mark.parametrize(("key", "cause"), [("url", "PARTNER does not hold"), ("secret", "must be base64")])
def test_a_variable_that_holds_nonsense_leaves_the_alert_waiting(web, monkeypatch, key, cause):
    monkeypatch.setenv("PARTNER", "whsec_???")
    with pytest.raises(TryAgain, match=cause):
        send("webhook", {"url": web.url} | {key: "env:PARTNER"}, message(""))
