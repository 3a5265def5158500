from contextlib import contextmanager

from tests.channels.gateways import Gateway, scripted
from tests.channels.sending import PHONE
from tests.support.command import free_port
from tests.support.twilio import twilio_stand_in


@contextmanager
def gateway(folder):
    with twilio_stand_in() as twilio:
        yield Gateway(
            settings=twilio.settings,
            taken=lambda: [request["Body"] for request in twilio.taken],
            down={"url": f"http://127.0.0.1:{free_port()}"},
            faults=scripted(twilio.faults, throttling=(429, 20429), refusal=(400, 21610)),
            address=PHONE,
            secret_key="auth_token",
        )
