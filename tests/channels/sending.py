"""Messages to send, and a channel driven as the sender drives it."""

import asyncio
import time
from zoneinfo import ZoneInfo

from shapely import box

from tests.support import alerts
from tocsin import cap, profiles
from tocsin.channels import build
from tocsin.channels.base import Message
from tocsin.channels.broadcast import Broadcast, Words

PHONE = "+94771234567"
EMAIL = "nimal.perera@example.org"
CAP = "<alert>සුනාමි</alert>\n".encode()
SINHALA = "සුනාමි අනතුරු ඇඟවීමයි. ශ්‍රී ලංකාවේ වෙරළබඩ ප්‍රදේශවලින් වහාම ඉවත් වන්න."
TAMIL = "சுனாமி எச்சரிக்கை. கடலோரப் பகுதிகளில் இருந்து உடனடியாக வெளியேறுங்கள்."


def message(address, **changes):
    fields = {
        "id": "hub1-42",
        "subject": "Tsunami warning",
        "text": "Move inland now.",
        "language": "en",
        "priority": 2,
        "expires_at": time.time() + 3600,
        "cap": CAP,
    }
    return Message(address=address, **fields | changes)


def broadcast(xml=None, *, profile="cap", **changes):
    """What the hub would make of this CAP: by default, a tsunami warning for GALLE (6-7 N, 80-81 E).

    The ground and the places are GALLE's unless they are given. A correction is given its `earlier`.
    """
    alert, earlier = cap.read(xml or alerts.warning("GALLE")).alert, tuple(changes.pop("earlier", ()))
    marks = [alert.status.upper()] * (alert.status is not cap.Status.ACTUAL)
    if earlier:
        marks.append("CANCELLED" if alert.msg_type is cap.MsgType.CANCEL else "UPDATE")
    mark = "".join(f"{each}: " for each in marks)
    words = {info.language: _words(mark, alert, info) for info in alert.infos or earlier[-1].alert.infos}
    fields = {
        "number": earlier[-1].number + 1 if earlier else 1,
        "words": words,
        "ground": box(80, 6, 81, 7),
        "places": frozenset({"GALLE"}),
        "expires_at": time.time() + 3600,
        "page_url": "http://hub.test/alerts/1",
        "profile": profiles.load(profile),
        "zone": ZoneInfo("Asia/Colombo"),
    }
    return Broadcast(alert=alert, earlier=earlier, **fields | changes)


def _words(mark, alert, info):
    action = alert.note if alert.msg_type is cap.MsgType.CANCEL else info.instruction or info.description
    area = ", ".join(area.description for area in info.areas)
    return Words(mark, info.headline or info.event, action, area, "")


class Heard:
    """Ears that keep what they are told."""

    def __init__(self):
        self.receipts, self.replies, self.heartbeats = [], [], []

    async def receipt(self, receipt, *, message_id="", reference=""):
        self.receipts.append((message_id or reference, receipt))

    async def reply(self, address, text):
        self.replies.append((address, text))

    async def heartbeat(self, device, detail=""):
        self.heartbeats.append((device, detail))


def eventually(look, seconds=15):
    """What `look()` returns once that is true, or at last."""
    deadline = time.monotonic() + seconds
    while not (seen := look()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return seen


def drive(kind, settings, steps, ears=None):
    """Awaits `steps(channel)` on a new channel that is listening, and closes it."""

    async def run():
        channel = build(kind, settings)
        listening = asyncio.create_task(channel.listen(ears or Heard()))
        try:
            await asyncio.sleep(0)
            return await steps(channel)
        finally:
            listening.cancel()
            await asyncio.gather(listening, return_exceptions=True)
            await channel.close()

    return asyncio.run(run())


def send(kind, settings, *messages):
    async def in_turn(channel):
        for each in messages:
            await channel.send(each)

    drive(kind, settings, in_turn)
