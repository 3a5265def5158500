"""The officer's side: the board, the calls and the report."""

from playwright.sync_api import expect

from tests.support.alerts import alert, area, info, warning
from tests.support.browser import PHONE, look, photograph
from tests.villages.coast import villages_file
from tocsin.alerts.models import Incident
from tocsin.desk import reports, timeline
from tocsin.villages.models import Village


def test_from_the_villages_file_to_the_report(coast, world, visit):
    people = {name: coast.responder(name=f"Warden of {name}", areas="Galle") for name in "ABCDEF"}
    rows = [
        {
            "id": name,
            "name": f"Village {name}",
            "lat": 6.2 + n % 2 / 4,
            "lon": 80.1 + n / 7,
            "primary": person.code,
        }
        for n, (name, person) in enumerate(people.items())
    ]
    rows[2]["neighbours"] = "A"
    page = visit(world.user("admin", "administrator"), "/console/villages/upload/")
    page.get_by_label("CSV file").set_input_files(
        {"name": "v.csv", "mimeType": "text/csv", "buffer": villages_file(*rows)}
    )
    page.get_by_role("button", name="Import the file").click()
    page.get_by_role("link", name="Village B").click()
    page.get_by_label("Neighbours").fill("nowhere")
    page.get_by_role("button", name="Save the village").click()
    expect(page.get_by_text("There is no other village").first).to_be_visible()
    page.get_by_label("Neighbours").fill("A\nC")
    page.get_by_role("button", name="Save the village").click()
    page.get_by_role("link", name="Add a plan").click()
    page.get_by_label("Hazard").select_option("cyclone")
    page.get_by_label("Plan", exact=True).fill(
        "Ring the temple bell.\nShelter in the school hall, not on the hill."
    )
    page.get_by_role("button", name="Save the plan").click()
    look(page, "village")
    page.goto("/console/villages/")
    look(page, "villages")

    block = info(
        area(codes=["GALLE"]), event="Cyclone", headline="Cyclone lands tonight", instruction="Stay indoors."
    )
    taken = coast.issue(alert(block).replace(b"<info>", b"<incidents>storm</incidents><info>"))
    board = visit(world.user("mona", "monitor"), f"/console/alerts/{taken['id']}/")
    board.get_by_role("link", name="Map, list and calls").click()
    expect(board.locator(".map .pin.silent")).to_have_count(6)

    phone = visit(path=people["B"].link, viewport=PHONE, java_script_enabled=False)
    expect(phone.get_by_text("Shelter in the school hall")).to_be_visible()
    photograph(phone, "personal")
    phone.get_by_role("button", name="I have received").click()
    phone.get_by_label("Tsunami").check()
    phone.get_by_label("Extreme danger").check()
    phone.get_by_role("button", name="Send my answer").click()
    expect(phone.get_by_role("alert")).to_contain_text("does not match")
    look(visit(path=people["B"].link), "personal-wrong")
    coast.press(people["A"], hazard="cyclone", priority="Extreme", report="activated")
    coast.receipt(people["D"])
    for _ in range(2):
        coast.receipt(people["E"], delivered=False)
        coast.wait(0)
    coast.wait(10)
    look(visit(path=people["A"].link), "personal-errand")
    coast.text(people["A"], "5")
    for standing, count in {
        "acknowledged": 2,
        "delivered": 1,
        "silent": 1,
        "failed": 1,
        "misunderstood": 1,
    }.items():
        expect(board.locator(f".map .pin.{standing}")).to_have_count(count, timeout=30_000)
        expect(board.locator(f"#only-{standing} strong")).to_have_text(str(count), timeout=30_000)
    expect(board.locator("#calls")).to_contain_text(people["F"].phone)
    look(board, "board")

    board.get_by_role("link", name="Log a call Village B").click()
    look(board, "answer")
    board.get_by_label("Reached: they have").check()
    board.get_by_label("Note").fill("Turned them back from the hill.")
    board.get_by_role("button", name="Log the call").click()
    expect(board.locator("#calls li")).to_have_count(3)
    board.locator("#only-failed").click()
    expect(board.locator("#answers tbody th")).to_have_text(["Village E"])
    board.goto("/console/last-mile/")
    expect(board.get_by_text("3 villages are waiting for a call")).to_be_visible()

    Village.objects.filter(code="C").delete()
    incident = Incident.objects.get()
    [section] = [one for one in reports.as_things_stand(incident).sections if "villages" in one.title]
    said = {row[0]: " ".join(row) for row in section.rows}
    assert (dict(section.facts)["Acknowledged"], dict(section.facts)["Misunderstood at first"]) == ("3", "1")
    assert "Through a neighbour\nWarden of A (Village A)" in said["Village C"]
    assert ("WRONG: Tsunami, Extreme" in said["Village B"], "Turned them back" in said["Village B"]) == (
        True,
        True,
    )
    story = [row.what for row in timeline.of(incident, incident.agency)]
    assert {"Misunderstood", "Neighbour asked", "Called", "Plan activated"} <= set(story)


def test_only_the_alerts_own_desk_sees_numbers_and_logs_calls(coast, world):
    warden = coast.village("Urawatha")
    board = f"/console/alerts/{coast.issue(warning('GALLE'))['id']}/villages/"
    coast.press(warden, report="help")
    answer, client = f"{board}{coast.answer('Urawatha').pk}/", world.client
    world.agency("rivers", parent="met")
    client.force_login(world.user("other", "monitor", agency="rivers"))
    assert {client.get(path).status_code for path in (board, answer, f"{board}points.json")} == {404}
    client.force_login(world.user("viewer", "viewer"))
    assert [
        ("Urawatha" in text, warden.phone in text)
        for text in (client.get(board).text, client.get(answer).text)
    ] == [(True, False)] * 2

    client.force_login(world.user("mona", "monitor"))
    coast.wait(3 * 60)
    assert "required" in client.post(f"{answer}call/", {"whom": "The warden"}).text
    waiting = []
    for outcome in ("unanswered", "reached", "helped"):
        client.post(f"{answer}call/", {"whom": "The warden", "outcome": outcome})
        waiting.append("waiting for a call" in client.get("/console/last-mile/").text)
    assert waiting == [True, True, False]
