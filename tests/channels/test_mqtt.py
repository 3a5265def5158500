"""Devices on a real mosquitto."""

import asyncio
import json
import time
from dataclasses import replace
from pathlib import Path

import pytest
import trustme
from pydantic import ValidationError

from tests.channels.sending import Heard, broadcast, drive, eventually, message, send
from tests.support import alerts
from tests.support.command import free_port
from tests.support.mosquitto import real_mosquitto
from tests.support.sender import running_sender
from tests.support.world import counted
from tocsin.channels import build
from tocsin.channels.announcements import Announcement
from tocsin.channels.base import TryAgain
from tocsin.delivery.models import Device

MANUAL_ACL = (
    (Path(__file__).parents[2] / "docs/channels/mqtt.md").read_text().split("```acl\n")[1].split("```")[0]
)


@pytest.fixture
def broker(tmp_path):
    with real_mosquitto(tmp_path) as started:
        yield started


def told(xml, *places, **changes):
    whole = broadcast(xml, places=frozenset(places), **changes)
    said = {"words": whole.words, "places": whole.places, "expires_at": whole.expires_at, "warns": True}
    each = (Announcement(event=info.event, severity=info.severity, **said) for info in whole.alert.infos)
    return replace(whole, announcements=tuple(each))


def publish(broker, *broadcasts, **settings):
    """Each by a process of its own, which remembers nothing."""
    for one in broadcasts:
        send("mqtt", broker.settings | settings, message("", broadcast=one))


def events(broker):
    return {code: [one["event"] for one in said["alerts"]] for code, said in broker.retained().items()}


def test_two_alerts_share_an_area_and_each_correction_touches_only_its_own(broker):
    tsunami, flood = alerts.warning("GALLE"), alerts.warning("GALLE", event="Flood", severity="Minor")
    first, second = told(tsunami, "GALLE", "MATARA"), told(flood, "GALLE", "JAFFNA")
    publish(broker, first, second, first)
    assert events(broker) == {"GALLE": ["Tsunami", "Flood"], "MATARA": ["Tsunami"], "JAFFNA": ["Flood"]}

    smaller = alerts.update(tsunami, alerts.info(alerts.area(codes=["GALLE"]), headline="Bigger wave"))
    update = told(smaller, "GALLE", earlier=[first])
    with broker.device("tocsin/areas/+") as look:
        before = len(look())
        publish(broker, update)
        changes = look()[before:]
    assert [topic for topic, _ in changes] == ["tocsin/areas/GALLE", "tocsin/areas/MATARA"]
    assert changes[1][1] == ""
    galle = json.loads(changes[0][1])
    assert galle["alarm"]
    assert galle["alerts"][0]["text"] == {"en": "UPDATE: Bigger wave. Go to high ground now. The coast."}
    shown = dict(one[:2] for one in build("mqtt", broker.settings).preview(update))
    assert shown["Topics that sound the alarm"] == "tocsin/areas/GALLE"
    assert shown["Topics that the warning is taken off"] == "tocsin/areas/MATARA"

    publish(broker, told(alerts.cancel(smaller), earlier=[first, update]))
    assert events(broker) == {"GALLE": ["Flood"], "JAFFNA": ["Flood"]}
    assert not broker.retained()["GALLE"]["alarm"]
    publish(broker, told(alerts.cancel(flood), earlier=[second]))
    assert events(broker) == {}


def test_a_hub_tells_each_area_only_its_own_news_and_hears_its_sirens(bare_world, broker):
    world, (galle, matara) = bare_world, (alerts.area(name, codes=[name]) for name in ("GALLE", "MATARA"))
    world.apply("channels", name="sirens", kind="mqtt", exercises=True, **broker.settings)

    def alarms():
        return {code: said["alarm"] for code, said in broker.retained().items()}

    world.issue(alerts.alert(alerts.info(galle), status="Exercise"))
    assert (alarms(), broker.retained("exercise")["GALLE"]["alarm"]) == ({}, False)
    world.issue(
        first := alerts.alert(alerts.info(galle), alerts.info(matara, event="Swell", severity="Minor"))
    )
    assert events(broker) == {"GALLE": ["Tsunami"], "MATARA": ["Swell"], "SOUTH": ["Tsunami", "Swell"]}
    assert alarms() == {"GALLE": True, "MATARA": False, "SOUTH": True}
    clear = alerts.info(galle, responseType="AllClear", headline="All clear")
    world.issue(second := alerts.update(first, clear, alerts.info(matara)))
    assert alarms() == {"GALLE": False, "MATARA": True, "SOUTH": True}
    world.issue(third := alerts.update(second, alerts.info(matara)))
    wordless = world.issue(fourth := alerts.update(third, note="The first wave has come."))
    assert alarms() == {"MATARA": True, "SOUTH": True}
    [entry] = broker.retained()["MATARA"]["alerts"]
    assert entry["text"]["en"].startswith(
        "UPDATE: Tsunami warning. The first wave has come. Go to high ground"
    )

    def is_heard():
        broker.publish("tocsin/devices/siren-7/heartbeat", "battery 12.6 V")
        broker.publish("tocsin/devices/siren-7/ack", entry["id"])
        return counted(world.look(wordless)) == {"acknowledged": 1} and Device.objects.exists()

    with running_sender():
        assert eventually(is_heard)
    assert list(Device.objects.values_list("name", "detail")) == [("siren-7", "battery 12.6 V")]
    world.issue(alerts.cancel(fourth))
    assert alarms() == {}


def test_processes_that_send_at_once_lose_nobody_s_alert(broker):
    async def together():
        some = [told(alerts.warning("GALLE", event=f"Event {n}"), "GALLE") for n in range(6)]
        await asyncio.gather(
            *(build("mqtt", broker.settings).send(message("", broadcast=one)) for one in some)
        )

    asyncio.run(together())
    assert sorted(events(broker)["GALLE"]) == [f"Event {n}" for n in range(6)]


def test_expiry_is_told_to_connected_devices_and_uncovers_the_other_alert(broker, time_machine):
    brief = told(alerts.warning("GALLE"), "GALLE", "MATARA", expires_at=time.time() + 60)
    publish(broker, brief, told(alerts.warning("GALLE", event="Flood", severity="Minor"), "GALLE"))
    time_machine.move_to(time.time() + 61)
    with broker.device("tocsin/areas/MATARA") as look:
        cleared = lambda: ("tocsin/areas/MATARA", "") in look()  # noqa: E731
        assert drive("mqtt", broker.settings, lambda _: asyncio.to_thread(eventually, cleared))
    assert events(broker) == {"GALLE": ["Flood"]}


def test_the_broker_drops_an_expired_alert_with_the_hub_gone(broker):
    with broker.device("tocsin/areas/GALLE") as look:
        publish(broker, told(alerts.warning("GALLE"), "GALLE", expires_at=int(time.time()) + 3))
        assert look()
    assert eventually(lambda: time.sleep(0.3) or not broker.retained())


def test_codes_stay_one_level_of_a_topic_and_areas_narrow_a_channel(broker):
    publish(broker, told(alerts.warning("GALLE"), "a/b", "+", "#", "$SYS", "ගාල්ල x", "a%2Fb"))
    escaped = "%E0%B6%9C%E0%B7%8F%E0%B6%BD%E0%B7%8A%E0%B6%BD%20x"
    assert set(events(broker)) == {"a%2Fb", "%2B", "%23", "%24SYS", escaped, "a%252Fb"}
    publish(broker, told(alerts.warning("GALLE"), "GALLE", "MATARA"), areas="galle, JAFFNA")
    assert {"GALLE", "MATARA"} & set(events(broker)) == {"GALLE"}
    assert "JAFFNA" in build("mqtt", broker.settings | {"areas": "JAFFNA"}).declines(broadcast())


@pytest.mark.parametrize(
    ("status", "topic"), [("Exercise", "tocsin/exercise/GALLE"), ("Test", "tocsin/test")]
)
def test_practice_never_reaches_an_area_s_topic(broker, status, topic):
    with broker.device("tocsin/#") as look:
        publish(broker, broadcast(alerts.alert(alerts.info(alerts.area(codes=["GALLE"])), status=status)))
        [(where, text)] = [one for one in look() if not one[0].startswith("tocsin/hub/")]
    said = json.loads(text)
    assert (where, said["alarm"]) == (topic, False)
    assert said["alerts"][0]["text"]["en"].startswith(f"{status.upper()}: ")


def test_devices_are_heard_again_after_the_broker_restarts(broker, monkeypatch):
    monkeypatch.setattr("tocsin.channels.mqtt.channel.SWEEP_SECONDS", 0.05)
    broker.publish("tocsin/devices/dead/heartbeat", "retained", "-r")
    ears = Heard()

    def beat(detail):
        broker.publish("tocsin/devices/siren-7/heartbeat", detail)
        return ("siren-7", detail) in ears.heartbeats

    def devices():
        assert eventually(lambda: beat("battery 12.6 V"))
        broker.stop()
        broker.start()
        assert eventually(lambda: beat("back"))
        broker.publish("tocsin/devices/big/heartbeat", "x" * 1025)
        broker.publish("tocsin/devices/<b>/heartbeat", "")
        broker.publish("tocsin/devices/siren-7/ack", "not an id")
        broker.publish("tocsin/devices/siren-7/ack", "hub1-42\n")
        return eventually(lambda: ears.receipts)

    [(message_id, receipt)] = drive("mqtt", broker.settings, lambda _: asyncio.to_thread(devices), ears)
    assert (message_id, receipt.acknowledged, receipt.detail) == ("hub1-42", True, "Acknowledged by siren-7.")
    assert {device for device, _ in ears.heartbeats} == {"siren-7"}


def test_tls_and_each_fault_of_set_up_is_named(tmp_path):
    authority, port = trustme.CA(), free_port()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "own.pem")
    more = f"listener {port} 127.0.0.1\ncertfile {tmp_path}/own.pem\nkeyfile {tmp_path}/own.pem\n"
    with real_mosquitto(tmp_path, acl=MANUAL_ACL, more=more) as broker:
        secure = {"port": port, "tls": "tls", "ca_file": tmp_path / "ca.pem"}
        publish(broker, told(alerts.warning("GALLE"), "GALLE"), **secure)
        with broker.device("tocsin/#") as look:
            broker.publish("tocsin/areas/GALLE", "", "-r", user="siren-7")
            broker.publish("tocsin/devices/siren-7/heartbeat", "well", user="siren-7")
            assert look()[-1] == ("tocsin/devices/siren-7/heartbeat", "well")
        assert events(broker) == {"GALLE": ["Tsunami"]}
        for fault, cause in [
            ({"ca_file": None}, "certificate is not trusted"),
            ({"ca_file": tmp_path / "acl"}, "cannot be read as PEM"),
            ({"password": "wrong"}, r"refused the connection \(Not authorized\)"),
            ({"username": "siren-7"}, r"refused a message on tocsin/hub/echo \(Not authorized\)"),
        ]:
            with pytest.raises(TryAgain, match=cause):
                drive("mqtt", broker.settings | secure | fault, lambda channel: channel.probe())


@pytest.mark.parametrize("prefix", ["", "a/#", "+", "$SYS", "a//b", "a/"])
def test_a_prefix_that_is_no_topic_is_refused(prefix):
    with pytest.raises(ValidationError, match="coast/sirens"):
        build("mqtt", {"host": "127.0.0.1", "prefix": prefix})
