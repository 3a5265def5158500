import base64
import json
from contextlib import contextmanager

from tests.channels.gateways import Gateway, scripted
from tests.channels.gateways.mqtt import PAYLOAD_INVALID, QUOTA_EXCEEDED
from tests.support.command import free_port
from tests.support.mosquitto import faulty_relay, real_mosquitto

DATASET = "urn:wmo:md:xx-met:cap"


@contextmanager
def gateway(folder):
    with real_mosquitto(folder) as broker, faulty_relay(broker) as relay, broker.device("wis2box/#") as look:
        yield Gateway(
            settings=relay.settings | {"metadata_id": DATASET},
            taken=lambda: [base64.b64decode(json.loads(text)["data"]).decode() for _, text in look()],
            down={"port": free_port()},
            faults=scripted(relay.faults, throttling=QUOTA_EXCEEDED, refusal=PAYLOAD_INVALID),
            cannot={"exercise": "WIS2 is public, so it is given no practice."},
            secret_key="password",
        )
