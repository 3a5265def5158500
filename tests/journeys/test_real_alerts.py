"""Public alerts and boundaries, through the whole engine."""

import json
from collections import Counter

from tests.support import needs
from tests.support.alerts import alert, area, info
from tocsin import cap
from tocsin.delivery.preview import Preview
from tocsin.directory.area_import import import_areas
from tocsin.formats import sms


def test_every_public_alert_is_judged_and_worded_or_refused_with_a_cause(world):
    everywhere = world.person(areas="*", category="warden", language="fr", email="desk@example.org")
    states = Counter()
    for file in sorted(needs.shared("data/alerts").glob("*/*.xml")):
        reply = world.post(file.read_bytes())
        assert reply.status_code in (200, 201, 409, 422), file
        if reply.status_code == 422:
            assert reply.json()["findings"], file
            continue
        preview = Preview.as_when_sent(cap.read(file.read_bytes()).alert, None)
        states[preview.verdict.state] += 1
        for message in preview.messages():
            assert message.address != everywhere.phone or sms.count_parts(message.text) <= 4, file
            states["messages"] += 1
    assert states["released"] > 50
    assert states["messages"] > 100


def test_a_district_s_geocode_reaches_its_own_divisions_and_no_neighbour_s(world):
    """The files were simplified apart and are imported with no parents, so only ground relates them."""
    districts, divisions = (
        needs.shared(f"data/geo/lk_{name}.geojson") for name in ("districts", "ds_divisions")
    )
    import_areas(districts.read_bytes(), scheme="LK", code="adm2_pcode", name="adm2_name", actor="test")
    import_areas(divisions.read_bytes(), scheme="LK", code="adm3_pcode", name="adm3_name", actor="test")
    rows = [feature["properties"] for feature in json.loads(divisions.read_bytes())["features"]]
    world.enrol(
        {"id": row["adm3_pcode"], "email": f"{row['adm3_pcode']}@example.org", "areas": row["adm3_pcode"]}
        for row in rows
    )
    for district in sorted({row["adm2_pcode"] for row in rows}):
        message = cap.read(alert(info(area(codes=[district], scheme="LK")))).alert
        reached = {letter.recipient for letter in Preview.as_when_sent(message, None).messages()}
        assert reached == {row["adm3_pcode"] for row in rows if row["adm2_pcode"] == district}
