import re

from playwright.sync_api import expect

from tests.drills.ground import said, typed_time
from tests.drills.test_scheduling import PARTNER
from tests.support.alerts import warning
from tests.support.browser import PHONE, look, photograph
from tocsin.drills import reporting


def test_a_partner_reports_by_link_until_the_summary_is_signed(world, ground):
    world.apply("channels", **PARTNER)
    eve = world.user("eve", "approver")
    drill = ground.begin(kind="partner", partners="noc@example.org")
    ground.send(drill.alert)
    assert "not under way" not in said(ground.post(f"{drill.pk}/end/"))
    (mail,) = (message for message in world.email.taken if message.address == "noc@example.org")
    link, seen = re.search(r"/d/\w+", mail.text)[0], reporting.digest(drill)
    assert "Did the test reach your network?" in world.client.get(link).text
    assert world.client.get("/d/0123456789abcdef0123").status_code == 404
    assert "head-end report first" in said(
        ground.post(f"{drill.pk}/sign/", seen=seen, recommendations="None")
    )

    ground.post(f"{drill.pk}/head-end/", outcome="well")
    seen = reporting.digest(drill)
    refused = world.client.post(link, {"problems": "<b>Late</b>", "received_at": "noon"})
    assert refused.status_code == 422 and "&lt;b&gt;Late" in refused.text and "as 14:30" in refused.text
    world.client.post(link, {"outcome": "faulty", "problems": "<b>Late</b>"})
    stale = said(ground.post(f"{drill.pk}/sign/", seen=seen, recommendations="Ring the operator"))
    assert (
        "came in while you were reading" in stale and "<b>Late</b>" in stale and "Ring the operator" in stale
    )

    ground.post(f"{drill.pk}/sign/", seen=reporting.digest(drill), recommendations="Ring the operator")
    assert "Drill summary signed" in eve.inbox.texts[-1]
    assert world.client.post(link, {"outcome": "well"}).status_code == 409
    assert drill.reports.get(name="noc@example.org").outcome == "faulty"


def test_the_summary_falls_due_in_a_week(world, ground):
    eve = world.user("eve", "approver")
    ground.end(ground.begin(kind="internal"))

    def reminders(days):
        world.advance(days=days)
        world.do("drill-summaries", "drill-summaries")
        return [sum("Drill summary" in text for text in user.inbox.texts) for user in (ground.cora, eve)]

    assert (reminders(4), reminders(1)) == ([0, 0], [1, 0])
    assert "its summary is due on" in said(ground.get())
    assert reminders(2.1) == [2, 1] and "Summary overdue" in said(ground.get())


def test_a_drill_from_schedule_to_summary(world, ground, visit):
    tamil, _silent = ground.village("Unawatuna", person={"language": "ta"}), ground.village("Koggala")
    page = visit(ground.cora, "/console/drills/")
    page.get_by_role("link", name="Plan a drill").click()
    page.get_by_label("Name", exact=True).fill("Coast drill")
    real = {"name": "real.xml", "mimeType": "text/xml", "buffer": bytes(warning("GALLE"))}
    page.get_by_label("Or replay a real alert").set_input_files(real)
    page.get_by_label("Group", exact=True).select_option("Wardens")
    page.get_by_label("When").fill(typed_time(minutes=2))
    look(page, "drill-plan")
    page.get_by_role("button", name="Plan the drill").click()
    page.get_by_role("link", name="Coast drill").click()
    world.advance(minutes=2)
    world.do("drills")

    world.advance(minutes=9)
    desk = visit(ground.ann, re.search(r"/console/\S+", ground.ann.inbox.texts[-1])[0])
    photograph(desk, "drill-draft")
    desk.locator("form[action$='/submit/'] button").first.click()
    expect(desk.get_by_text("Released").first).to_be_visible()
    ground.wait(0)
    ground.wait(4.5)
    ground.press(tamil)
    page.reload()
    page.get_by_role("button", name="End and score it now").click()
    expect(page.get_by_role("row", name="Unawatuna")).to_have_text(re.compile(r"4 min 30 s.*0\.95.*Passed"))
    expect(page.get_by_role("row", name="Met Office")).to_have_text(re.compile(r"9 min 0 s.*0\.90.*Passed"))
    world.work()

    phone = visit(None, ground.report_link(tamil), viewport=PHONE)
    phone.get_by_label("ஆம், ஆனால் குறைகளுடன்").check()
    phone.get_by_label("எத்தனை மணிக்கு?").fill(typed_time()[-5:])
    phone.get_by_label("என்ன சிக்கல் ஏற்பட்டது?").fill("The battery was nearly flat.")
    phone.get_by_role("button").click()
    expect(phone.get_by_role("status")).to_contain_text("நன்றி")
    look(phone, "drill-reception")

    page.get_by_role("link", name="Write the head-end report").click()
    page.get_by_label("It worked", exact=True).check()
    page.get_by_role("button", name="Save the report").click()
    page.get_by_label("Recommendations").fill("Give Unawatuna a spare battery.")
    look(page, "drill-scored")
    page.get_by_role("button", name="Sign the summary").click()
    for words in ("Signed by Cora", "Reception reports: 1 / 2", "nearly flat", "No report from Koggala"):
        expect(page.get_by_role("main")).to_contain_text(words)
    for path in ("", "trends/?by=village"):
        page.goto(f"/console/drills/{path}")
        look(page, f"drills-{path[:6]}")
