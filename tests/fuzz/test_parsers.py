"""Whatever a parser is given, it returns or raises a Problem, which names the cause."""

import asyncio
import struct
import tomllib
from contextlib import suppress
from functools import cache

from hypothesis import strategies as st
from paho.mqtt.client import MQTTMessage

from tests.channels.sending import Heard
from tests.fuzz import samples
from tests.fuzz.spoiling import as_toml, fuzz, spoilt, spoilt_values, texts
from tocsin import cap, profiles
from tocsin.channels.base import TryAgain
from tocsin.channels.ipaws import replies as ipaws
from tocsin.channels.mqtt import devices
from tocsin.channels.push.subscription import Subscription
from tocsin.channels.smpp import statuses
from tocsin.channels.smpp.inbound import Inbound
from tocsin.channels.smpp.settings import SmppSettings
from tocsin.directory import templating
from tocsin.errors import Problem
from tocsin.profiles import inheritance
from tocsin.tailoring.forms import FORMS, Order
from tocsin.watch.reading import feeds, gdacs, mail, usgs

SHIPPED = st.sampled_from(profiles.shipped())


@fuzz(60, spoilt(*samples.ALERTS[:-1]), SHIPPED)
def test_an_alert_that_is_read_can_be_checked_written_and_put_in_every_form(case):
    xml, name = case
    try:
        reading = profiles.load(name).read(xml)
    except cap.CapError as refusal:
        assert refusal.findings[0].message
        return
    assert cap.from_json(cap.to_json(reading.alert)) == reading.alert
    assert cap.read(cap.write(reading.alert)).alert.identifier == reading.alert.identifier
    profiles.check(profiles.load(name), reading.alert)
    for form in sorted(FORMS.keys() - {"speech", "same-wav"}):
        with suppress(Problem):
            FORMS[form](Order(reading.alert, reading.version, name, station="HUB"))


@fuzz(30, spoilt(cap.to_json(cap.read(samples.ALERT).alert).encode()))
def test_an_alert_in_json(case):
    with suppress(cap.CapError):
        cap.check(cap.from_json(*case))


@cache
def signed():
    key, certificate = cap.create_signing_key("Test")
    return cap.sign(samples.ALERTS[4], key, certificate), certificate


@fuzz(30, st.deferred(lambda: spoilt(signed()[0])))
def test_no_altered_alert_passes_for_signed(case):
    if cap.verify(*case, [signed()[1]]).trusted:
        assert cap.read(*case).alert == cap.read(signed()[0]).alert


def check_storable(reports):
    for report in reports:
        assert type(report).model_validate_json(report.model_dump_json()).key == report.key


@fuzz(30, spoilt(*samples.FEEDS))
def test_a_feed(case):
    with suppress(Problem):
        check_storable(feeds.read(*case, "http://feed.test/", profiles.load("cap")))
    with suppress(Problem):
        check_storable(gdacs.read(*case))


@fuzz(30, spoilt_values(samples.QUAKES).map(samples.as_json) | spoilt(samples.as_json(samples.QUAKES)))
def test_a_summary_of_earthquakes(case):
    with suppress(Problem):
        check_storable(usgs.read(*case))


@fuzz(30, spoilt(samples.MAIL))
def test_a_mail(case):
    with suppress(Problem):
        check_storable(mail.read(*case, samples.NOW, (), profiles.load("cap")))


@fuzz(
    30,
    spoilt(
        b'{% for k, v in parameters.items() if k %}{{ "%s"|format(v|int * 2) ~ area[1:] }}{% endfor %}',
        b'{% set a = area.split(" ")|join(", ")|replace("a", "b") %}{{ a if onset is defined else "now" }}',
    ),
)
def test_a_template(case):
    with suppress(Problem):
        templating.check(text := case[0].decode(errors="replace"))
        assert isinstance(templating.render(text, {"area": "Bay Cove", "parameters": {"h": "3"}}), str)


def _profile_files():
    found = [*inheritance.SHIPPED.glob("*/*.toml"), *inheritance.SHIPPED.glob("cap/*/tsunami.toml")]
    for file in sorted(found):
        yield st.tuples(st.just(file), spoilt_values(tomllib.loads(file.read_text("utf-8"))))


@fuzz(4, st.deferred(lambda: st.one_of(*_profile_files())))
def test_a_profile_s_folder(tmp_path_factory, case):
    [(file, content)], folder = case, tmp_path_factory.mktemp("profile")
    base, *within = file.relative_to(inheritance.SHIPPED).parts
    (folder / "profile.toml").write_text(f'extends = "{base}"')
    (own := folder.joinpath(*within)).parent.mkdir(exist_ok=True)
    own.write_bytes(as_toml(({"extends": base} if own.name == "profile.toml" else {}) | content))
    with suppress(Problem):
        profiles.load(str(folder)).verify()


def _delivery(short_message, esm_class=0, data_coding=0):
    fields = bytes([esm_class, 0, 0, 0, 0, 0, 0, data_coding, 0, len(short_message)])
    return b"\0\1\1" + b"94771234567\0\0\0" + b"1919\0" + fields + short_message


@fuzz(
    30,
    spoilt(
        _delivery(esm_class=4, short_message=b"id:160 sub:001 stat:DELIVRD err:000 text:a"),
        _delivery(esm_class=0x40, data_coding=8, short_message=b"\5\0\3\1\2\1\0S\0T"),
        _delivery(short_message=b"STOP \x1b\x65"),
    ),
    st.sampled_from(["hex", "decimal"]),
)
def test_what_an_sms_centre_delivers_is_taken_or_refused_for_good(case):
    """To ask for it again would have the centre offer it for ever."""
    inbound = Inbound(
        SmppSettings(host="127.0.0.1", system_id="a", password="b", sender="1", receipt_ids=case[1])
    )
    inbound.ears = Heard()
    header = struct.pack(">4I", 16 + len(case[0]), 5, 0, 1)
    assert asyncio.run(inbound.hear(header + case[0])) != statuses.OFFER_AGAIN


@fuzz(20, texts, st.sampled_from(["ack", "heartbeat"]), spoilt(b"hub1-42"))
def test_what_a_device_publishes(case):
    report = MQTTMessage(topic=f"tocsin/devices/{case[0]}/{case[1]}".encode())
    report.payload = case[2]
    asyncio.run(devices.hear(report, Heard()))


@fuzz(
    20,
    spoilt(
        b"<Envelope><Body><postCAPResponseTypeDef><parameterListItem><subParaListItem>"
        b"<subParameterName>CHANNELNAME</subParameterName><subParameterValue>EAS</subParameterValue>"
        b"</subParaListItem><subParaListItem><subParameterName>STATUSITEMID</subParameterName>"
        b"<subParameterValue>500</subParameterValue></subParaListItem></parameterListItem>"
        b"</postCAPResponseTypeDef></Body></Envelope>"
    ),
)
def test_an_answer_from_ipaws(case):
    with suppress(TryAgain):
        ipaws.of_post(200, *case).shortfall(["EAS", "WEA"])


@fuzz(20, spoilt_values({"endpoint": "https://push.test/a", "keys": {"p256dh": "BA" * 44, "auth": "A" * 22}}))
def test_a_browser_s_subscription(case):
    with suppress(Problem):
        Subscription.from_browser(*case)
