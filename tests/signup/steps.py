"""What a visitor and their phone do."""

import re
from urllib.parse import urlsplit

from tocsin.delivery import links
from tocsin.directory import setup
from tocsin.directory.models import Area, Channel

PHONE = "+94771234567"


def configure(world, text):
    setup.apply(f"[hub.sign_up]\n{text}".encode(), actor="test")


def place(name):
    return Area.objects.get(name=name).pk


def ask(world, address=PHONE, *, path="/signup", visitor="192.0.2.1", **fields):
    medium = fields.setdefault("medium", "email" if "@" in address else "sms")
    return world.client.post(path, {medium: address, "place": place("Galle")} | fields, REMOTE_ADDR=visitor)


def inbox(world, address=PHONE):
    world.work()
    return [one.text for one in (*world.sms.taken, *world.email.taken) if one.address == address]


def code_in(text):
    return re.search(r"\b\d{6}\b", text)[0]


def ticket_of(reply):
    return re.search(r'name="ticket" value="(.+?)"', reply.text)[1]


def give(world, asked, code):
    return world.client.post("/signup/code", {"ticket": ticket_of(asked), "code": code})


def join(world, address=PHONE, **fields):
    """Returns the path of their own page."""
    asked = ask(world, address, **fields)
    reply = give(world, asked, code_in(inbox(world, address)[-1]))
    world.advance(minutes=1)
    return urlsplit(reply["Location"]).path


def text_back(world, text, phone=PHONE):
    path = links.REPLY_PATH + links.reply_token(Channel.objects.get(name="sms").pk)
    assert world.client.get(path, {"from": phone, "text": text}).status_code == 200
