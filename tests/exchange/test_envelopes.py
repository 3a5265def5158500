import base64
import re

import pytest
from lxml import etree

from tests.cap.oasis import real_alerts
from tests.exchange.samples import wrapped
from tests.support.alerts import alert, warning
from tests.support.needs import shared
from tests.support.world import IN_GALLE, codes
from tocsin import cap
from tocsin.alerts.models import Alert, Content
from tocsin.cap import edxl

KEY, CERTIFICATE = cap.create_signing_key("Coastal Warning Centre")
CONTENT = re.compile(rb"<contentObject>.*</contentObject>", re.DOTALL)


@pytest.mark.parametrize(
    ("changes", "header"),
    [
        ({}, ["Actual", "Report", "UNCLASSIFIED AND NOT SENSITIVE"]),
        ({"status": "Exercise", "msgType": "Update", "scope": "Private"}, ["Exercise", "Update", "PRIVATE"]),
        ({"status": "Draft", "msgType": "Cancel", "scope": "Restricted"}, ["Test", "Cancel", "RESTRICTED"]),
        ({"status": "System", "msgType": "Error", "scope": "Private"}, ["System", "Error", "PRIVATE"]),
    ],
)
def test_an_envelope_is_valid_and_takes_its_header_from_the_alert(changes, header):
    addresses = (("sms", "+94770000001"), ("sms", "+94770000002"), ("name", "R&D <1>"))
    xml = wrapped(alert(**changes), *addresses)
    root = etree.fromstring(xml)
    etree.XMLSchema(etree.parse(shared("data/schemas/EDXL-DE_Schema_v1.0.xsd"))).assertValid(root)
    assert [child.text for child in root[3:6]] == header
    assert edxl.envelope_of(xml).addresses == addresses


def test_a_signature_survives_the_envelope_and_its_namespaces():
    xml = wrapped(cap.sign(warning("GALLE"), KEY, CERTIFICATE))
    xml = xml.replace(b"<EDXLDistribution ", b'<EDXLDistribution xmlns:x="urn:example:x" ')
    inner = edxl.envelope_of(xml).alert_xml
    assert cap.verify(inner, [CERTIFICATE]).trusted
    assert b"urn:example:x" not in inner


def test_real_alerts_read_and_verify_the_same_after_an_envelope():
    changed, tried = [], 0
    for name, xml in real_alerts().items():
        try:
            before = cap.read(xml).alert, cap.verify(xml).intact
        except cap.CapError:
            continue
        inner, tried = edxl.envelope_of(wrapped(xml)).alert_xml, tried + 1
        if (cap.read(inner).alert, cap.verify(inner).intact) != before:
            changed.append(name)
    assert tried and changed == []


def test_an_envelope_warns_as_its_alert_would_and_is_kept_whole(world):
    resident, xml = world.person(**IN_GALLE), warning("GALLE")
    world.issue(wrapped(xml))
    assert len(resident.texts) == 1
    assert bytes(Content.objects.get().received) == wrapped(xml)
    assert world.post(xml).status_code == 200


def test_an_alert_may_come_in_base64(world):
    data = base64.encodebytes(warning("GALLE"))
    content = b"<mimeType>application/cap+xml</mimeType><contentData>%s</contentData>" % data
    attached = b"<contentObject><nonXMLContent>%s</nonXMLContent></contentObject>" % content
    assert world.accept(CONTENT.sub(attached, wrapped(alert())))["state"] == "released"


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda xml: xml.replace(b"Status>Actual", b"Status>Test"), "edxl-status"),
        (lambda xml: xml.replace(b"Status>Actual", b"Status>Exercise"), "edxl-status"),
        (lambda xml: xml.replace(b"Status>Actual", b"Status>"), "edxl-status"),
        (lambda xml: CONTENT.sub(lambda found: found[0] * 2, xml), "edxl-several"),
        (lambda xml: CONTENT.sub(b"", xml), "edxl-empty"),
        (lambda xml: xml.replace(b"<EDXL", b'<!DOCTYPE x [<!ENTITY a "b">]><EDXL'), "xml-dtd"),
        (lambda xml: xml[:-30], "xml-syntax"),
    ],
)
def test_a_doubtful_envelope_is_refused_with_its_cause(world, spoil, code):
    reply = world.post(spoil(wrapped(warning("GALLE"))))
    assert (reply.status_code, codes(reply.json())) == (422, {code})
    assert not Alert.objects.exists()


def test_a_real_envelope_does_not_make_a_test_real(world):
    xml = wrapped(alert(status="Test")).replace(b"Status>Test", b"Status>Actual")
    assert world.accept(xml)["state"] == "logged"


def test_what_is_too_large_is_refused_and_a_bare_alert_is_no_envelope():
    with pytest.raises(cap.CapError, match="too-large"):
        edxl.envelope_of(wrapped(alert()) + b" " * cap.MAX_BYTES)
    assert edxl.envelope_of(alert()) is None
