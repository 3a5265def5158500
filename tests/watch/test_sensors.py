import pytest
from django.utils import timezone

from tests.support.alerts import alert, cancel, warning
from tests.support.world import IN_GALLE
from tocsin.alerts.models import Alert, Incident
from tocsin.watch import sensors, sources


@pytest.fixture
def post(watch, world):
    world.apply("sources", name="feed", kind="sensor", silent_minutes=30, min_level="Moderate")
    own = {"Authorization": f"Bearer {sensors.new_token(watch.source, actor='test')}"}

    def send(xml, route="observations", headers=own):
        reply = world.client.post(f"/api/v1/{route}", xml, "application/xml", headers=headers)
        world.work()
        return reply

    return send


def reading(severity="Moderate", event="High water"):
    return warning("GALLE", event=event, severity=severity, headline=f"River level {severity}")


def test_posts_open_and_join_an_incident_and_warn_nobody(watch, world, post):
    resident = world.person(**IN_GALLE)
    codes, pages = set(), []
    for xml in (reading("Minor"), reading(), reading(), last := reading("Extreme"), cancel(last)):
        reply = post(xml)
        assert reply.status_code == 201
        codes.add(reply.json()["incident"])
        pages.append(len(watch.pages))
    assert (codes, pages) == ({Incident.objects.get().code}, [0, 1, 1, 2, 2])
    assert (resident.texts, Alert.objects.count()) == ([], 0)
    assert post(reading(event="Landslide")).json()["incident"] not in codes
    Incident.objects.update(closed_at=timezone.now())
    assert post(reading()).json()["incident"] not in codes


def test_its_token_is_good_for_nothing_else_and_bad_posts_are_refused(watch, world, post):
    xml = reading()
    replies = [
        post(xml, "alerts"),
        post(xml, headers=world.headers()),
        post(b"12.5 m"),
        post(xml + b" " * sensors.MOST_BYTES),
        post(xml),
        post(xml),
        post(xml.replace(b"River", b"Lake")),
    ]
    assert [reply.status_code for reply in replies] == [401, 401, 422, 413, 201, 200, 409]
    sources.turn(watch.source, on=False, actor="test")
    assert post(reading()).status_code == 401
    sources.turn(watch.source, on=True, actor="test")
    sensors.new_token(watch.source, actor="test")
    assert post(reading()).status_code == 401


def test_a_heartbeat_keeps_the_silence_alarm_away(watch, world, post):
    world.advance(minutes=31)
    world.do("review-sources")
    assert "fallen silent" in watch.alarms[0]
    assert post(alert(status="System")).json()["incident"] is None
    world.do("review-sources")
    assert (watch.alarms, watch.incidents) == ([], [])
