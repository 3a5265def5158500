import pytest
from shapely import box

from tests.compose.editing import Editor
from tests.forecasts.desk import OFF_GALLE, OFF_JAFFNA, OFF_MATARA, after, table
from tests.support.world import IN_GALLE, IN_JAFFNA, IN_MATARA
from tocsin import cap, profiles
from tocsin.alerts.models import Alert, Content
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import Area, AreaName, Hub


def area_id(name):
    return Area.objects.get(name=name).pk


def said(alert):
    return {
        i.areas[0].description: (i.event, dict(i.parameters).get("waveHeight")) for i in alert.message.infos
    }


def test_one_approval_gives_each_resident_their_own_height_and_time(world, desk):
    world.apply("templates", medium="sms", text="{{ area }}: {{ parameters.waveHeight }} m at {{ onset }}")
    galle, matara, jaffna = (world.person(**home) for home in (IN_GALLE, IN_MATARA, IN_JAFFNA))
    desk.upload(table((OFF_GALLE, 40, 3.5), (OFF_MATARA, 130, 0.6), (OFF_JAFFNA, 200, 0.1)))
    alert = desk.submit(desk.draft())
    world.work()
    assert galle.texts == []
    desk.approve(alert)
    for person, start, minutes in ((galle, "Galle: 3.5 m", 40), (matara, "Matara: 0.6 m", 130)):
        (text,) = person.texts
        assert text.startswith(start)
        assert f"{after(minutes):%-I:%M}" in text or f"{after(minutes):%H:%M}" in text
    assert jaffna.texts == []
    assert Alert.objects.count() == 1


def test_each_area_has_a_sound_block_in_each_language(desk):
    Hub.objects.update(languages=["ta", "de"])  # No German wording is shipped.
    AreaName.objects.create(area_id=area_id("Galle"), language="ta", name="காலி", folded="காலி")
    desk.upload(table((OFF_MATARA, 600, 0.6), (OFF_GALLE, 40, 3.5)))
    message = desk.draft().message
    assert [(i.language, i.areas[0].description, i.severity, i.urgency) for i in message.infos] == [
        ("en", "Galle", "Extreme", "Immediate"),
        ("ta", "காலி", "Extreme", "Immediate"),
        ("en", "Matara", "Moderate", "Future"),
        ("ta", "Matara", "Moderate", "Future"),
    ]
    matara = message.infos[2]
    assert (matara.event, matara.onset, matara.expires) == ("Tsunami Advisory", after(600), after(960))
    assert matara.areas[0].geocodes == (("TEST", "MATARA"),)
    assert [f for f in cap.check(message) if f.level is not cap.Level.ADVICE] == []


def test_the_officers_thresholds_decide_and_areas_can_be_left_out(desk):
    desk.upload(table((OFF_GALLE, 100, 0.8), (OFF_MATARA, 100, 2)))
    (info,) = desk.draft(Severe=0.8, Immediate=100, out=area_id("Matara")).message.infos
    assert (info.areas[0].description, info.event, info.urgency) == ("Galle", "Tsunami Warning", "Immediate")


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"Severe": 5}, "Each graver severity"),
        ({"Immediate": 500}, "fewer minutes"),
        ({"km": "nan"}, "Enter a number"),
        ({"Moderate": 2.5, "Severe": 2.7}, "No area is to be warned"),
    ],
)
def test_choices_that_make_no_sense_draft_nothing(desk, choices, cause):
    desk.upload(table((OFF_GALLE, 100, 2)))
    assert cause in desk.refusal(**choices)
    assert not Alert.objects.exists()


def test_urgency_is_that_of_the_release_by_the_officers_thresholds(world, desk):
    world.apply("categories", code="urgent", min_urgency="Immediate")
    resident = world.person(category="urgent", **IN_GALLE)
    desk.upload(table((OFF_GALLE, 100, 2), (OFF_MATARA, 130, 2)))
    alert = desk.submit(desk.draft(Immediate=90))
    assert [info.urgency for info in alert.message.infos] == ["Expected", "Expected"]
    world.advance(minutes=10)
    desk.approve(alert)
    signed = cap.read(bytes(Content.objects.get(alert=alert).signed)).alert
    assert [info.urgency for info in signed.infos] == ["Immediate", "Expected"]
    assert len(resident.texts) == 1


def test_the_editor_keeps_each_areas_own_values(world, desk):
    Hub.objects.update(languages=["ta"])
    desk.upload(table((OFF_GALLE, 40, 3.5), (OFF_MATARA, 41, 3.6)))
    alert = desk.draft()
    drafted, saved = alert.message, Editor(world.client, alert.pk).save()
    assert [(i.areas, i.onset, set(i.parameters)) for i in saved.infos] == [
        (i.areas, i.onset, set(i.parameters)) for i in drafted.infos
    ]


def test_an_update_that_raises_only_the_height_is_told(world, desk):
    world.apply("templates", medium="sms", text="{{ parameters.waveHeight }} m")
    resident = world.person(**IN_GALLE)
    desk.upload(table((OFF_GALLE, 40, 3.5)))
    first = desk.release()
    desk.upload(table((OFF_GALLE, 40, 9)))
    desk.release(kind=first.pk)
    assert "9 m" in resident.texts[-1]


def test_it_serves_a_cyclone_too(world, desk):
    resident = world.person(**IN_MATARA)
    desk.upload(table((OFF_MATARA, 12 * 60, 70), heading="wind"), "cyclone", unit="kn")
    (info,) = desk.release().message.infos
    assert (info.event, info.severity, info.urgency) == ("Cyclone Warning", "Extreme", "Expected")
    assert dict(info.parameters)["windSpeed"] == "129.64"
    assert info.headline in resident.texts[0]


def test_bad_rows_are_passed_over_only_on_the_officers_word(desk):
    desk.upload(table((OFF_GALLE, 30, 2), (OFF_MATARA, 30, "high")))
    assert "Row 3: " in desk.refusal()
    assert set(said(desk.draft(skip_faults="on"))) == {"Galle"}


def test_an_area_with_only_a_time_is_warned_at_the_severity_that_the_officer_gives(desk):
    desk.upload(table((OFF_GALLE, 30, ""), (OFF_MATARA, None, 2)))
    assert "1 area has only a time" in desk.client.get(desk.url).text
    assert desk.levels()["Matara"] == (2, "Severe", "Unknown")
    assert said(desk.draft(unmeasured="Moderate"))["Galle"] == ("Tsunami Advisory", None)


def test_a_forecast_whose_times_have_all_passed_says_so(desk):
    desk.upload(table((OFF_GALLE, -30, 2)))
    assert "Every time in this forecast has passed" in desk.client.get(desk.url).text
    assert desk.levels()["Galle"] == (2, "Severe", "Immediate")


def test_a_bulletin_that_is_a_test_can_become_only_an_exercise(world, desk):
    resident, warden = world.person(**IN_GALLE), world.person(category="warden", **IN_GALLE)
    desk.upload(
        b"""<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>1</identifier><sender>c</sender>
        <sent>2030-01-31T18:30:00+05:30</sent><status>Test</status><msgType>Alert</msgType>
        <scope>Public</scope><info><category>Geo</category><event>Tsunami</event><urgency>Future</urgency>
        <severity>Severe</severity><certainty>Likely</certainty><parameter>
        <valueName>predictedWaveHeight</valueName><value>"Galle; Fort";"2.000m 6.562ft";6.5;80;Z</value>
        </parameter></info></alert>"""
    )
    desk.refusal()
    assert desk.release(kind="exercise").status == "Exercise"
    assert (len(resident.texts), len(warden.texts)) == (0, 1)


def test_a_newer_forecast_updates_its_areas_and_leaves_the_others_warned(world, desk):
    galle, matara = world.person(**IN_GALLE), world.person(**IN_MATARA)
    desk.upload(table((OFF_GALLE, 40, 0.5), (OFF_MATARA, 50, 2)))
    first = desk.release()
    world.advance(minutes=5)
    desk.upload(table((OFF_GALLE, 35, 4), (OFF_MATARA, 45, 0.1)))
    second = desk.release(kind=first.pk)
    first.refresh_from_db()
    assert (first.state, second.msg_type) == ("superseded", "Update")
    assert said(second) == {"Galle": ("Tsunami Warning", "4"), "Matara": ("Tsunami Warning", "2")}
    assert (len(galle.texts), len(matara.texts), len(second.message.infos)) == (2, 1, 2)


def test_an_update_clears_only_warned_areas_that_it_shows_to_be_below_the_thresholds(world, desk):
    world.place("MANNAR", "Mannar", box(80, 8, 81, 8.5))
    galle, matara, jaffna = (world.person(**home) for home in (IN_GALLE, IN_MATARA, IN_JAFFNA))
    desk.upload(table((OFF_GALLE, 40, 2), (OFF_MATARA, 50, 2), (OFF_JAFFNA, 50, 2)))
    first = desk.release()
    desk.upload(table((OFF_GALLE, 40, 0.1), (OFF_MATARA, 50, ""), ((8.2, 80.5), 50, 0.1)))
    assert said(desk.release(kind=first.pk, clear="on")) == {
        "Galle": ("Tsunami All Clear", None),
        "Matara": ("Tsunami Warning", "2"),
        "Jaffna": ("Tsunami Warning", "2"),
    }
    assert [len(person.texts) for person in (galle, matara, jaffna)] == [2, 1, 1]


def test_only_the_agencys_own_forecasts_and_events_are_open_to_it(world, desk):
    desk.upload(table((OFF_GALLE, 40, 2)))
    world.agency("rivers", events=["Flood"])
    world.client.force_login(world.user("eve", "author", agency="rivers"))
    assert desk.send(table((OFF_GALLE, 40, 2))).status_code == 422
    world.client.force_login(world.user("max", "author"))
    assert [world.client.get(desk.url + part).status_code for part in ("", "ground/")] == [404, 404]
    world.client.force_login(desk.approver)
    assert world.client.get(desk.url).status_code == 403


def test_the_sample_reaches_every_town_of_the_demo(world, desk):
    Area.objects.update(parent=None)
    Area.objects.all().delete()
    places = profiles.load().file("demo/places.geojson").read_bytes()
    import_areas(places, scheme="DEMO", code="code", name="en", parent="parent", actor="test")
    desk.upload(world.client.get("/console/forecast/sample/").content)
    assessment = desk.assess()
    assert {o.name for o in assessment.outlooks} == {town.name for town in Area.objects.filter(children=None)}
    assert {o.severity for o in assessment.outlooks} == {"Extreme", "Severe", "Moderate", None}
    assert (assessment.upload.faults, assessment.upload.remarks) == ([], [])
