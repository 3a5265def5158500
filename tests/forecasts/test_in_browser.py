from datetime import timedelta

import numpy as np
import shapely
from playwright.sync_api import expect

from tests.forecasts.desk import OFF_GALLE, OFF_MATARA, table
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tests.support.needs import shared
from tocsin.alerts.models import Alert
from tocsin.directory.area_import import import_areas
from tocsin.directory.models import Area, Hub

PATIENT = {"timeout": 30_000}


def import_sri_lanka():
    Area.objects.update(parent=None)
    Area.objects.all().delete()
    Hub.objects.update(languages=["si", "ta"])
    for level, file in enumerate(["provinces", "districts", "ds_divisions"], start=1):
        import_areas(
            shared(f"data/geo/lk_{file}.geojson").read_bytes(),
            scheme="PCODE",
            code=f"adm{level}_pcode",
            name=f"adm{level}_name",
            parent=f"adm{level - 1}_pcode" if level > 1 else None,
            names={"si": f"adm{level}_name1", "ta": f"adm{level}_name2"},
            actor="test",
        )


def wave_from_the_south_east():
    """1,990 points about 3 km off the coast, and 10 in the open sea."""
    provinces = shapely.from_wkb(list(Area.objects.filter(parent=None).values_list("outline", flat=True)))
    island = max(shapely.get_parts(shapely.union_all(provinces).buffer(0.03)), key=lambda part: part.area)
    around = shapely.line_interpolate_point(island.exterior, np.linspace(0, 1, 1990), normalized=True)
    positions = [(point.y, point.x) for point in around] + [(6 + n / 10, 82.4) for n in range(10)]
    away = [float(np.hypot(lat - 6.5, lon - 82)) for lat, lon in positions]
    return table(*((at, 30 + 50 * d, f"{9 * 0.47**d:.2f}") for at, d in zip(positions, away, strict=True)))


def upload(page, content):
    page.get_by_label("Hazard").select_option("tsunami")
    page.get_by_label("Forecast file").set_input_files(
        {"name": "run.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_role("button", name="Read the forecast").click()
    page.wait_for_selector("#forecast-map[data-drawn]")


def test_two_thousand_points_warn_sri_lankas_coastal_divisions(world, desk, visit):
    import_sri_lanka()
    homes = {
        name: Area.objects.get(name=name, children=None) for name in ("Pottuvil", "Negombo", "Nuwara Eliya")
    }
    people = {name: world.person(areas=area.codes.get().code) for name, area in homes.items()}
    page = visit(desk.author, "/console/forecast/")
    upload(page, wave_from_the_south_east())
    expect(page.locator("#placed")).to_have_text("1,990")
    expect(page.get_by_text("10 points are more than 20 km from every area")).to_be_visible()
    reached = page.locator("#areas tbody tr").count()
    assert 60 < reached < 90
    assert page.locator("#forecast-map .outlook").count() == reached
    assert page.locator("#forecast-map .stray").count() == 10
    photograph(page, "forecast-sri-lanka")

    page.get_by_label("Leave out Negombo").check()
    expect(page.locator("#warned")).to_have_text(str(reached - 1), **PATIENT)
    expect(page.locator("#forecast-map .unwarned")).to_have_count(1)
    page.get_by_role("button", name="Draft the alert").click()
    expect(page.get_by_text("1 person will be warned")).to_be_visible(**PATIENT)
    photograph(page, "forecast-review")

    alert = desk.approve(desk.submit(Alert.objects.get()))
    assert len(alert.message.infos) == 3 * (reached - 1)
    assert {name: len(p.texts) for name, p in people.items()} == {
        "Pottuvil": 1,
        "Negombo": 0,
        "Nuwara Eliya": 0,
    }


def test_the_table_and_the_map_follow_the_clock_and_the_choices(world, desk, visit):
    page = visit(desk.author, "/console/forecast/")
    assert accessibility_faults(page) == []
    photograph(page, "forecast-start")
    page.clock.install()
    upload(page, table((OFF_GALLE, 65, 2), (OFF_MATARA, 200, 0.5), ((3, 85), 9, 1), (OFF_GALLE, 9, "high")))
    galle = page.get_by_role("row", name="Galle")
    expect(galle).to_contain_text("Expected")

    world.clock.shift(timedelta(minutes=6))
    page.clock.fast_forward(10_000)
    expect(galle).to_contain_text("Immediate", **PATIENT)
    expect(page.locator("#forecast-map .severe.immediate")).to_have_count(1)

    page.get_by_label("Leave out Matara").check()
    page.get_by_label("Extreme from").fill("0.9")
    expect(page.get_by_role("alert").filter(has_text="Each graver severity")).to_be_visible(**PATIENT)
    page.get_by_label("Extreme from").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#forecast-map .extreme")).to_have_count(1, **PATIENT)
    expect(page.get_by_label("Leave out Matara")).to_be_checked()
    assert accessibility_faults(page) == []

    page.emulate_media(color_scheme="dark")
    photograph(page, "forecast-dark")
    page.set_viewport_size(PHONE)
    assert not overflows(page)
    assert accessibility_faults(page) == []
    photograph(page, "forecast-phone")

    page.get_by_label("Areas to warn").select_option("0")
    expect(page.locator("#forecast-map .outlook")).to_have_count(1, **PATIENT)
    page.get_by_label("Go on without the bad rows").check()
    page.get_by_role("button", name="Draft the alert").click()
    page.wait_for_url("**/alerts/*/")
    assert Alert.objects.get().message.infos[0].areas[0].description == "Southern Province"
