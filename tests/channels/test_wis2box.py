import base64
import json
import re

import pytest

from tests.channels.gateways.wis2box import DATASET
from tests.channels.sending import CAP, broadcast, message, send
from tests.support import alerts
from tests.support.mosquitto import real_mosquitto
from tocsin.channels.base import Refused, TryAgain


def test_only_real_alerts_are_published_and_only_while_wis2box_listens(tmp_path):
    def publish(**changes):
        xml = alerts.alert(alerts.info(alerts.area(codes=["GALLE"])), identifier="../../etc", **changes)
        send("wis2box", broker.settings | {"metadata_id": DATASET}, message("", broadcast=broadcast(xml)))

    with real_mosquitto(tmp_path) as broker:
        with pytest.raises(TryAgain, match="wis2box is not subscribed"):
            publish()
        with broker.device("wis2box/#") as look:
            publish(status="Test")
            with pytest.raises(Refused, match="no practice"):
                publish(status="Exercise")
            publish()
            [(topic, text)] = look()
    payload = json.loads(text)
    assert re.fullmatch(r"\d{8}T\d{6}Z-[0-9a-f]{16}\.xml", payload.pop("filename"))
    assert topic == "wis2box/cap/publication"
    assert payload == {"metadata_id": DATASET, "data": base64.b64encode(CAP).decode()}
