"""Operators' figures and broadcasters' logs."""

import json
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.manage.desk import Desk, faults, url, words
from tests.support.accounts import code_for
from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE, IN_MATARA
from tocsin.alerts.models import Alert
from tocsin.directory import agencies, tokens
from tocsin.directory.models import Area, Token
from tocsin.errors import Problem
from tocsin.feedback import reach
from tocsin.feedback.models import Report

MANUAL = Path(__file__).parents[2] / "docs/channels/operators.md"
START = "2026-03-01T10:00:00+05:30"
SMS = {"started": START, "subscribers": 1000, "delivered": 901, "failed": 50, "cells": 3}


def warn(world, identifier="TSU-1", **changes):
    issued = world.issue(alert(info(area(codes=["SOUTH"])), identifier=identifier, **changes))
    return Alert.objects.get(pk=issued["id"])


def headers_of(channel):
    secret = tokens.create(agencies.find("met"), channel=channel, actor="test")
    return {"Authorization": f"Bearer {secret}"}


def post(world, channel="broadcaster", headers=None, **body):
    headers = headers or headers_of(channel)
    return world.client.post(
        "/api/v1/feedback", {"identifier": "TSU-1"} | body, "application/json", headers=headers
    )


def delivered(found, **options):
    names = dict(Area.objects.values_list("pk", "name"))
    figures = reach.by_area(found, **options)
    return {names.get(place): (each.delivered, each.estimated) for place, each in figures.items()}


def test_the_manual_s_examples_are_taken_and_shown(world):
    found = warn(world, "TSU-2026-014")
    examples = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", MANUAL.read_text(), re.DOTALL)]
    assert [post(world, **example).status_code for example in examples] == [201, 201]
    page = words(Desk(world.user("vera", "viewer")).get(url("alert", found)))
    assert "of 48,200 subscribers reached by SMS45,950" in page
    assert all(shown in page for shown in ("Example Mobile", "Cell broadcast", "Coast FM", "Matara"))


def test_totals_are_shared_out_by_towers_and_still_add_up(world):
    found = warn(world)
    at_sea = {"lat": 2, "lon": 80}
    spots = [(IN_GALLE, 300), (IN_GALLE, 300), (IN_MATARA, 300), (at_sea, 100)]
    towers = [{"id": n, "subscribers": count, **spot} for n, (spot, count) in enumerate(spots)]
    assert post(world, sms=SMS, towers=towers).json() == {
        "identifier": "TSU-1",
        "towers": 4,
        "towers_outside": 1,
    }
    assert delivered(found) == {"Galle": (541, True), "Matara": (270, True), None: (90, True)}
    assert delivered(found, with_those_below=True)["Southern Province"] == (811, True)
    assert reach.total(found) == reach.Figures(subscribers=1000, delivered=901, failed=50, towers=4)

    del towers[0]["subscribers"]
    post(world, sms=SMS, towers=towers)
    assert delivered(found) == {"Galle": (451, True), "Matara": (225, True), None: (225, True)}


def test_a_repeat_replaces_and_parts_areas_and_partners_add_up(world):
    world.apply("channels", name="other", kind="webhook", url="http://127.0.0.1:9/cap")
    found = warn(world)
    replies = [
        post(world, sms=SMS, area="GALLE"),
        post(world, sms=SMS | {"delivered": 950}, area="Galle"),
        post(world, sms=SMS, area="GALLE", part="5G"),
        post(world, sms=SMS, area="MATARA"),
        post(world, "other", sms=SMS),
    ]
    assert [reply.status_code for reply in replies] == [201, 200, 201, 201, 201]
    assert delivered(found) == {"Galle": (1851, False), "Matara": (901, False), None: (901, False)}


def test_a_station_s_repeats_count_once(world):
    found = warn(world)
    log = [("A", 700), ("A", 900), ("B", 50), ("C", None)]
    post(world, airings=[{"station": name, "started": START, "audience": size} for name, size in log])
    assert reach.total(found).audience == 950


def test_a_partner_s_token_does_nothing_else_and_no_other_token_reports(world):
    found, partner = warn(world), headers_of("broadcaster")
    operations = world.client.get("/api/v1/openapi.json").json()["paths"]
    opened = [
        path
        for path, methods in operations.items()
        for method in methods
        if world.client.generic(method, path.replace("{id}", str(found.pk)), headers=partner).status_code
        != 401
    ]
    assert opened == ["/api/v1/feedback"]
    tokens.revoke(Token.objects.get(channel__isnull=False).pk, actor="test")
    assert [post(world, headers=each, sms=SMS).status_code for each in (partner, world.headers())] == [
        401,
        401,
    ]


def test_a_partner_reports_only_on_what_it_was_sent(world):
    warn(world)
    warn(world, "SECRET-1", scope="Restricted", restriction="Police")
    world.apply("channels", name="late", kind="webhook", url="http://127.0.0.1:9/cap")
    replies = [
        post(world, "late", sms=SMS),
        *(post(world, identifier=i, sms=SMS) for i in ("SECRET-1", "NONE")),
    ]
    assert [reply.status_code for reply in replies] == [404] * 3
    with pytest.raises(Problem, match="sends CAP to a partner"):
        headers_of("sms")


def test_a_shared_identifier_is_not_guessed_at(world):
    earlier = (datetime.now(UTC) - timedelta(minutes=5)).replace(microsecond=0)
    first, _ = warn(world, sent=earlier), warn(world)
    assert "sender and sent" in post(world, sms=SMS).json()["detail"]
    post(world, sms=SMS, sent=earlier.isoformat(), sender="met@example.org")
    assert Report.objects.get().alert == first


def test_a_bad_report_is_explained_and_the_last_good_one_stays(world):
    found = warn(world)
    post(world, sms=SMS)
    for body, cause in [
        ({}, "at least one of"),
        ({"sms": SMS | {"delivered": 999}}, "sms: delivered and failed add up to more"),
        ({"sms": SMS | {"failed": -1}}, "sms.failed"),
        ({"sms": SMS | {"started": "2026-03-01T10:00:00"}}, "timezone"),
        ({"sms": SMS | {"started": "0001-01-01T00:00:00+05:00"}}, "sms.started"),
        ({"sms": SMS | {"ended": "2026-02-01T10:00:00Z"}}, "before started"),
        ({"sms": SMS, "sucess": 1}, "sucess"),
        ({"sms": SMS, "name": "a\0b"}, "name"),
        ({"sms": SMS, "name": "\ud800"}, "name"),
        ({"sms": SMS, "area": "Gale"}, 'Did you mean "'),
        ({"towers": [{"id": "1", "lat": 100, "lon": 80}]}, "towers.0.lat"),
    ]:
        reply = post(world, **body)
        assert reply.status_code == 422
        assert cause in reply.json()["detail"]
    assert reach.total(found).delivered == 901


def test_only_an_administrator_of_the_whole_hub_makes_a_partner_s_token(world):
    world.agency("district", parent="met")
    warn(world)

    def make(user):
        typed = {"agency": "district", "label": "TV", "channel": "broadcaster", "code": code_for(world, user)}
        return Desk(user).submit(url("token_create"), **typed)

    assert "channel" in faults(make(world.user("local", "administrator", agency="district")))
    [secret] = re.findall(r"tocsin_[\w-]{40,}", make(world.user("ada", "administrator")).text)
    assert post(world, headers={"Authorization": f"Bearer {secret}"}, sms=SMS).status_code == 201
