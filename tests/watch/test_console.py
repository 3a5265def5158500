from tests.support.accounts import code_for
from tests.support.alerts import warning
from tests.support.browser import look
from tests.support.publisher import quake, quakes
from tocsin.alerts.models import Incident
from tocsin.watch import sources
from tocsin.watch.models import Item, Source


def test_an_administrator_adds_a_source_and_the_desk_works_from_it(watch, world, site, visit):
    site.pages["/feed"] = quakes(
        quake(), quake("b", 5.1, lon=60, place="<b>Carlsberg</b> Ridge"), quake("c", lat=99)
    )
    watch.add("cap", name="weather", url=f"{site.url}/gone")
    watch.poll()
    page = visit(world.user("admin", "administrator"), "/console/sources/")
    page.get_by_label("Kind").select_option("usgs")
    page.get_by_role("button", name="Add a source").click()
    page.get_by_label("Name", exact=True).fill("feed")
    page.get_by_label("Web address").fill(f"{site.url}/feed")
    page.get_by_label("And one of these rules").fill("min_magnitude = 6.5")
    page.get_by_label("Near this point").fill("Colombo")
    page.get_by_role("button", name="Save the source").click()
    assert "a latitude and a longitude" in page.inner_text("main")
    look(page, "source-form")
    page.get_by_label("Near this point").fill("")
    page.get_by_role("button", name="Save the source").click()
    before = sources.stored(watch.source)
    page.get_by_role("link", name="Edit").click()
    page.get_by_role("button", name="Save the source").click()
    assert (
        sources.stored(watch.source)
        == before
        == {"url": f"{site.url}/feed", "rules": [{"min_magnitude": 6.5}]}
    )

    page = visit(world.user("monitor", "monitor"), "/console/sources/")
    page.get_by_role("button", name="Poll now feed").click()
    assert "New or revised items: 3" in page.inner_text("main")
    look(page, "source")
    page.goto("/console/sources/")
    look(page, "sources")
    page.get_by_role("link", name="M 5.1 earthquake, <b>Carlsberg</b> Ridge").click()
    assert "Its magnitude is below 6.5." in page.inner_text("main")
    look(page, "source-item")
    page.get_by_role("button", name="Open an incident").click()
    assert "/console/incidents/" in page.url and len(watch.incidents) == 2


def test_relaying_needs_a_code_and_a_password_is_not_carried_to_another_server(watch, world, site):
    admin = world.user("admin", "administrator")
    world.client.force_login(admin)
    typed = {"name": "feed", "url": site.url, "relay_as": "met"}
    assert world.client.post("/console/sources/add/?kind=cap", typed).status_code == 200
    typed["code"] = code_for(world, admin)
    assert world.client.post("/console/sources/add/?kind=cap", typed).status_code == 302
    world.apply("sources", name="feed", kind="imap", host="127.0.0.1", username="hub", password="hush-hush")
    here = f"/console/sources/{watch.source.pk}/"
    assert "hush-hush" not in world.client.get(here).text + world.client.get(f"{here}edit/").text
    assert "not carried over" in world.client.post(f"{here}edit/", {"host": "localhost", "tls": "tls"}).text


def test_a_removed_source_takes_its_alarm_and_leaves_its_incidents(watch, world, site):
    watch.add("usgs")
    watch.poll(quakes(quake()))
    del site.pages["/feed"]
    for _ in range(3):
        watch.poll()
    world.client.force_login(world.user("admin", "administrator"))
    path = f"/console/sources/{watch.source.pk}/remove/"
    assert "Turn it off first" in world.client.post(path).text
    sources.turn(watch.source, on=False, actor="test")
    assert (world.client.get(path).status_code, len(watch.alarms)) == (200, 1)
    assert "feed is removed" in world.client.post(path, follow=True).text
    assert (Source.objects.count(), Item.objects.count(), watch.alarms) == (0, 0, [])
    assert world.client.get(Incident.objects.get().console_path).status_code == 200


def test_a_sensor_gets_its_token_and_its_items_stay_with_its_agency(watch, world):
    world.agency("rivers", parent="met")
    world.client.force_login(world.user("admin", "administrator"))
    here = world.client.post("/console/sources/add/?kind=sensor", {"name": "feed"}).url
    headers = {"Authorization": f"Bearer {world.client.post(f'{here}token/').context['secret']}"}
    assert (
        world.client.post("/api/v1/observations", warning("GALLE"), "text/xml", headers=headers).status_code
        == 201
    )
    item = f"/console/sources/items/{watch.source.items.get().pk}/"
    assert world.client.get(item).status_code == 200
    world.client.force_login(world.user("local", "monitor", agency="rivers"))
    replies = [world.client.get(here), world.client.get(item), world.client.post(f"{item}open/")]
    assert [reply.status_code for reply in replies] == [404] * 3
