from playwright.sync_api import expect

from tests.support import composing
from tests.support.browser import look, photograph


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_trainee_practises_from_a_blank_alert_to_its_retraction(world, office, visit):
    page = visit(world.user("val", "viewer", agency="district"), "/console/training/")
    press(page, "Begin practice")
    photograph(page, "practice-space")
    page.get_by_role("main").get_by_role("link", name="New practice alert").click()
    page.locator(".hazards button").first.click()
    composing.pick_place(page, "Galle")
    composing.wait_until_saved(page)
    expect(page.locator("#people")).to_have_text("1")
    expect(page.locator("#practice-space")).to_be_visible()
    photograph(page, "practice-editor")
    page.locator("#review").click()
    press(page, "Ask for approval in PRACTICE")
    press(page, "Practice approver")
    expect(page.locator("#consequence")).to_contain_text("Nobody will be sent anything")
    look(page, "practice-review")
    press(page, "Release in PRACTICE, to nobody")
    press(page, "Author")
    expect(page.get_by_role("button", name="False alarm")).to_be_visible()
    photograph(page, "practice-released")
    press(page, "False alarm")
    press(page, "Ask for approval in PRACTICE")
    photograph(page, "practice-correction")
    press(page, "Practice approver")
    press(page, "Release in PRACTICE, to nobody")
    press(page, "Finish practice")
    expect(page.get_by_role("main")).to_contain_text("Nothing was sent.")
    expect(page.get_by_text("✓ Done")).to_have_count(4)
    photograph(page, "practice-ended")
    page.get_by_role("link", name="My training").click()
    look(page, "training")
    world.work()
    assert world.sms.offered == []


def test_a_supervisor_publishes_rules_certifies_and_suspends(world, office, visit):
    page = visit(world.user("root", "administrator"), "/console/training/rules/")
    page.get_by_role("link", name="Write the rules").click()
    press(page, "Publish version 1")
    page.get_by_label("Type your name").fill("Root")
    photograph(page, "rules")
    press(page, "I have read these rules and will keep them")
    page.get_by_role("link", name="Report misuse").click()
    page.get_by_label("Whose account").select_option(str(office.author.pk))
    page.get_by_label("An alert sent by accident").check()
    page.get_by_label("What you know").fill("A draft was released before the area was checked.")
    press(page, "Report it")
    page.get_by_role("link", name="Misuse log").click()
    page.get_by_role("link", name="Ann: An alert").click()
    page.get_by_label("Suspension:").check()
    page.get_by_label("For how many days").fill("7")
    page.get_by_label("Reason").fill("Until retrained.")
    press(page, "Apply the decision")
    page.get_by_role("link", name="Ann", exact=True).click()
    press(page, "Record the certificate")
    expect(page.get_by_role("main")).to_contain_text("Refresher due by")
    look(page, "trainee")
    page.get_by_role("link", name="Staff").click()
    expect(page.get_by_role("row", name="Ann")).to_contain_text("Suspended")
    look(page, "trainees")
