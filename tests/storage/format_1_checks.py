"""Run by `test_stored_hub.py` on the home that it lays out. They share it, so checks that write come last."""

import hashlib
import json
import re
from collections import deque
from datetime import datetime, timedelta
from urllib.parse import urlsplit

import pytest
import time_machine

from tests.storage.dump import FORMAT_1
from tocsin import boot, cap

boot.open_hub()  # As every command does. It runs whatever migrations have been added since.

# ruff: noqa: E402
from django.apps import apps
from django.db import connection
from django.test import Client
from django.urls import resolve

from tests.accounts.steps import CODE, app_code, give_password, is_in
from tests.manage.desk import Desk, words
from tests.support.alerts import alert, warning
from tests.support.world import World, counted
from tocsin.alerts import review
from tocsin.alerts.models import Alert, Content, Incident
from tocsin.audit import log
from tocsin.audit.models import Entry
from tocsin.desk import reports
from tocsin.desk.models import SignedReport
from tocsin.directory import channels, recipient_export
from tocsin.directory.models import Agency, Area, Channel, Group, Hub, Recipient, User
from tocsin.drills.models import Drill
from tocsin.operations import listing

HELD = json.loads((FORMAT_1 / "held.json").read_text("utf-8"))
ALERTS = HELD["alerts"]
RESIDENT, READER_OF_SINHALA, UNREACHABLE, WARDEN, SUBSCRIBER, LEAVER = (
    f"+120255501{n}" for n in range(11, 17)
)
RECIPIENTS = {RESIDENT, READER_OF_SINHALA, UNREACHABLE, WARDEN, SUBSCRIBER, LEAVER}
IN_GALLE = {RESIDENT, READER_OF_SINHALA, WARDEN, SUBSCRIBER}


class StoredWorld(World):
    def _found(self):
        pass

    def headers(self, agency="met"):
        return bearing(HELD["api_token"])

    def told(self, text):
        """Of the recipients. Officers get notices that quote a headline."""
        return {message.address for message in self.sms.taken if text in message.text} & RECIPIENTS


@pytest.fixture(scope="module", autouse=True)
def world():
    restarted_at = datetime.fromisoformat(HELD["stopped_at"]) + timedelta(minutes=1)
    with time_machine.travel(restarted_at, tick=False) as clock, pytest.MonkeyPatch.context() as monkeypatch:
        yield StoredWorld(Client(), clock, monkeypatch)


def bearing(token):
    return {"Authorization": f"Bearer {token}"}


def sha256(content):
    return hashlib.sha256(content).hexdigest() if content else ""


def test_the_tables_fit_the_models_and_every_row_can_be_read():
    connection.check_constraints()
    assert sum(len(model._base_manager.all()) for model in apps.get_models()) > 400


def test_the_setup_and_its_sealed_secrets():
    hub, district = Hub.get(), Agency.objects.get(code="district")
    assert (hub.name, hub.timezone, hub.profile_name) == ("Fictional Warning Centre", "Asia/Colombo", "cap")
    assert (district.parent.code, district.release) == ("met", "approval")
    assert channels.load(Channel.objects.get(name="sms")).settings.password.get_secret_value() == "test-only"


def test_the_areas_and_recipients():
    galle = Area.objects.get(codes__code="GALLE")
    assert (galle.name, galle.parent.name, galle.population) == ("Galle", "Southern Province", 1000)
    exported = "".join(recipient_export.lines(Recipient.objects.all()))
    assert f"reader,Fictional reader,public,si,{READER_OF_SINHALA},,,GALLE," in exported
    assert f"warden,Fictional warden,warden,,{WARDEN},,,,6.5,80.5,Wardens" in exported


def test_a_groups_owner_and_a_users_choice_of_notices():
    ada = User.objects.get(username="ada")
    assert (ada.news_by_phone, ada.news_by_email) == ("Severe", "none")
    assert Group.objects.get(name="Wardens").agency.code == "met"


@pytest.mark.parametrize("name", ALERTS)
def test_each_alert_keeps_its_state_ledger_bytes_and_signature(world, name):
    was = ALERTS[name]
    now, content = world.look(was), Content.objects.get(alert=was["id"])
    assert (now["state"], counted(now)) == (was["state"], was["deliveries"])
    assert (sha256(content.received), sha256(content.signed)) == (
        was["received_sha256"],
        was["signed_sha256"],
    )
    if was["signed_sha256"]:
        assert cap.verify(bytes(content.signed), [world.client.get("/certificate.pem").content]).trusted
        assert cap.read(bytes(content.signed)).alert.infos == content.alert.message.infos


def test_archived_deliveries_are_still_listed():
    listed = "".join(listing.lines(Alert.objects.get(pk=ALERTS["archived"]["id"])))
    assert set(re.findall(r"\+\d{11}", listed)) == {RESIDENT, READER_OF_SINHALA, WARDEN, LEAVER}


def test_the_feed_and_the_attachment_are_public(world):
    feed = world.feed()
    live = {name for name, one in ALERTS.items() if one["id"].replace("-", "") in feed}
    assert {"of_incident", "approved", "update"} <= live
    assert not {"in_review", "held", "archived"} & live
    path, digest = HELD["attachment"]
    assert sha256(world.client.get(path).getvalue()) == digest


def test_the_incident_and_its_signed_report():
    (code, title), (number, digest) = HELD["incident"], HELD["signed_report"]
    signed = SignedReport.objects.get(pk=number)
    assert (signed.incident, signed.digest) == (Incident.objects.get(code=code, title=title), digest)
    assert sha256(signed.content.encode()) == digest
    assert [one.alert for one in reports.as_signed(signed).attached] == [ALERTS["of_incident"]["id"]]


def test_the_drill_keeps_its_scores():
    scores = Drill.objects.get(title="Coast drill").scores.all()
    assert {one.name: [one.reliability, one.effectiveness] for one in scores} == HELD["drill_scores"]


def test_every_kind_of_page_that_the_console_links_to_opens():
    desk, seen, waiting = Desk(User.objects.get(username="ada")), set(), deque(["/console/"])
    waiting += (f"/console/alerts/{one['id']}/" for one in ALERTS.values())
    while waiting:
        path = waiting.popleft()
        route = resolve(urlsplit(path).path).view_name
        if (kind := path if route == "console:alert" else route) not in seen:
            seen.add(kind)
            reply = desk.get(path, follow=True)
            assert (path, reply.status_code) == (path, 200)
            waiting += re.findall(r'<a [^>]*href="(/console/[^"?#]*)"', reply.getvalue().decode())
    assert {f"console:{page}" for page in ("incident", "signed_report", "drill", "village", "board")} <= seen


def test_passwords_and_second_factors_still_sign_in():
    for username, code in (("ada", app_code(HELD["authenticator_key"])), ("cora", HELD["recovery_code"])):
        give_password(client := Client(), username, HELD["password"])
        assert not is_in(client)
        client.post(CODE, {"code": code})
        assert is_in(client)


def test_links_that_went_out_still_open(world):
    for name, shown in {
        "personal_link": "Walk to the school on the hill.",
        "standing_link": "Fictional warden",
        "subscriber_link": SUBSCRIBER[-3:],
        "drill_report_link": "Coast drill",
        "leave_link": "Fictional Warning Centre",
    }.items():
        reply = world.client.get(HELD[name])
        assert (name, reply.status_code, shown in words(reply)) == (name, 200, True)


def test_tokens_open_what_they_did_and_a_late_receipt_counts(world):
    assert world.client.get("/api/v1/incidents", headers=bearing(HELD["revoked_token"])).status_code == 401
    observed = world.client.post(
        "/api/v1/observations", alert(status="Test"), "application/xml", headers=bearing(HELD["sensor_token"])
    )
    assert observed.status_code == 201
    world.client.get(HELD["awaited_receipt"], {"status": 1})
    assert (
        counted(world.look(was := ALERTS["of_incident"]))["delivered"] == was["deliveries"]["delivered"] + 1
    )


def test_what_was_unsent_goes_out_and_nothing_is_repeated(world):
    world.work()
    assert world.told("Queued when the hub stopped") == world.told("Accepted as the hub stopped") == IN_GALLE
    assert world.told("A second warning") == set()


def test_a_waiting_alert_can_be_approved(world):
    waiting = Alert.objects.get(pk=ALERTS["in_review"]["id"])
    review.approve(waiting, User.objects.get(username="bob"), version=waiting.version, confirmed=True)
    world.work()
    assert {RESIDENT, WARDEN} <= world.told("Awaits approval")


def test_a_new_alert_goes_out_signed_by_the_template_and_not_to_one_who_said_stop(world):
    world.issue(warning("GALLE", event="Flood", headline="A new flood"))
    assert world.told("A new flood") == IN_GALLE - {READER_OF_SINHALA}
    assert world.told("ගංවතුර: ") == {READER_OF_SINHALA}
    signed = world.webhook.taken[-1].cap
    assert b"A new flood" in signed
    assert cap.verify(signed, [(FORMAT_1 / "keys/signing.crt").read_bytes()]).trusted


def test_the_audit_chain_is_whole_and_goes_on():
    number, digest = HELD["audit"]
    assert log.first_broken() is None
    assert Entry.objects.get(number=number).digest == digest
    assert log.newest().number > number
