"""A desk and its villages in the `world`, and the coordinator's side of a drill."""

import csv
import io
import re
from datetime import timedelta
from zoneinfo import ZoneInfo

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from lxml import html

from tests.support.alerts import warning
from tests.villages.coast import Coast
from tocsin.alerts import review
from tocsin.drills.models import Drill

COLOMBO = ZoneInfo("Asia/Colombo")


def typed_time(**ahead):
    return f"{(timezone.now() + timedelta(**ahead)).astimezone(COLOMBO):%Y-%m-%dT%H:%M}"


def said(reply):
    return " ".join(html.fromstring(reply.content).find(".//main").text_content().split())


class Ground(Coast):
    def __init__(self, world):
        super().__init__(world)
        self.cora, self.ann = world.user("cora", "coordinator"), world.user("ann", "author")

    def village(self, name, *, person=None, **columns):
        return super().village(name, person={"groups": "Wardens"} | (person or {}), **columns)

    def client(self, user):
        """A new session each time, since the clock moves past the idle limit."""
        client = Client()
        client.force_login(user or self.cora)
        return client

    def post(self, path, user=None, **form):
        reply = self.client(user).post(f"/console/drills/{path}", form, follow=True)
        self.world.work()
        return reply

    def get(self, path="", user=None, **query):
        return self.client(user).get(f"/console/drills/{path}", query)

    def rows(self, path, **query):
        text = self.get(path, csv="scores", **query).getvalue().decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def try_to_plan(self, xml=None, user=None, **changes):
        """A closed exercise that is due now and replays a tsunami warning for Galle. Returns what is said."""
        form = {"title": "Coast drill", "kind": "closed", "start": "draft", "repeat": "once"}
        form |= {"due_at": typed_time(), "hazard_minutes": 90}
        if changes.get("kind", "closed") == "closed":
            form["group"] = "Wardens"
        if "message" not in changes:
            form["file"] = SimpleUploadedFile("real.xml", xml or warning("GALLE"))
        return said(self.post("plan/", user, **form | changes))

    def plan(self, xml=None, user=None, **changes):
        assert "The drill is planned." in (answer := self.try_to_plan(xml, user, **changes)), answer
        return Drill.objects.latest("pk")

    def begin(self, xml=None, user=None, **changes):
        drill = self.plan(xml, user, **changes)
        self.world.do("drills")
        drill.refresh_from_db()
        assert drill.stage == "running", drill.remark
        return drill

    def send(self, alert, *, after=0):
        self.world.advance(minutes=after)
        review.submit(alert, self.ann, version=alert.version, confirmed=True)
        self.world.work()
        self.wait(0)

    def end(self, drill):
        """Returns its scores by name."""
        self.post(f"{drill.pk}/end/")
        drill.refresh_from_db()
        return {score.name: score for score in drill.scores.all()}

    def report_link(self, person):
        return re.findall(r"/d/\w+", " ".join(person.texts))[-1]
