"""Messages to send, and a channel driven as the sender drives it."""

import asyncio
import time

from tocsin.channels import build
from tocsin.channels.base import Message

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


def drive(kind, settings, steps):
    """Awaits `steps(channel)` on a new channel, and closes it."""

    async def run():
        channel = build(kind, settings)
        try:
            return await steps(channel)
        finally:
            await channel.close()

    return asyncio.run(run())


def send(kind, settings, *messages):
    async def in_turn(channel):
        for each in messages:
            await channel.send(each)

    drive(kind, settings, in_turn)
