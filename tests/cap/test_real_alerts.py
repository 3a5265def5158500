import random
import re
from copy import deepcopy
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from lxml import etree

from tests.cap.oasis import breaks_schema, every_real_alert, is_valid, real_alert, real_alerts
from tocsin import cap

TIMES = {"sent", "effective", "onset", "expires"}
# What each alert that cannot be used lacks, even with a stated time zone.
REFUSED = {
    "optional-properties-1.xml": ("schema-time", "bigboi"),
    "invalid.xml": ("schema-missing", "<scope>"),
    "imd-patna-2025-09-02.xml": ("schema-value", "severity"),
    "bz_invalid_schema.xml": ("schema-missing", "<sender>"),
    "cm_invalid_schema.xml": ("schema-missing", "<status>"),
    "tg_invalid_schema.xml": ("schema-missing", "<certainty>"),
}


def moment(text):
    time = datetime.fromisoformat(text).replace(microsecond=0)
    return time.replace(tzinfo=time.tzinfo or UTC).isoformat()


def meaning(name, text):
    if name in TIMES:
        return moment(text)
    if name in ("polygon", "circle"):
        return [float(number) for number in re.split(r"[\s,]+", text.rstrip("."))]
    if name in ("altitude", "ceiling"):
        return Decimal(text)
    if name == "references":
        return [(*word.split(",")[:2], moment(word.split(",")[2])) for word in text.split()]
    return "Likely" if (name, text) == ("certainty", "Very Likely") else text


def content(element):
    """All that an element says, as nested lists, less what CAP leaves to a default."""
    said = []
    for child in element.iterchildren(etree.Element):
        name, text = etree.QName(child).localname, "".join(child.xpath("text()")).strip()
        if name == "Signature" or text in ("en-US", "application/octet-stream"):
            continue
        if child.find("*") is not None:
            said.append((name, content(child)))
        elif text and name in ("eventCode", "parameter", "geocode"):
            said.append((name, list(zip(("valueName", "value"), text.split("=", 1), strict=True))))
        elif text:
            said.append((name, meaning(name, text)))
    return said


@every_real_alert
def test_the_verdict_on_schema_rules_is_the_oasis_schemas(name):
    xml = real_alert(name)
    assert breaks_schema(cap.check(xml)) == (not is_valid(xml))


@every_real_alert
def test_an_alert_converts_whole_or_is_repaired_or_is_refused_with_its_cause(name):
    xml = real_alert(name)
    if cause := REFUSED.get(name.rpartition("/")[2]):
        with pytest.raises(cap.CapError, match=f"^error {cause[0]} .*{cause[1]}"):
            cap.read(xml, timezone=UTC)
        return
    reading = cap.read(xml, timezone=UTC)
    written = cap.write(reading.alert)
    assert is_valid(written, "1.2")
    assert cap.read(written).alert == cap.from_json(cap.to_json(reading.alert)) == reading.alert
    if is_valid(xml):
        assert content(etree.fromstring(written)) == content(etree.fromstring(xml))
    else:
        assert reading.repairs or reading.signed


def test_only_a_missing_time_zone_keeps_a_valid_alert_from_being_read():
    refused = []
    for xml in filter(is_valid, real_alerts().values()):
        try:
            cap.read(xml)
        except cap.CapError as error:
            refused.append(error.findings[0].code)
    assert refused == ["time-zone"] * 3


TEXTS = [
    *["", " ", "\u00a0", "x", "a b", "Actual", " Actual", "actual", "Draft", "CBRNE", "AllClear", "Observed"],
    *[
        "Very Likely",
        "Unknown",
        "12",
        " 12 ",
        "-1.5",
        "1e3",
        "+.5",
        "5.",
        "1,5",
        "12 ft",
        "en_GB",
        " en ",
        "en-",
    ],
    *["abcdefghi", "%zz", "a#b#c", "http://h/[x]", "http://h:port/", "http://[::1]:80/é ?q#f", "1:2", "a=b"],
    *["2020-01-01T00:00:00Z", "2020-01-01T00:00:00.5+01:00", "2020-02-30T00:00:00+01:00", "2020-01-01"],
    *[
        "2020-01-01T24:00:00+01:00",
        "2020-01-01T00:00:00+14:01",
        "2020-01-01T00:00:00",
        "2020-01-01T00:00:60Z",
    ],
    *["0000-01-01T00:00:00+00:00", "2020-01-01t00:00:00+01:00", "2020-01-01T00:00:00-14:00"],
]


def mutate(root, chance):
    elements = [e for e in root.iterdescendants(etree.Element) if "xmldsig" not in e.tag]
    # By name first, or geocodes would take nearly every mutation.
    tag = chance.choice(sorted({element.tag for element in elements}))
    element = chance.choice([element for element in elements if element.tag == tag])
    parent, namespace = element.getparent(), etree.QName(root).namespace
    match chance.randrange(16):
        case 0:
            parent.remove(element)
        case 1:
            element.addnext(deepcopy(element))
        case 2:
            parent.insert(chance.randrange(len(parent.findall(f"{{{namespace}}}*"))), element)
        case 3:
            name = etree.QName(element).localname
            element.tag = chance.choice([name, f"{{{namespace}}}{name.title()}", f"{{urn:other}}{name}"])
        case 4:
            element.set(chance.choice(["id", "{http://www.w3.org/XML/1998/namespace}lang"]), "en")
        case 5:
            element.tail = chance.choice(["stray", "\u00a0", "\t"])
        case 6:
            name = chance.choice(["b", "password", "responseType", "derefUri", "value", "altitude", "size"])
            added = etree.Element(f"{{{namespace}}}{name}")
            added.text = chance.choice(["Monitor", "7", ""])
            chance.choice([element.append, element.addnext])(added)
        case 7:
            element.clear()
        case 8:
            element.insert(0, etree.Comment("a remark"))
        case _:
            element.text = chance.choice(TEXTS)


@pytest.mark.parametrize("version", ["1.0", "1.1", "1.2"])
def test_the_verdict_holds_on_mutated_alerts_and_what_is_read_is_written_validly(version):
    roots = [etree.fromstring(xml) for xml in real_alerts().values() if len(xml) < 7000 and is_valid(xml)]
    roots = [root for root in roots if f"{version}}}" in root.tag]
    chance, verdicts = random.Random(version), []
    for _ in range(2500):
        root = deepcopy(chance.choice(roots))
        mutate(root, chance)
        xml = etree.tostring(root)
        try:
            reading = cap.read(xml, timezone=UTC)
        except cap.CapError as error:
            findings = error.findings
        else:
            findings = reading.findings
            assert is_valid(cap.write(reading.alert), "1.2"), xml
        verdicts.append(is_valid(xml))
        assert breaks_schema(findings) != verdicts[-1], (findings, xml)
        assert all(f.level is cap.Level.ERROR for f in findings if f.code.startswith("schema-"))
    assert 500 < sum(verdicts) < 2000
