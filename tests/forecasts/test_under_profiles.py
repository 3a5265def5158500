from dataclasses import replace

import pytest

from tests.forecasts.desk import OFF_GALLE, OFF_JAFFNA, OFF_MATARA, after, table
from tests.support.alerts import alert, info
from tocsin import cap
from tocsin.alerts.models import Content
from tocsin.directory import hub
from tocsin.directory.models import Hub
from tocsin.profiles import narration


def values(block, name):
    return [value for key, value in (*block.parameters, *block.event_codes) if key == name]


def test_sri_lankas_responders_get_their_own_priority_and_height(world, desk):
    hub.initialise("lk", actor="test")
    galle, matara = (world.person(areas=f"TEST:{area}", groups="responders") for area in ("GALLE", "MATARA"))
    resident = world.person(areas="TEST:GALLE")
    desk.upload(table((OFF_GALLE, 30, 4), (OFF_MATARA, 100, 0.5)))
    desk.release()
    assert "Priority: Urgent. Wave height: 4 m" in galle.texts[0]
    assert "Priority: High. Wave height: 0.5 m" in matara.texts[0]
    assert resident.texts == []
    assert "all-clear" not in desk.client.get(desk.url).text


def test_an_indian_bulletin_is_read_in_its_dialect(world, desk):
    hub.initialise("in", actor="test")
    reader = world.person(areas="GALLE", language="hi")
    given = {"predictedWaveHeight": "2m", "predictedArrivalTime": after(30).isoformat()}
    message = cap.read(alert(info())).alert
    parameters = tuple(cap.NamedValue(name, f'"Galle";{v};6.5;79.95') for name, v in given.items())
    xml = cap.write(replace(message, infos=(replace(message.infos[0], parameters=parameters),)))
    desk.upload(xml.replace(b">Actual<", b">ACT<"))
    assert desk.release().state == "released"
    assert "सुनामी" in reader.texts[0]


@pytest.mark.parametrize(
    ("hazard", "heading", "figures", "told"),
    [
        ("rainfall", "rain_mm", (210, 70), ["Extremely heavy rainfall", "Heavy rainfall"]),
        ("cyclonic_storm", "wind_kmph", (150, 80), ["150 km/h: go to a cyclone", "80 km/h: stay in a solid"]),
        ("fog", "visibility_m", (40, 150), ["visibility under 40 m", "Dense fog"]),
    ],
)
def test_indias_own_hazards_are_graded_and_their_blanks_filled(world, desk, hazard, heading, figures, told):
    hub.initialise("in", actor="test")
    galle, matara, jaffna = (world.person(areas=area) for area in ("GALLE", "MATARA", "JAFFNA"))
    calm = 5000 if hazard == "fog" else 5
    points = zip((OFF_GALLE, OFF_MATARA, OFF_JAFFNA), [120] * 3, (*figures, calm), strict=True)
    desk.upload(table(*points, heading=heading), hazard)
    assert desk.release().state == "released"
    assert told[0] in galle.texts[0]
    assert told[1] in matara.texts[0]
    assert jaffna.texts == []


def test_an_agency_that_holds_a_same_code_warns_with_it(world, desk):
    hub.initialise("us", actor="test")
    world.agency("coast", parent="met", release="approval", events=["TSW"])
    assert list(desk.client.get("/console/forecast/").context["form"].hazards) == ["tsunami"]
    desk.upload(table((OFF_GALLE, 30, 4)))
    released = desk.release()
    assert released.state == "released"
    assert [values(block, "SAME") for block in released.message.infos] == [["TSW"]] * 2


def test_an_update_stays_on_the_air_and_its_all_clear_stays_off(world, desk):
    hub.initialise("us", actor="test")
    desk.upload(table((OFF_GALLE, 30, 4), (OFF_MATARA, 30, 0.5)))
    first = desk.release()
    origin = Hub.get().profile.field("EAS-ORG")
    on_air = replace(first.message, infos=tuple(origin.put(b, ["CIV"]) for b in first.message.infos))
    Content.objects.filter(alert=first).update(message=cap.to_json(on_air))
    desk.upload(table((OFF_GALLE, 30, 5), (OFF_MATARA, 30, 0.1)))
    warning, _, clear, _ = desk.draft(kind=str(first.pk), clear="on").message.infos
    assert (values(warning, "EAS-ORG"), values(warning, "BLOCKCHANNEL")) == (["CIV"], ["NWEM"])
    assert values(clear, "BLOCKCHANNEL") == ["CMAS", "EAS", "NWEM"]


@pytest.mark.parametrize("profile", ["cap", "lk"])
def test_areas_that_are_told_the_same_are_spoken_of_together(world, desk, profile):
    hub.initialise(profile, actor="test")
    world.person(areas="TEST:GALLE", groups="responders")
    desk.upload(table((OFF_GALLE, 30, 4), (OFF_MATARA, 40, 5), (OFF_JAFFNA, 100, 0.5)))
    message = desk.release().message
    script = narration.script(Hub.get().profile, message, "en")
    assert "Galle; Matara." in script
    assert " Jaffna." in script
