import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.cap.samples import after, alert_of, codes, having
from tocsin import cap

# The SHA-1 of "abc", whose base64 is YWJj.
DIGEST = "a9993e364706816aba3e25717850c26c9cd0d89d"


def refers(triple):
    return after("scope", f"<references>{triple}</references>")


def resource(rest, mime_type="audio/mpeg"):
    start = f"<resourceDesc>Siren</resourceDesc><mimeType>{mime_type}</mimeType>"
    return after("headline", f"<resource>{start}{rest}</resource>")


BROKEN = [
    (having(identifier=""), "error identifier-empty at /alert/identifier"),
    (having(identifier="a,b"), "error identifier-characters at /alert/identifier"),
    (having(sender=" "), "error sender-empty at /alert/sender"),
    (having(sender="Met Office"), "error sender-characters at /alert/sender"),
    (having(scope="Private"), "error addresses-missing at /alert/scope"),
    (having(scope="Restricted"), "warning restriction-missing at /alert/scope"),
    (after("scope", "<restriction>police</restriction>"), "warning restriction-unused at /alert/restriction"),
    (having(msgType="Update"), "error references-missing at /alert/msgType"),
    (refers("duty@example.org,galle-7,2024-03-05T04:30:00-00:00"), "error reference-to-self at"),
    (refers("a,b,2024-03-05T04:30:01-00:00"), "warning reference-later at /alert/references"),
    (having(info=None), "warning info-missing at /alert:"),
    (having(status="Exercise"), "advice note-missing at /alert/status"),
    (having(expires=None), "advice expires-missing at /alert/info[1]:"),
    (having(expires="2024-03-05T10:00:00+06:00"), "warning expires-early at /alert/info[1]/expires"),
    (after("certainty", "<onset>2024-03-06T00:00:00+05:30</onset>"), "advice onset-late at"),
    (having(event=""), "error event-empty at /alert/info[1]/event"),
    (having(language="Local"), "warning language-unknown at /alert/info[1]/language"),
    (having(headline="x" * 161), "advice headline-long at /alert/info[1]/headline"),
    (having(headline="Go&lt;br&gt;now"), "advice text-html at /alert/info[1]/headline"),
    (after("headline", "<web>example.org</web>"), "error uri-relative at /alert/info[1]/web"),
    (after("event", "<responseType>Assess</responseType>"), "warning assess-in-public at"),
    (having(area=None), "advice area-missing at /alert/info[1]:"),
    (having(polygon=None), "advice area-words-only at /alert/info[1]/area[1]:"),
    (having(areaDesc=""), "warning area-unnamed at /alert/info[1]/area[1]/areaDesc"),
    (after("polygon", "<geocode><valueName>LK</valueName><value/></geocode>"), "warning geocode-empty at"),
    (after("polygon", "<ceiling>9</ceiling>"), "error ceiling-alone at /alert/info[1]/area[1]/ceiling"),
    (after("polygon", "<altitude>10</altitude><ceiling>9</ceiling>"), "error ceiling-low at"),
    (resource("", "audio"), "warning mime-type at /alert/info[1]/resource[1]/mimeType"),
    (resource("<size>-1</size>"), "error size-negative at"),
    (resource("<uri>siren.mp3</uri>"), "error uri-relative at /alert/info[1]/resource[1]/uri"),
    (resource("<derefUri>né</derefUri>"), "error content-not-base64 at"),
    (resource("<digest>abc</digest>"), "warning digest-form at"),
    (resource(f"<derefUri>YWJk</derefUri><digest>{DIGEST}</digest>"), "warning digest-mismatch at"),
]


@pytest.mark.parametrize(("xml", "start"), BROKEN, ids=[start.split()[1] for _, start in BROKEN])
def test_a_broken_rule_is_reported_and_the_alert_stays_usable(xml, start):
    reading = cap.read(xml)
    (finding,) = reading.findings
    assert str(finding).startswith(start)
    assert reading.repairs == ()
    assert cap.check(reading.alert) == reading.findings
    assert cap.from_json(cap.to_json(reading.alert)) == reading.alert


@pytest.mark.parametrize("digest", [DIGEST.upper(), "qZk+NkcGgWq6PiVxeFDCbJzQ2J0="])
def test_embedded_content_may_have_a_relative_name_and_either_form_of_digest(digest):
    assert cap.check(resource(f"<uri>a.mp3</uri><derefUri>YW\n Jj</derefUri><digest>{digest}</digest>")) == ()


def test_an_alert_built_in_code_is_held_to_the_schema_too():
    alert = alert_of()
    assert codes(cap.check(replace(alert, sent=alert.sent.replace(tzinfo=None)))) == ["schema-time"]


@pytest.mark.parametrize(
    ("points", "code"),
    [([(0, 0), (0, 1), (1, 1), (1, 0)], "polygon-unclosed"), ([(float("nan"), 0)], "coordinate-range")],
)
def test_a_polygon_built_in_code_is_judged_as_it_is(points, code):
    alert = alert_of()
    area = cap.Area(description="Galle", polygons=(cap.Polygon(tuple(cap.Point(*p) for p in points)),))
    assert codes(cap.check(replace(alert, infos=(replace(alert.infos[0], areas=(area,)),)))) == [code]


def test_the_manual_lists_every_code():
    source = "".join(path.read_text("utf-8") for path in Path(cap.__file__).parent.glob("*.py"))
    call = r"(?:ERROR|WARNING|ADVICE),\s+|(?:repair|refuse|refusal|_Unwritable)\(\s*"
    found = set(re.findall(rf'(?:{call})"([a-z0-9-]+)",', source))
    manual = (Path(__file__).parents[2] / "docs/cap.md").read_text("utf-8")
    assert len(found) > 50
    assert {code for code in found if f"`{code}`" not in manual} == set()
