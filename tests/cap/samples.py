"""A small alert with nothing wrong with it, and ways to change it."""

import pytest

from tocsin import cap

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
RING = "6.0,80.1 6.0,80.3 6.2,80.3 6.2,80.1 6.0,80.1"
XML = f"""<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="{NAMESPACE}">
  <identifier>galle-7</identifier>
  <sender>duty@example.org</sender>
  <sent>2024-03-05T10:00:00+05:30</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>fr</language>
    <category>Geo</category>
    <event>Tsunami</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <expires>2024-03-05T16:00:00+05:30</expires>
    <headline>Évacuez la côte</headline>
    <area>
      <areaDesc>Galle</areaDesc>
      <polygon>{RING}</polygon>
    </area>
  </info>
</alert>
"""


def having(xml=XML, **texts):
    """The alert with other text in the named elements; None removes one."""
    for name, text in texts.items():
        start, end = xml.index(f"<{name}>"), xml.index(f"</{name}>") + len(f"</{name}>")
        xml = xml[:start] + ("" if text is None else f"<{name}>{text}</{name}>") + xml[end:]
    return xml


def after(name, addition, xml=XML):
    assert f"</{name}>" in xml
    return xml.replace(f"</{name}>", f"</{name}>{addition}", 1)


def in_version(version, xml=XML):
    if version == "1.0":
        return xml.replace(NAMESPACE, "http://www.incident.com/cap/1.0").replace("Observed", "Likely")
    return xml.replace("cap:1.2", f"cap:{version}")


def alert_of(xml=XML, **options):
    return cap.read(xml, **options).alert


def info_of(xml, **options):
    return alert_of(xml, **options).infos[0]


def area_of(xml):
    return info_of(xml).areas[0]


def codes(findings):
    return [finding.code for finding in findings]


def refusal(xml, **options):
    """The first cause."""
    with pytest.raises(cap.CapError) as raised:
        cap.read(xml, **options)
    assert cap.check(xml, **options) == raised.value.findings
    return raised.value.findings[0]
