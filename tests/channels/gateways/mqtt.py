from contextlib import contextmanager

from tests.channels.gateways import Gateway, scripted
from tests.support.command import free_port
from tests.support.mosquitto import faulty_relay, real_mosquitto

QUOTA_EXCEEDED, PAYLOAD_INVALID = 0x97, 0x99


class Siren(Gateway):
    def is_called_off(self):
        return self.taken()[-1:] == [""]


@contextmanager
def gateway(folder):
    with (
        real_mosquitto(folder) as broker,
        faulty_relay(broker) as relay,
        broker.device("tocsin/+/GALLE") as look,
    ):
        yield Siren(
            settings=relay.settings,
            taken=lambda: [text for _, text in look()],
            down={"port": free_port()},
            faults=scripted(relay.faults, throttling=QUOTA_EXCEEDED, refusal=PAYLOAD_INVALID),
            secret_key="password",
        )
