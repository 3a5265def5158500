"""Someone in the practice space, through the test client."""

import html
import json
import re

from django.apps import apps
from django.test import Client

SPACE = "/console/practice/"


class Pupil:
    def __init__(self, user, **choices):
        self.client = Client()
        self.client.force_login(user)
        self.client.post("/console/training/practice/begin/", choices)

    def read(self, path):
        reply = self.client.get(path)
        assert reply.status_code == 200
        return html.unescape(reply.text)

    def write(self, headline="Practice flood", **envelope):
        """A flood warning for Galle. Returns the path of its page."""
        editor = self.client.post(f"{SPACE}new/").url
        opening = re.search(r'<script id="opening"[^>]*>(.*?)</script>', self.client.get(editor).text)[1]
        sheet = json.loads(opening)["sheet"] | envelope
        statement = sheet["statements"][0]
        statement |= {"urgency": "Expected", "severity": "Severe", "certainty": "Likely"}
        statement["areas"] = self.client.get(f"{editor}places/", {"q": "Galle"}).json()["areas"][:1]
        statement["texts"][0] |= {"event": "Flood", "headline": headline, "instruction": "Go uphill."}
        reply = self.client.post(f"{editor}save/", {"version": 1, "sheet": sheet}, "application/json")
        assert reply.status_code == 200, reply.text
        return editor.removesuffix("edit/")

    def step(self, path, step, **answers):
        version = re.search(r'name="version" value="(\d+)"', self.read(path))[1]
        reply = self.client.post(f"{path}{step}/", {"version": version, **answers}, follow=True)
        assert reply.status_code == 200, reply.text
        return html.unescape(reply.text)

    def sit(self, seat):
        self.client.post("/console/training/practice/seat/", {"seat": seat})

    def finish(self):
        return self.client.post("/console/training/practice/finish/", follow=True).text


def practise(user):
    """For a user whose agency releases directly."""
    pupil = Pupil(user)
    pupil.step(pupil.write(), "submit")
    pupil.finish()


def everything_but_training():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values_list())
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in ("training", "sessions")
    }
