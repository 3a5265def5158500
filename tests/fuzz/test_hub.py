"""What a parser lets by must not break what comes after it: storing, planning and the public's pages."""

import re
import tomllib
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest
from django.db import transaction
from hypothesis import strategies as st

from tests.fuzz import samples
from tests.fuzz.spoiling import as_toml, fuzz, spoilt, spoilt_values, texts
from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE
from tocsin.alerts.models import Alert
from tocsin.delivery import answers, links
from tocsin.delivery.models import Plan
from tocsin.directory import agencies, setup, template_editing, tokens
from tocsin.directory.models import Channel
from tocsin.errors import Problem
from tocsin.watch import sensors
from tocsin.watch.models import Source

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def hub(world):
    world.clock.move_to(samples.NOW)
    world.person(email="a@example.org", groups="Police", **IN_GALLE)
    world.warden = world.person(category="warden", language="si", areas="SOUTH")
    world.apply("sources", name="gauge", kind="sensor")
    template_editing.add_starters(["en"], actor="test")
    world.issue(alert(info(area(codes=["GALLE"])), identifier="known", sent=samples.NOW))
    world.tokens = {
        "alerts": tokens.create(agencies.find("met"), actor="test"),
        "feedback": tokens.create(agencies.find("met"), channel="broadcaster", actor="test"),
        "observations": sensors.new_token(Source.objects.get(), actor="test"),
    }
    return world


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def post(hub, route, body, content_type="application/xml"):
    """The test client raises whatever would have been a 500."""
    headers = {"Authorization": f"Bearer {hub.tokens[route]}"}
    reply = hub.client.post(f"/api/v1/{route}", body, content_type, headers=headers)
    assert reply.status_code < 300 or reply.json()["detail"]
    return reply


@fuzz(6, spoilt(*samples.ALERTS))
def test_an_alert_is_refused_or_else_planned_and_shown(hub, caplog, case):
    caplog.clear()
    with undone():
        if (reply := post(hub, "alerts", *case)).status_code == 201:
            hub.plan()
            assert not Plan.objects.filter(planned_revision=0).exists()
            page = Alert.objects.get(pk=reply.json()["id"]).page_path
            for path in ("/", page, "/feeds/atom.xml?area=Galle", "/feeds/alerts.geojson", "/display/state"):
                assert hub.client.get(path).status_code in (200, 404)
    assert [record.getMessage() for record in caplog.records if record.levelname == "ERROR"] == []


@fuzz(6, spoilt(*samples.ALERTS))
def test_a_sensor_s_post(hub, case):
    with undone():
        post(hub, "observations", *case)


@fuzz(10, spoilt_values(samples.FEEDBACK))
def test_a_partner_s_report(hub, case):
    with undone():
        post(hub, "feedback", samples.as_json(*case), "application/json")


@fuzz(10, texts, spoilt(b"STOP", b"1", b"OK tsunami", b"REPORT landslide at Galle"), texts)
def test_a_reply_and_a_receipt(hub, caplog, case):
    caplog.clear()
    replies = links.REPLY_PATH + links.reply_token(Channel.objects.get(name="sms").pk)
    with undone():
        for address in (case[0], hub.warden.phone):
            query = urlencode({"from": address, "text": case[1], "coding": case[2], "id": case[2]})
            assert hub.client.get(f"{replies}?{query}").status_code in (200, 400)
        receipts = urlsplit(hub.sms.taken[0].receipt_url).path
        assert hub.client.get(receipts, {"status": case[2]}).status_code == 200
        assert answers.find_by_token(case[0]) is None
    assert [record.getMessage() for record in caplog.records if record.levelname == "ERROR"] == []


def _setup_files():
    """The manual's examples."""
    for page in sorted(DOCS.rglob("*.md")):
        for example in re.findall(r"```toml\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
            if re.match(r"\[+(hub|agencies|categories|channels|templates|sources)\b", example):
                yield tomllib.loads(example)


@fuzz(20, st.deferred(lambda: spoilt_values(*_setup_files())))
def test_a_setup_file(world, tmp_path, case):
    with undone(), suppress(Problem):
        setup.apply(as_toml(*case), actor="test", folder=tmp_path)
