"""What devices tell the hub: that they are alive, and that they have acted on an alert."""

import re

from paho.mqtt.client import MQTTMessage

from tocsin.channels.base import Ears, Receipt
from tocsin.formats import fitting

LARGEST_REPORT_BYTES = 1024
_LONGEST_DETAIL = 200
_TOPIC = re.compile(r".*/(?P<device>[\w.:-]{1,64})/(?P<what>ack|heartbeat)")
_MESSAGE_ID = re.compile(r"[A-Za-z0-9-]{1,100}")


async def hear(report: MQTTMessage, ears: Ears) -> None:
    """Anything else under the devices' topics is their own business."""
    topic = _TOPIC.fullmatch(report.topic)
    if topic is None:
        return
    text = fitting.one_line(report.payload.decode(errors="replace"))
    device, said = topic["device"], "".join(filter(str.isprintable, text))
    if topic["what"] == "ack" and _MESSAGE_ID.fullmatch(said):
        receipt = Receipt(
            delivered=True, detail=f"Acknowledged by {device}.", acknowledged=True, device=device
        )
        await ears.receipt(receipt, message_id=said)
    elif topic["what"] == "heartbeat" and not report.retain:  # A retained one may be of a device long dead.
        await ears.heartbeat(device, fitting.shorten(said, _LONGEST_DETAIL))
