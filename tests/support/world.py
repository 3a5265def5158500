"""The real engine in this process, with gateways that record and a clock that tests can move.

Its map, in whole degrees: the province SOUTH holds GALLE (6-7 N, 80-81 E) and MATARA (6-7 N, 81-82 E).
JAFFNA (9-10 N, 80-81 E) stands alone.
"""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from datetime import timedelta
from urllib.parse import urlsplit

from shapely import box

from tests.support import databases, files
from tocsin.database.outages import PatientThread
from tocsin.delivery import leases, planning, schedule, sending, worker
from tocsin.directory import agencies, hub, setup, tokens
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import User
from tocsin.directory.recipient_import import import_recipients

URL = "http://hub.test"
PASSWORD = "correct horse battery"
OFFICER = "+94700000000"
IN_GALLE = {"lat": 6.5, "lon": 80.5}
IN_MATARA = {"lat": 6.5, "lon": 81.5}
IN_JAFFNA = {"lat": 9.5, "lon": 80.5}

# Kept from one test to the next, since a new connection to the database costs more than most tests' sending.
_LEDGER = PatientThread("ledger")

_SETUP = f"""
[hub]
name = "Test Centre"
url = "{URL}"
language = "en"
timezone = "Asia/Colombo"
country = "LK"
[[agencies]]
code = "met"
name = "Met Office"
release = "direct"
officers = ["{OFFICER}"]
[[categories]]
code = "public"
[[categories]]
code = "warden"
responder = true
exercises = true
[[channels]]
name = "sms"
kind = "kannel"
url = "http://127.0.0.1:9/cgi-bin/sendsms"
username = "hub"
password = "secret"
sender = "1919"
[[channels]]
name = "email"
kind = "smtp"
host = "127.0.0.1"
port = 9
sender = "warnings@example.org"
[[channels]]
name = "broadcaster"
kind = "webhook"
url = "http://127.0.0.1:9/cap"
"""


class Gateway:
    """Stands where a channel's `send` would. `before` is awaited with each message and may fail it."""

    def __init__(self):
        self.taken = []
        self.offered = []
        self.before = None

    def fail_with(self, failure):
        async def fail(message):
            raise failure

        self.before = fail if failure else None

    async def __call__(self, message):
        self.offered.append(message)
        await (self.before(message) if self.before else asyncio.sleep(0))
        self.taken.append(message)


class Person:
    def __init__(self, world, code, phone):
        self._world, self.code, self.phone = world, code, phone

    @property
    def texts(self):
        return [message.text for message in self._world.sms.taken if message.address == self.phone]

    @property
    def link(self):
        """The path of the link that ends the last text."""
        return urlsplit(self.texts[-1].split()[-1]).path


class World:
    def __init__(self, client, clock, monkeypatch):
        self.client, self.clock = client, clock
        self.sms, self.email, self.webhook = Gateway(), Gateway(), Gateway()
        monkeypatch.setattr("tocsin.channels.kannel.channel.Kannel.send", self.sms)
        monkeypatch.setattr("tocsin.channels.smtp.channel.Smtp.send", self.email)
        monkeypatch.setattr("tocsin.channels.webhook.channel.Webhook.send", self.webhook)
        monkeypatch.setattr(sending, "PatientThread", lambda _: nullcontext(_LEDGER))
        self.officer = Person(self, "", OFFICER)
        self._people = 0
        databases.remembered(self._found)

    def _found(self):
        hub.initialise(actor="test")
        setup.apply(_SETUP.encode(), actor="test")
        self.place("SOUTH", "Southern Province")
        self.place("GALLE", "Galle", box(80, 6, 81, 7), parent="SOUTH")
        self.place("MATARA", "Matara", box(81, 6, 82, 7), parent="SOUTH")
        self.place("JAFFNA", "Jaffna", box(80, 9, 81, 10))

    def apply(self, table, **keys):
        setup.apply(files.table(f"[[{table}]]", **keys).encode(), actor="test")

    def agency(self, code, **keys):
        self.apply("agencies", **{"code": code, "name": code.title(), "release": "direct"} | keys)

    def user(self, username, *roles, agency="met", **fields):
        """Someone with a phone of their own, whose `inbox` is the texts that reached it."""
        phone = f"+9471{1_000_000 + User.objects.count()}"
        fields = {"name": username.title(), "phone": phone} | fields
        user = User(username=username, roles=list(roles), agency=agencies.find(agency), **fields)
        user.set_password(PASSWORD)
        user.save()
        user.inbox = Person(self, "", user.phone)
        return user

    def use_profile(self, folder, text):
        (folder / "profile.toml").write_text(text)
        hub.initialise(str(folder), actor="test")

    def place(self, code, name, outline=None, *, parent="", scheme="TEST"):
        properties = {"code": code, "name": name, "parent": parent}
        feature = {
            "type": "Feature",
            "properties": properties,
            "geometry": outline and outline.__geo_interface__,
        }
        content = json.dumps({"type": "FeatureCollection", "features": [feature]}).encode()
        import_areas(
            content,
            scheme=scheme,
            code="code",
            name="name",
            parent="parent" if parent else None,
            actor="test",
        )

    def person(self, **columns):
        return self.crowd(1, **columns)[0]

    def crowd(self, size, **columns):
        first, self._people = self._people + 1, self._people + size
        rows = [
            {"id": f"p{n}", "category": "public", "sms": f"+9477{1_000_000 + n}"} | columns
            for n in range(first, first + size)
        ]
        self.enrol(rows)
        return [Person(self, row["id"], row["sms"]) for row in rows]

    def enrol(self, rows):
        import_recipients(files.recipients(rows), actor="test")

    def headers(self, agency="met"):
        return {"Authorization": f"Bearer {tokens.create(agencies.find(agency), actor='test')}"}

    def post(self, xml, agency="met"):
        return self.client.post("/api/v1/alerts", xml, "application/xml", headers=self.headers(agency))

    def accept(self, xml, agency="met"):
        """Posts an alert that is expected to be taken. The worker does not run."""
        reply = self.post(xml, agency)
        assert reply.status_code == 201, reply.json()
        return reply.json()

    def issue(self, xml, agency="met"):
        """Posts an alert, lets the worker finish what is due, and returns the alert as the API shows it."""
        alert = self.accept(xml, agency)
        self.work()
        return self.look(alert, agency)

    def look(self, alert, agency="met"):
        return self.client.get(f"/api/v1/alerts/{alert['id']}", headers=self.headers(agency)).json()

    def plan(self):
        worker.sweep()
        while planning.plan_next(leases.new_owner()):
            pass

    def work(self):
        self.plan()
        # In a thread of its own, since a browser test has an event loop running in this one.
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, sending.send(asyncio.Event(), until_idle=True)).result()
        worker.sweep()

    def do(self, *chores):
        """Runs the named chores, due or not, and then the worker."""
        for name in chores:
            schedule.chores()[name].work()
        self.work()

    def advance(self, **duration):
        self.clock.shift(timedelta(**duration))
        self.work()

    def feed(self):
        return self.client.get("/feeds/rss.xml").content.decode()


def codes(alert):
    return {finding["code"] for finding in alert["findings"]}


def counted(alert):
    return {status: count for status, count in alert["deliveries"].items() if count}
