import time
from dataclasses import replace
from urllib.parse import urlencode

import jsonschema
import pytest
from lxml import etree
from pydantic import ValidationError

from tests.channels.sending import PHONE, SINHALA, TAMIL, drive, message, send
from tests.support.needs import program
from tests.support.twilio import ACCOUNT, SENDER, api, check, script, signed, twilio_stand_in
from tests.support.world import URL
from tocsin.channels import build, calling
from tocsin.channels.base import Receipt, Refused, Reply, TryAddressAgain, TryAgain
from tocsin.channels.speaker import Speaker
from tocsin.delivery import links
from tocsin.delivery.models import Incoming
from tocsin.directory.models import Channel
from tocsin.errors import Problem
from tocsin.formats import pcm, speech

RECEIPTS = "https://hub.test/receipts/hub1-42"
SPEECH = "https://hub.test/speech/a?b=1&c=2"
ENGLISH = {"voices": "en-GB=Polly.Amy, en-US=Polly.Joanna"}


@pytest.fixture
def twilio():
    with twilio_stand_in() as server:
        yield server


@pytest.fixture
def sms(twilio):
    return build("twilio-sms", twilio.settings)


@pytest.fixture
def voice(twilio):
    return build("twilio-voice", twilio.settings)


def text(twilio, settings=(), **changes):
    send("twilio-sms", twilio.settings | dict(settings), message(PHONE, receipt_url=RECEIPTS, **changes))
    return twilio.taken[-1]


def call(twilio, settings=(), **changes):
    fields = {"speech": lambda: pcm.wav(pcm.silence(12.5)), "speech_url": SPEECH} | changes
    send("twilio-voice", twilio.settings | dict(settings), message(PHONE, receipt_url=RECEIPTS, **fields))
    return twilio.taken[-1]


@pytest.mark.parametrize("fields", [{"Validity": "5"}, {"ValidityPeriod": "0"}, {"MessagingServiceSid": "x"}])
def test_the_stand_in_rejects_what_the_api_lacks(fields):
    with pytest.raises((KeyError, jsonschema.ValidationError)):
        check("post", f"/2010-04-01/Accounts/{ACCOUNT}/Messages.json", {"To": PHONE} | fields)


def test_a_text_arrives_as_written_and_its_sid_is_the_reference(twilio):
    words = f"{SINHALA * 3} &To=+1 100% 🌊"
    sid = drive("twilio-sms", twilio.settings, lambda channel: channel.send(message(PHONE, text=words)))
    assert sid == f"SM{1:032x}"
    assert [(sent["To"], sent["From"], sent["Body"]) for sent in twilio.taken] == [(PHONE, SENDER, words)]


def test_a_messaging_service_can_be_the_sender_and_reports_can_be_turned_off(twilio):
    assert text(twilio)["StatusCallback"] == RECEIPTS
    sent = text(twilio, {"sender": "MG" + "a" * 32, "receipts": False})
    assert set(sent) == {"To", "MessagingServiceSid", "Body", "ValidityPeriod"}


@pytest.mark.parametrize(("left", "least", "most"), [(600, 540, 600), (0.2, 1, 1), (10**6, 36000, 36000)])
def test_validity_is_the_time_left_within_what_twilio_allows(twilio, left, least, most):
    assert least <= int(text(twilio, expires_at=time.time() + left)["ValidityPeriod"]) <= most


@pytest.mark.parametrize(
    ("fault", "kind", "words"),
    [
        ((400, 21211), Refused, "not valid"),
        ((400, 21408), TryAddressAgain, "geographic permissions"),
        ((400, 21606), TryAgain, "sender"),
        ((400, 29999), TryAgain, "error 29999"),
        ((200, None), TryAgain, "not as Twilio does"),
    ],
)
def test_only_a_fault_of_the_message_is_final(twilio, fault, kind, words):
    twilio.faults.append(fault)
    with pytest.raises(kind, match=words) as raised:
        text(twilio)
    assert type(raised.value) is kind


def test_a_probe_finds_a_wrong_token_and_a_suspended_account(twilio):
    with pytest.raises(TryAgain, match="auth_token is wrong"):
        drive("twilio-sms", twilio.settings | {"auth_token": "old"}, lambda channel: channel.probe())
    twilio.status = "suspended"
    with pytest.raises(TryAgain, match="account is suspended"):
        drive("twilio-voice", twilio.settings, lambda channel: channel.probe())


def test_of_all_the_statuses_of_a_text_only_the_final_ones_count(sms):
    statuses = api()["components"]["schemas"]["message_enum_status"]["enum"]
    receipts = {
        status: sms.answer(signed(RECEIPTS, {"MessageStatus": status})).receipt for status in statuses
    }
    final = {status: receipt.delivered for status, receipt in receipts.items() if receipt}
    assert final == {
        "delivered": True,
        "read": True,
        "failed": False,
        "undelivered": False,
        "canceled": False,
    }
    report = signed(RECEIPTS, {"MessageStatus": "undelivered", "ErrorCode": "30007"})
    assert "filtered as spam (error 30007)" in sms.answer(report).receipt.detail


def test_a_reply_is_read_and_nothing_is_texted_back(sms):
    answer = sms.read_reply(
        signed(RECEIPTS, {"From": PHONE, "Body": TAMIL, "MessageSid": "SM1", "ToZip": ""})
    )
    assert answer.reply == Reply(PHONE, TAMIL, "SM1")
    assert (answer.content_type, len(etree.fromstring(answer.body))) == ("text/xml", 0)


def test_a_hub_keeps_a_signed_reply_once_and_no_other(twilio, world):
    world.apply("channels", name="texts", kind="twilio-sms", **twilio.settings)
    path = links.REPLY_PATH + links.reply_token(Channel.objects.get(name="texts").pk)

    def post(sid, **signing):
        fields = {"From": PHONE, "Body": f" {SINHALA}\r\n1+1", "MessageSid": sid, "ToZip": ""}
        headers = signed(URL + path, fields, **signing).headers
        form = "application/x-www-form-urlencoded"
        return world.client.post(path, urlencode(fields), form, headers=headers).status_code

    assert [post("SM1"), post("SM1"), post("SM2", token="another")] == [200, 200, 403]
    (reply,) = Incoming.objects.all()
    assert (reply.address, SINHALA in reply.text) == (PHONE, True)


def test_a_callback_that_twilio_did_not_sign_tells_nothing(sms, voice):
    url = f"{RECEIPTS}?language=en"
    fields = {"MessageStatus": "delivered", "Digits": "1", "From": PHONE, "Body": "1"}
    real = signed(url, fields)
    others = [
        signed(url, fields, token="another"),
        replace(real, headers={}),
        replace(real, headers={"x-twilio-signature": "é"}),
        replace(real, form=fields | {"Body": "2"}),
        replace(real, url=url.replace("42", "43")),
    ]
    for read in (sms.answer, sms.read_reply, voice.answer):
        assert read(real).status == 200
        assert {(each.status, each.receipt, each.reply) for each in map(read, others)} == {(403, None, None)}


@pytest.mark.parametrize(
    ("as_signed", "as_called"), [("", ":443"), (":443", ""), ("", ":8443"), (":8443",) * 2]
)
def test_a_signature_holds_with_or_without_the_port(sms, as_signed, as_called):
    report = signed(f"https://hub.test{as_signed}/receipts/1", {"MessageStatus": "delivered"})
    assert sms.answer(replace(report, url=f"https://hub.test{as_called}/receipts/1")).receipt == Receipt(True)


def test_a_web_server_without_the_token_believes_nothing(twilio, monkeypatch):
    monkeypatch.delenv("TWILIO_TOKEN", raising=False)
    channel = build("twilio-sms", twilio.settings | {"auth_token": "env:TWILIO_TOKEN"})
    answer = channel.answer(signed(RECEIPTS, {"MessageStatus": "delivered"}, token=""))
    assert (answer.status, answer.receipt) == (503, None)


def test_a_call_plays_the_message_whole_and_then_repeats_it_while_listening_for_a_key(twilio):
    sent = call(twilio, ENGLISH, language="si", text=SINHALA)
    ask = f"{RECEIPTS}?prompt=ask&language=si"
    assert [(verb.tag, verb.text, [part.text for part in verb]) for verb in script(sent)] == [
        ("Pause", None, []),
        ("Play", SPEECH, []),
        ("Gather", None, [ask]),
        *[("Gather", None, [SPEECH, ask])] * 2,
    ]
    assert (sent["MachineDetection"], sent["Timeout"]) == ("DetectMessageEnd", "45")


def test_the_prompt_is_served_in_the_readers_language(twilio, voice):
    program("espeak-ng", package="espeak-ng")
    url = script(call(twilio, language="ta-LK")).findtext("Gather/Play")
    answer = voice.answer(replace(signed(url, {}), headers={}))
    assert (answer.content_type, answer.body) == (
        "audio/wav",
        speech.synthesise(calling.prompts("ta").ask, "ta"),
    )
    assert voice.answer(signed(f"{RECEIPTS}?prompt=language", {})).status == 404


def test_the_prompt_is_spoken_by_the_operators_own_voice(voice, tmp_path):
    (tmp_path / "voice.wav").write_bytes(sound := pcm.wav(pcm.silence(1)))
    engine = speech.Engine(command=["cat", str(tmp_path / "voice.wav")], voices={"ta": "own"})
    asked = replace(signed(f"{RECEIPTS}?prompt=ask&language=ta", {}), speaker=Speaker(engine=engine))
    assert voice.answer(asked).body == sound


def test_a_language_with_no_prompt_is_asked_in_english_by_an_english_voice(twilio):
    asked = script(call(twilio, ENGLISH, language="fi")).find("Gather/Say")
    assert (asked.get("language"), asked.text) == ("en-GB", calling.prompts("en").ask)


def test_text_stays_text_in_a_script(twilio):
    words = 'Leave now </Say><Dial>home</Dial> & "stay" out ]]>'
    said = script(call(twilio, ENGLISH, text=f"{words}\x07", language="en-US", speech=None))
    assert {element.tag for element in said.iter()} == {"Response", "Pause", "Say", "Gather"}
    assert (said.findtext("Say").strip(), said.find("Say").get("voice")) == (words, "Polly.Joanna")


def test_a_text_too_long_for_a_script_is_played_instead_of_cut(twilio):
    assert script(call(twilio, ENGLISH, text="Move inland now. " * 100)).findtext("Play") == SPEECH


@pytest.mark.parametrize(("problem", "kind"), [(speech.NoVoice, Refused), (Problem, TryAgain)])
def test_nobody_is_called_with_nothing_to_say(twilio, problem, kind):
    def fail():
        raise problem("There is no voice.")

    with pytest.raises(kind, match="no voice"):
        call(twilio, ENGLISH, language="si", speech=fail)
    assert twilio.taken == []


def test_a_key_acknowledges_and_is_thanked_for(twilio, voice):
    url = script(call(twilio, language="si")).find("Gather").get("action")
    answer = voice.answer(signed(url, {"Digits": "1", "CallStatus": "in-progress"}))
    assert answer.receipt.acknowledged
    assert etree.fromstring(answer.body).findtext("Play") == f"{RECEIPTS}?prompt=thanks&language=si"
    assert voice.answer(signed(url, {"Digits": "", "CallStatus": "completed"})).receipt is None


@pytest.mark.parametrize(
    ("report", "delivered", "words"),
    [
        ({"CallStatus": "completed", "AnsweredBy": "human", "CallDuration": "12"}, True, "no key"),
        (
            {"CallStatus": "completed", "AnsweredBy": "machine_end_beep", "CallDuration": "70"},
            True,
            "voicemail",
        ),
        ({"CallStatus": "completed", "AnsweredBy": "human", "CallDuration": "11"}, False, "ended before"),
        ({"CallStatus": "completed", "AnsweredBy": "fax", "CallDuration": "70"}, False, "fax"),
        ({"CallStatus": "busy"}, False, "busy"),
        ({"CallStatus": "no-answer"}, False, "Nobody answered"),
        ({"CallStatus": "failed"}, False, "could not connect"),
        ({"CallStatus": "canceled"}, False, "could not connect"),
    ],
)
def test_the_end_of_a_call_is_never_an_acknowledgement(twilio, voice, report, delivered, words):
    assert report["CallStatus"] in api()["components"]["schemas"]["call_enum_status"]["enum"]
    receipt = voice.answer(signed(call(twilio)["StatusCallback"], report)).receipt
    assert (receipt.delivered, receipt.acknowledged) == (delivered, False)
    assert words in receipt.detail


@pytest.mark.parametrize(
    ("kind", "setting", "words"),
    [
        ("twilio-sms", {"account_sid": "AC1/../x"}, "32 hexadecimal"),
        ("twilio-sms", {"max_parts": 11}, "less than or equal to 10"),
        ("twilio-voice", {"sender": "Tocsin"}, "international number"),
        ("twilio-voice", {"voices": "Polly.Amy"}, "pair languages with voices"),
    ],
)
def test_a_bad_setting_is_explained(twilio, kind, setting, words):
    with pytest.raises(ValidationError, match=words):
        build(kind, twilio.settings | setting)
