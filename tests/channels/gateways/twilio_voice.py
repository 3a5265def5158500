from contextlib import contextmanager

from tests.channels.gateways import Gateway, scripted
from tests.channels.sending import PHONE
from tests.support.command import free_port
from tests.support.twilio import script, twilio_stand_in


class Calls(Gateway):
    def message(self, number=42, **changes):
        return super().message(number, **{"receipt_url": f"http://hub.test/receipts/{number}"} | changes)


@contextmanager
def gateway(folder):
    with twilio_stand_in() as twilio:
        yield Calls(
            settings=twilio.settings | {"voices": "en-US=Polly.Joanna", "per_second": 1000},
            taken=lambda: [script(request).findtext("Say") for request in twilio.taken],
            down={"url": f"http://127.0.0.1:{free_port()}"},
            faults=scripted(twilio.faults, throttling=(429, 20429), refusal=(400, 21217)),
            address=PHONE,
            secret_key="auth_token",
        )
