"""Villages in the `world`, and their responders' side of things."""

import csv
import io
import re
from urllib.parse import urlsplit

from tests.support.world import IN_GALLE, URL
from tocsin.delivery import replies
from tocsin.directory.models import Channel
from tocsin.villages.importing import import_villages
from tocsin.villages.models import Answer


def villages_file(*rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(column for row in rows for column in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


class Coast:
    def __init__(self, world):
        self.world = world

    def load(self, *rows):
        return import_villages(villages_file(*rows), actor="test")

    def responder(self, **columns):
        return self.world.person(**{"category": "warden"} | columns)

    def village(self, name, *, home=IN_GALLE, person=None, **columns):
        """Returns its primary contact."""
        primary = self.responder(**home | (person or {}))
        self.load({"id": name, "primary": primary.code, **home, **columns})
        return primary

    def issue(self, xml):
        alert = self.world.issue(xml)
        self.wait(0)
        return alert

    def wait(self, minutes):
        self.world.advance(minutes=minutes)
        self.world.do("villages")

    def pass_minutes(self, minutes):
        for _ in range(minutes // 2):
            self.wait(2)

    def answer(self, name):
        """To the latest alert."""
        return Answer.objects.filter(name=name).latest("pk")

    def link(self, person):
        return re.findall(r"/r/\w+", " ".join(person.texts))[-1]

    def press(self, person, link=None, **form):
        reply = self.world.client.post(link or self.link(person), form)
        self.world.work()
        return reply.text

    def text(self, person, words):
        """By the address at which Kannel hands replies in."""
        address = replies.address_of(Channel.objects.get(name="sms")).removeprefix(URL)
        octets = "".join(f"%{octet:02X}" for octet in words.encode("utf-16-be"))
        filled = {"%p": person.phone.replace("+", "%2B"), "%c": "2", "%I": "", "%b": octets}
        assert self.world.client.get(re.sub("%.", lambda code: filled[code[0]], address)).status_code == 200
        self.world.work()

    def receipt(self, person, *, delivered=True):
        message = [one for one in self.world.sms.taken if one.address == person.phone][-1]
        self.world.client.get(urlsplit(message.receipt_url).path, {"status": 1 if delivered else 2})
