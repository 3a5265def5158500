"""Sound inputs that use as much of each format as they can."""

import base64
import json
from datetime import UTC, datetime, timedelta

from tests.support.alerts import alert, area, info
from tocsin.cap import edxl

NOW = datetime(2026, 3, 1, 10, tzinfo=UTC)
RING = "6.1,80.1 6.1,80.9 6.9,80.9 6.9,80.1 6.1,80.1"
_MORE = (
    "<web>https://example.org/a</web><contact>117</contact>"
    "<eventCode><valueName>SAME</valueName><value>TSW</value></eventCode>"
    "<resource><resourceDesc>Map</resourceDesc><mimeType>image/png</mimeType><size>3</size>"
    "<uri>https://example.org/a.png</uri><derefUri>YWJj</derefUri><digest>a</digest></resource><area>"
)
_GROUND = area(polygon=RING, circle="6.5,80.5 10", codes=["GALLE"]).replace(
    "</area>",
    "<geocode><valueName>SAME</valueName><value>027053</value></geocode>"
    "<altitude>1</altitude><ceiling>90</ceiling></area>",
)
_PARAMETERS = [
    ("waveHeight", "3.5"),
    ("arrivalTime", NOW.isoformat()),
    ("EAS-ORG", "CIV"),
    ("CMAMtext", "Go."),
]


def _block(**changes):
    times = {"effective": NOW, "onset": NOW, "expires": NOW + timedelta(hours=2)}
    words = {"responseType": "Evacuate", "description": "Waves of 3 m at 10:30. Call 117."}
    return info(_GROUND, parameters=_PARAMETERS, **times | words | changes).replace("<area>", _MORE)


_NAMES = {"sent": NOW, "note": "A note", "references": f"met@example.org,0,{NOW.isoformat()}"}
ALERT = alert(_block(), _block(language="si"), identifier="1", **_NAMES).replace(
    b"<info>", b"<incidents>Quake</incidents><info>", 1
)
ALERTS = [
    ALERT,
    ALERT.replace(b"cap:1.2", b"cap:1.1"),
    alert(_block(), identifier="2", msgType="Update", scope="Restricted", restriction="Police", **_NAMES),
    alert(_block(), identifier="3", scope="Private", addresses="p1 met", **_NAMES),
    alert(identifier="4", msgType="Cancel", **_NAMES),
    edxl.wrap(ALERT, distribution_id="1", sender_id="a@example.org", sent=NOW, addresses=[("a", "b")]),
]

FEEDS = [
    b"""<feed xmlns="http://www.w3.org/2005/Atom"><entry><id>1</id><title>M 6.5 Flood</title>
    <updated>2026-03-01T10:00:00Z</updated><expires>2026-03-01T12:00:00Z</expires><point>6 80</point>
    <link type="application/cap+xml" href="/1.xml"/><category label="Magnitude" term="6.5"/>
    <summary>&lt;p&gt;Go&lt;/p&gt;</summary><polygon>6 80 7 80 7 81 6 80</polygon><severity>Severe</severity>
    <geocode><valueName>TEST</valueName><value>GALLE</value></geocode></entry>
    <entry><id>2</id><content>%b</content></entry></feed>"""
    % ALERT,
    b"""<rss><channel><item><title>Quake</title><eventtype>EQ</eventtype><eventid>1</eventid>
    <alertlevel>Red</alertlevel><severity unit="M" value="7">Depth: 10km</severity><lat>6</lat><long>80</long>
    <pubDate>Sun, 01 Mar 2026 10:00:00 GMT</pubDate><link>https://example.org/1</link></item></channel></rss>""",
    ALERTS[-1],
]
QUAKES = {
    "features": [
        {
            "id": "a",
            "properties": {"time": 1772359200000, "mag": 7, "place": "At sea", "ids": ",a,", "alert": "red"},
            "geometry": {"coordinates": [80, 6, 10]},
        }
    ]
}
MAIL = b"""From: "Centre" <ptwc@example.org>
Subject: =?utf-8?q?Tsunami?=
Content-Type: multipart/mixed; boundary="b"

--b
Content-Type: text/plain; charset="utf-8"

WEIO21 PHEB 011000
/O.NEW.PAAQ.TS.W.0001.
...TSUNAMI WARNING IS IN EFFECT...
* MAGNITUDE 7.5
* ORIGIN TIME 1000 UTC MAR 1 2026
* COORDINATES 6.0 NORTH 80.0 EAST
* DEPTH 10 KM
* LOCATION AT SEA
--b
Content-Type: application/xml; name="a.xml"
Content-Transfer-Encoding: base64

%b
--b--
""" % base64.encodebytes(ALERTS[4])
_PERIOD = {"started": NOW.isoformat(), "ended": NOW.isoformat()}
FEEDBACK = {
    "identifier": "known",
    "sender": "met@example.org",
    "sent": NOW.isoformat(),
    "name": "Telco",
    "area": "GALLE",
    "sms": _PERIOD | {"subscribers": 10, "delivered": 9, "failed": 1},
    "towers": [{"id": "1", "lat": 6.5, "lon": 80.5, "subscribers": 4}],
    "airings": [_PERIOD | {"station": "Radio", "language": "si", "area": "Galle", "audience": 9}],
}


def as_json(value):
    return json.dumps(value).encode()
