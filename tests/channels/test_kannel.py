"""What the channel asks of a gateway, and how it takes the answers."""

import time

import pytest

from tests.channels.sending import PHONE, message, send
from tests.channels.web_server import web_server
from tocsin.channels import channel_type
from tocsin.channels.base import Refused, TryAgain

RECEIPT_URL = "http://127.0.0.1/receipts/hub1-42"


@pytest.fixture
def settings(web):
    return {
        "url": f"{web.url}/cgi-bin/sendsms",
        "username": "hub",
        "password": "a&b +c",
        "sender": "Met Office",
    }


def test_the_request_carries_account_text_priority_and_route(web, settings):
    settings |= {"url": settings["url"] + "?account=a%26b", "smsc": "island"}
    send("kannel", settings, message(PHONE, text="1+1 & 50% #2?", expires_at=time.time() + 659))
    assert web.requests[0].query == {
        "account": "a&b",
        "username": "hub",
        "password": "a&b +c",
        "from": "Met Office",
        "smsc": "island",
        "to": PHONE,
        "charset": "UTF-8",
        "coding": "0",
        "text": "1+1 & 50% #2?",
        "priority": "2",
        "validity": "10",
    }


@pytest.mark.parametrize(("seconds_left", "minutes"), [(20, "1"), (10**11, "635040")])
def test_validity_stays_within_what_an_sms_can_state(web, settings, seconds_left, minutes):
    send("kannel", settings, message(PHONE, expires_at=time.time() + seconds_left))
    assert web.requests[0].query["validity"] == minutes


@pytest.mark.parametrize(("receipts", "mask"), [(True, "19"), (False, None)])
def test_only_final_outcomes_are_asked_for_and_only_if_wanted(web, settings, receipts, mask):
    send("kannel", settings | {"receipts": receipts}, message(PHONE, receipt_url=RECEIPT_URL))
    assert web.requests[0].query.get("dlr-mask") == mask


@pytest.mark.parametrize(
    ("status", "delivered"),
    [("1", True), ("2", False), ("16", False), ("4", None), ("8", None), ("%d", None)],
)
def test_a_receipt_claims_only_a_final_outcome(status, delivered):
    receipt = channel_type("kannel").read_receipt({"status": status})
    assert (receipt and receipt.delivered) is delivered


@pytest.mark.parametrize("address", ["", f"{PHONE} +94770000000", f"{PHONE}&text=x", "nimal", f"{PHONE}\n"])
def test_anything_but_one_phone_number_is_refused_unsent(web, settings, address):
    with pytest.raises(Refused):
        send("kannel", settings, message(address))
    assert web.requests == []


@pytest.mark.parametrize("answer", [(202, "3: Queued for later delivery"), (200, "0: Accepted for delivery")])
def test_a_queued_text_counts_as_sent(web, settings, answer):
    web.faults.append(answer)
    send("kannel", settings, message(PHONE))


@pytest.mark.parametrize(
    ("status", "words", "maybe_sent"),
    [
        (200, "<h1>Welcome to nginx</h1>", True),
        (302, "", False),
        (400, "Sender missing and no global set, rejected", False),
        (503, "Temporal failure, try again later.", False),
        (504, "Gateway Time-out", True),
    ],
)
def test_what_an_operator_can_mend_is_tried_again(web, settings, status, words, maybe_sent):
    web.faults.append((status, words))
    with pytest.raises(TryAgain, match=str(status)) as raised:
        send("kannel", settings, message(PHONE))
    assert raised.value.maybe_sent is maybe_sent
    assert len(web.requests) == 1


def test_texts_share_a_connection(web, settings):
    send("kannel", settings, *[message(PHONE)] * 5)
    assert len({request.client_port for request in web.requests}) == 1


def test_a_proxy_in_the_environment_is_not_used(web, settings, monkeypatch):
    with web_server() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "")
        send("kannel", settings, message(PHONE))
    assert (len(web.requests), proxy.requests) == (1, [])
