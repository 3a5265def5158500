"""Every form and query of the console and the public site, filled in wrongly. `make fuzz` runs it."""

import json
import re
import traceback
from collections import Counter
from contextlib import contextmanager
from itertools import product
from random import Random
from urllib.parse import urljoin, urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from lxml import html

from tests.compose.editing import Editor
from tests.fuzz import samples
from tests.fuzz.crawling import MARK, crawl, furnish, injected, kind_of
from tests.fuzz.spoiling import DEPTH, ODD_TEXTS, spoil_values
from tocsin import cap
from tocsin.alerts import drafts
from tocsin.demo import past_alerts, past_drills, story
from tocsin.directory.models import Role, User

# These reach outside the hub, or leave its database for the practice's.
_LEFT_OUT = re.compile(r"/(test|poll|logout)/$|/practice/")
_PLAUSIBLE = {
    "number": "1",
    "email": "a@example.org",
    "tel": "+94771234567",
    "url": "http://hub.test/",
    "date": "2040-01-01",
    "time": "10:00",
    "datetime-local": "2040-01-01T10:00",
}
_FILES = [b"", b"\xff\xfe\0", b"PK\3\4", b"a,b\n1,2\n", b"{}", b"[]", samples.ALERT]


class Trials:
    """Collects every fault, each once, by the line that raised it."""

    def __init__(self, client):
        self.client, self.faults, self.ends = client, {}, Counter()

    @contextmanager
    def of(self, *what):
        cookies = self.client.cookies.copy()
        try:
            with transaction.atomic():
                yield
                transaction.set_rollback(True)
        except Exception as error:
            ours = [
                frame for frame in traceback.extract_tb(error.__traceback__) if "/tocsin/" in frame.filename
            ]
            where = " ".join(f"{f.filename.rpartition('/tocsin/')[2]}:{f.lineno}" for f in ours[-2:])
            self.faults.setdefault(where or what[0], f"{error!r:.150} from {what!r:.250}")
        self.client.cookies.clear()
        self.client.cookies.update(cookies)

    def send(self, method, address, values, changed):
        with self.of(address, changed):
            reply = getattr(self.client, method)(address, values | changed)
            self.ends["sign in" if "/login/" in reply.get("Location", "") else reply.status_code] += 1
            if reply.status_code == 302 and kind_of(reply.url):
                reply = self.client.get(reply.url)
            assert reply.status_code < 500
            if reply.get("Content-Type", "").startswith("text/html") and reply.content.strip():
                assert injected(html.fromstring(reply.content)) == []

    def check(self):
        assert not self.faults, "\n".join(f"{where}: {what}" for where, what in self.faults.items())


def filled(form):
    """As someone who is in a hurry but means well would leave it."""
    values = dict(form.form_values())
    for field in (one for one in form.inputs if one.name and not values.get(one.name)):
        kind = field.get("type", "text")
        if field.tag == "select":
            values[field.name] = next(filter(None, field.value_options), "")
        elif kind in ("radio", "checkbox"):
            values[field.name] = field.get("value", "on")
        elif kind == "file":
            values[field.name] = ""
        else:
            values[field.name] = _PLAUSIBLE.get(kind, MARK) if "required" in field.attrib else ""
    return values


def odd_value(form, name, random):
    if form.xpath(".//input[@type='file'][@name=$name]", name=name):
        return SimpleUploadedFile(random.choice(["a.csv", "a.xlsx", MARK]), random.choice(_FILES))
    return random.choice([*ODD_TEXTS, *["\0", "²", MARK] * 8])


def try_pages(client, starts):
    trials, random, seen = Trials(client), Random(1), set()
    for address, reply, page in list(crawl(client, starts, of_each_kind=2)):
        assert (address, reply.status_code < 500) == (address, True)
        path, names = urlsplit(address).path, kind_of(address)[1:]
        for name in names * 3:
            trials.send("get", path, reply.wsgi_request.GET.dict(), {name: random.choice(ODD_TEXTS)})
        for form in page.forms if page is not None else ():
            values, buttons = filled(form), form.xpath(".//button[@name or @formaction]") or [{}]
            for button in buttons[:4]:
                action = urljoin(path, button.get("formaction") or form.action or "")
                pressed = values | (
                    {button.get("name"): button.get("value", "")} if button.get("name") else {}
                )
                if (
                    not kind_of(action)
                    or _LEFT_OUT.search(action)
                    or (key := (kind_of(action), *pressed)) in seen
                ):
                    continue
                seen.add(key)
                trials.send(form.method.lower(), action, pressed, {})
                names = [name for name in pressed if name != "csrfmiddlewaretoken"][:30]
                for name, value in product(names, ["", "9" * 19]):
                    trials.send(form.method.lower(), action, pressed, {name: value})
                for name in names * max(1, DEPTH // 8 // len(buttons[:4])):
                    trials.send(form.method.lower(), action, pressed, {name: odd_value(form, name, random)})
    print(f"{len(seen)} forms, answered by {dict(trials.ends)}")
    assert len(seen) > 40
    assert trials.ends[302] > 100 > trials.ends["sign in"]  # Many were taken, so the views were reached.
    trials.check()


def test_no_form_fails_on_a_hub_in_the_midst_of_a_warning(world):
    try_pages(world.client, furnish(world))


def test_no_form_fails_on_a_hub_with_a_history(transactional_db, client, tmp_path):
    stage = story.populate("lk", "http://hub.test", tmp_path / "inbox.jsonl")
    past_drills.fill(cap.read(stage.alert_file.read_bytes()).alert)
    past_alerts.fill()
    User.objects.filter(username="admin").update(roles=Role.values)
    client.force_login(User.objects.get(username="admin"))
    try_pages(client, ["/", "/console/"])


@pytest.mark.parametrize("profile", ["cap", "us"])
def test_no_sheet_fails_the_editor(world, tmp_path, profile):
    world.use_profile(tmp_path, f'extends = "{profile}"')
    world.client.force_login(author := world.user("ana", "author"))
    editor = Editor(world.client, drafts.create(author, cap.read(samples.ALERT).alert).pk)
    trials, random = Trials(world.client), Random(1)
    for _ in range(8 * DEPTH):
        sheet = spoil_values(editor.sheet, random)
        with trials.of(editor.path, [part for part in _leaves(sheet) if part not in _leaves(editor.sheet)]):
            body = json.dumps({"version": editor.version, "sheet": sheet})
            if world.client.post(f"{editor.path}save/", body, "application/json").status_code == 200:
                assert editor.preview()
    for text in ODD_TEXTS:
        trials.send("post", f"{editor.path}shape/", {}, {"shape": text})
        trials.send("get", f"{editor.path}places/", {}, {"q": text})
    trials.check()


def _leaves(sheet):
    return json.dumps(sheet, indent=0).splitlines()
