"""From a posted alert to the ledger, through a running hub: Twilio's stand-in, and a real call to baresip."""

import sqlite3
import time
from contextlib import closing

from lxml import etree

from tests.support import alerts, files
from tests.support.command import wait_for
from tests.support.live import LiveHub, fetch
from tests.support.needs import program
from tests.support.sip_line import sip_line
from tests.support.sip_phone import sip_phone
from tests.support.twilio import call_back, script, twilio_stand_in
from tocsin.channels import calling
from tocsin.delivery.models import Status
from tocsin.formats import pcm, speech

TEXTED, ON_THE_LINE = "+94771000001", "+94112000001"
PRESSES, VOICEMAIL, BUSY = (f"+1202555010{n}" for n in range(3))
SINHALA = "සුනාමි. වහාම ඉවත් වන්න."
COAST = alerts.area(circle="6.5,80.5 10")


def ledger(hub):
    with closing(sqlite3.connect(next(hub.home.glob("*.sqlite3")))) as database:
        return dict(database.execute("SELECT address, status FROM delivery_delivery"))


def press(phone):
    phone.press("1")
    time.sleep(0.3)


def test_an_alert_is_texted_and_spoken_and_only_a_key_acknowledges_it(tmp_path):
    program("espeak-ng", package="espeak-ng")
    with (
        twilio_stand_in() as twilio,
        sip_line("swordfish") as line,
        sip_phone(line, ON_THE_LINE, tmp_path) as phone,
        LiveHub(tmp_path) as hub,
    ):
        calls = twilio.settings | {"prefixes": "+1", "per_second": 100, "voices": "en-US=Polly.Joanna"}
        hub.apply(
            files.table("[[categories]]", code="warden", responder=True)
            + files.table("[[templates]]", medium="voice", language="si", text="{{ headline }}")
            + files.table("[[channels]]", name="sms", kind="twilio-sms", **twilio.settings)
            + files.table("[[channels]]", name="abroad", kind="twilio-voice", **calls)
            + files.table("[[channels]]", name="line", kind="sip", prefixes="+94", **line.settings)
        )
        people = [
            {"sms": TEXTED},
            {"voice": ON_THE_LINE, "language": "si"},
            {"voice": PRESSES, "language": "si"},
            {"voice": VOICEMAIL, "category": "warden"},
            {"voice": BUSY},
        ]
        hub.enrol([{"id": n, "lat": 6.5, "lon": 80.5} | person for n, person in enumerate(people)])
        hub.serve()
        sinhala = alerts.info(COAST, language="si", headline=SINHALA, instruction=None)
        alert = hub.post(alerts.alert(alerts.info(COAST), sinhala)).json

        wait_for(lambda: len(twilio.taken) == 4)
        sent = {request["To"]: request for request in twilio.taken}
        assert call_back(sent[BUSY]["StatusCallback"], CallStatus="busy").status == 200
        assert call_back(sent[TEXTED]["StatusCallback"], MessageStatus="delivered").status == 200

        said = script(sent[VOICEMAIL])
        assert alerts.HEADLINE in said.findtext("Say")
        assert "slash" not in said.findtext("Say")  # A responder's link is not spelt out.
        assert call_back(said.find("Gather").get("action"), token="another", Digits="1").status == 403
        ending = {"CallStatus": "completed", "CallDuration": "60"}
        call_back(sent[VOICEMAIL]["StatusCallback"], AnsweredBy="machine_end_beep", **ending)

        played = script(sent[PRESSES])
        warning = pcm.wav(speech.read(fetch(played.findtext("Play")).body))
        ask = fetch(played.findtext("Gather/Play")).body
        assert ask == speech.synthesise(calling.prompts("si").ask, "si")
        thanks = etree.fromstring(call_back(played.find("Gather").get("action"), Digits="1").body)
        assert fetch(thanks.findtext("Play")).body.startswith(b"RIFF")
        call_back(sent[PRESSES]["StatusCallback"], AnsweredBy="human", **ending)

        phone.wait_to_hear(warning)
        # A key counts only once the message has ended, so the first may be too early.
        wait_for(lambda: hub.progress(alert)["deliveries"]["acknowledged"] == 2 or press(phone))
        assert ledger(hub) == {
            TEXTED: Status.DELIVERED,
            ON_THE_LINE: Status.ACKNOWLEDGED,
            PRESSES: Status.ACKNOWLEDGED,
            VOICEMAIL: Status.DELIVERED,
            BUSY: Status.FAILED,
        }
        private = ("swordfish", *(number.lstrip("+") for number in ledger(hub)))
        assert [each for each in private if each in hub.log.read_text()] == []
