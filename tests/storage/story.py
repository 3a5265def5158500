"""What happened in the stored hub. Its people are made up, and their numbers are reserved for fiction."""

import hashlib
import io
import json
import re
from dataclasses import replace
from urllib.parse import urlsplit

from django.test import Client
from django.utils import timezone
from PIL import Image
from shapely import box

from tests.accounts.steps import give_app
from tests.desk.watching import on_shift, quake
from tests.drills.ground import Ground
from tests.signup import steps as signing_up
from tests.support.accounts import code_for
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE, IN_MATARA, PASSWORD, URL, Person, World
from tests.villages.coast import Coast
from tocsin import cap
from tocsin.alerts import attachments, drafts, presets, review
from tocsin.alerts.models import Alert, Content
from tocsin.audit import log
from tocsin.channels.base import Refused
from tocsin.delivery import progress
from tocsin.desk import drafting, reports, rulings
from tocsin.directory import agencies, hub, setup, tokens, users
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import Area
from tocsin.field import links
from tocsin.training import certificates
from tocsin.villages import plans
from tocsin.villages.models import Village
from tocsin.watch import sensors, sources

_SETUP = f"""
[hub]
name = "Fictional Warning Centre"
url = "{URL}"
language = "en"
timezone = "Asia/Colombo"
country = "LK"
archive_after_days = 30
[hub.sign_up]
countries = ["US"]
[[agencies]]
code = "met"
name = "Fictional Met Office"
release = "direct"
officers = ["+12025550100"]
[[agencies]]
code = "district"
name = "Fictional District Office"
parent = "met"
areas = ["SOUTH"]
[[categories]]
code = "public"
[[categories]]
code = "warden"
responder = true
exercises = true
[[groups]]
name = "Wardens"
agency = "met"
[[channels]]
name = "sms"
kind = "kannel"
url = "http://127.0.0.1:9/cgi-bin/sendsms"
username = "hub"
password = "test-only"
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
[[templates]]
event = "Flood"
language = "si"
medium = "sms"
text = "ගංවතුර: {{{{ area }}}}"
[[sources]]
name = "gauge"
kind = "sensor"
"""
_RESIDENT, _READER_OF_SINHALA, _UNREACHABLE, _WARDEN, _SUBSCRIBER, _LEAVER = (
    f"+120255501{number}" for number in range(11, 17)
)


class _Hub(World):
    def _found(self):
        hub.initialise(actor="test")
        self.place("SOUTH", "Southern Province")
        self.place("MATARA", "Matara", box(81, 6, 82, 7), parent="SOUTH")
        properties = {"code": "GALLE", "name": "Galle", "parent": "SOUTH", "people": 1000}
        galle = {"type": "Feature", "properties": properties, "geometry": box(80, 6, 81, 7).__geo_interface__}
        content = json.dumps({"type": "FeatureCollection", "features": [galle]}).encode()
        keys = {"code": "code", "name": "name", "parent": "parent", "population": "people"}
        import_areas(content, scheme="TEST", **keys, actor="test")
        setup.apply(_SETUP.encode(), actor="test")
        self._token, self._users = tokens.create(agencies.find("met"), label="feed", actor="test"), 0

    def headers(self, agency="met"):
        return {"Authorization": f"Bearer {self._token}"}

    def user(self, username, *roles, agency="met"):
        self._users += 1
        return users.create(
            username=username,
            name=f"Fictional {username.title()}",
            agency=agencies.find(agency),
            roles=roles,
            password=PASSWORD,
            phone=f"+1202555015{self._users}",
            must_change_password=False,
            actor="test",
        )


def play(clock, monkeypatch):
    """Returns what people and systems outside the hub were left holding."""
    world = _Hub(Client(), clock, monkeypatch)
    desk, warden = Ground(world), Person(world, "warden", _WARDEN)
    _enrol(world)
    held = {"alerts": {}, "api_token": world.headers()["Authorization"].removeprefix("Bearer ")}
    _long_ago(world, held["alerts"])
    held |= _drill(world, desk, warden)
    held |= _incident(world, desk, warden, held["alerts"])
    held |= _approval(world, held["alerts"])
    held |= _keys_given_out(world, desk, warden)
    _corrections(world, held["alerts"])
    world.do("summaries", "enrolment", "villages")
    _left_unsent(world, held["alerts"])
    held["alerts"] = {name: _as_it_stands(pk) for name, pk in held["alerts"].items()}
    newest = log.newest()
    return held | {"audit": [newest.number, newest.digest], "stopped_at": timezone.now().isoformat()}


def _enrol(world):
    people = {
        "resident": {"sms": _RESIDENT, "email": "resident@example.org", **IN_GALLE},
        "reader": {"sms": _READER_OF_SINHALA, "language": "si", "areas": "GALLE"},
        "unreachable": {"sms": _UNREACHABLE, **IN_MATARA},
        "leaver": {"sms": _LEAVER, **IN_GALLE},
        "warden": {"sms": _WARDEN, "category": "warden", "groups": "Wardens", **IN_GALLE},
    }
    world.enrol(
        [
            {"id": code, "name": f"Fictional {code}", "category": "public"} | row
            for code, row in people.items()
        ]
    )
    Coast(world).load({"id": "shore", "name": "Fictional Shore", "primary": "warden", **IN_GALLE})
    plans.save(Village.objects.get(), None, "tsunami", "en", "Walk to the school on the hill.", actor="test")

    async def refuse_one(message):
        if message.address == _UNREACHABLE:
            raise Refused("No such number.")

    world.sms.before = refuse_one


def _long_ago(world, alerts):
    alerts["archived"] = world.issue(warning("GALLE", headline="An old tsunami warning"))["id"]
    signing_up.text_back(world, "STOP", _LEAVER)
    world.advance(days=40)
    world.do("summaries", "archive")


def _drill(world, desk, warden):
    drill = desk.begin()
    desk.send(drill.alert, after=2)
    desk.wait(3)
    desk.press(warden)
    scores = desk.end(drill)
    return {
        "drill_report_link": desk.report_link(warden),
        "drill_scores": {name: [one.reliability, one.effectiveness] for name, one in scores.items()},
    }


def _incident(world, desk, warden, alerts):
    on_shift(desk.ann)
    incident, south = quake(), Area.objects.get(name="Southern Province")
    rulings.record(desk.ann, incident, kind="issue", executive="Fictional Executive", places=[south.pk])
    draft = drafting.draft(desk.ann, incident, "tsunami.warning")
    desk.send(draft)
    desk.receipt(Person(world, "resident", _RESIDENT))
    desk.press(warden)
    signed = reports.sign(desk.cora, incident, seen=reports.as_things_stand(incident).digest)
    alerts["of_incident"] = draft.pk
    mail, text = world.email.taken[-1], [m for m in world.sms.taken if m.address == _READER_OF_SINHALA][-1]
    return {
        "incident": [incident.code, incident.title],
        "signed_report": [signed.pk, signed.digest],
        "personal_link": desk.link(warden),
        "awaited_receipt": urlsplit(text.receipt_url).path,
        "leave_link": urlsplit(mail.leave_link).path,
    }


def _approval(world, alerts):
    author = world.user("dee", "author", agency="district")
    approver = world.user("bob", "approver", agency="district")
    Image.new("RGB", (2, 2), "red").save(picture := io.BytesIO(), "PNG")
    flood = warning(polygon="6.2,80.2 6.2,80.8 6.8,80.8 6.8,80.2 6.2,80.2", event="Flood", headline="Flood")
    draft = drafts.create(author, cap.read(flood).alert)
    resource = attachments.add(draft, author, picture.getvalue(), "A map")
    block = replace(draft.message.infos[0], resources=(resource,))
    drafts.save(draft, author, replace(draft.message, infos=(block,)), version=draft.version)
    review.submit(draft, author, version=draft.version, confirmed=False)
    review.approve(draft, approver, version=draft.version, confirmed=True)
    presets.save(author, "Flood in Galle", cap.read(flood).alert)

    waiting = drafts.create(author, cap.read(warning("GALLE", headline="Awaits approval")).alert)
    review.submit(waiting, author, version=waiting.version, confirmed=False)
    world.work()
    alerts |= {"approved": draft.pk, "in_review": waiting.pk}
    return {"attachment": [urlsplit(resource.uri).path, hashlib.sha256(picture.getvalue()).hexdigest()]}


def _keys_given_out(world, desk, warden):
    ada = world.user("ada", "administrator", "coordinator", "author")
    users.edit_own(ada, news_by_phone="Severe", news_by_email="none")
    certificates.record(desk.ann, kind="training", passed_on=certificates.today(), by=ada)
    links.send(Village.objects.get().contacts.get().recipient, actor="test")
    world.work()
    revoked = tokens.create(agencies.find("met"), label="old feed", actor="test")
    tokens.revoke(tokens.authenticate(revoked).pk, actor="test")
    return {
        "password": PASSWORD,
        "authenticator_key": give_app(ada),
        "recovery_code": code_for(world, desk.cora),
        "revoked_token": revoked,
        "sensor_token": sensors.new_token(sources.find("gauge"), actor="test"),
        "standing_link": re.search(r"/f/\w+", warden.texts[-1])[0],
        "subscriber_link": signing_up.join(world, _SUBSCRIBER),
    }


def _corrections(world, alerts):
    first, mistaken = warning("GALLE", headline="A first warning"), warning("MATARA", headline="A mistake")
    for name, xml in {
        "superseded": first,
        "update": update(first, info(area(codes=["GALLE"]), headline="A second warning")),
        "cancelled": mistaken,
        "cancel": cancel(mistaken),
        "held": alert(info(area("Nowhere"))),
    }.items():
        alerts[name] = world.issue(xml)["id"]


def _left_unsent(world, alerts):
    alerts["queued"] = world.accept(warning("GALLE", headline="Queued when the hub stopped"))["id"]
    world.plan()
    alerts["unplanned"] = world.accept(warning("GALLE", headline="Accepted as the hub stopped"))["id"]


def _as_it_stands(pk):
    found, content = Alert.objects.get(pk=pk), Content.objects.get(alert=pk)
    report = progress.report(found)
    return {
        "id": str(found.pk),
        "state": report["state"],
        "deliveries": {status: count for status, count in report["deliveries"].items() if count},
        "received_sha256": hashlib.sha256(content.received).hexdigest() if content.received else "",
        "signed_sha256": hashlib.sha256(content.signed).hexdigest() if content.signed else "",
    }
