import json

from tests.partners.conftest import service  # noqa: F401
from tests.partners.test_in_a_browser import PUSH_SERVICE
from tests.public.test_in_a_browser import NARROWEST, inspect
from tests.signup.steps import code_in, inbox, text_back
from tests.support.alerts import warning
from tests.support.push import Browser


def test_from_signing_up_to_stop(world, service, visit):  # noqa: F811
    page = visit(path="/check?area=Galle", viewport=NARROWEST, permissions=["notifications"])
    page.get_by_role("main").get_by_role("link", name="Get warnings").click()
    assert page.get_by_label("Galle").is_checked()
    page.get_by_label("Mobile number").fill("077 123")
    page.keyboard.press("Enter")
    page.get_by_role("alert").wait_for()
    inspect(page, "signup-wrong")
    page.get_by_label("Mobile number").fill("077 123 4567")
    page.get_by_role("button", name="Send me a code").click()
    page.get_by_role("heading", name="Enter your code").wait_for()
    assert page.get_by_text("+94771234567").is_visible()
    inspect(page, "signup-code")
    page.get_by_label("Code").fill(code_in(inbox(world)[0]))
    page.get_by_role("button", name="Confirm").click()
    page.get_by_text("Warnings are sent to +94771234567").wait_for()
    inspect(page, "signup-own")

    world.issue(warning("GALLE", headline="Flood"))
    assert sum(text.startswith("Flood") for text in inbox(world)) == 1
    text_back(world, "STOP")
    world.issue(warning("GALLE", headline="Flood"))
    assert "no more warnings" in inbox(world)[-1]
    assert sum(text.startswith("Flood") for text in inbox(world)) == 1
    page.reload()
    page.get_by_text("are stopped").wait_for()
    page.get_by_role("link", name="Erase my data").click()
    page.get_by_role("button", name="Erase my data").click()
    page.get_by_text("Your data is erased").wait_for()

    browser = Browser(service)
    page.add_init_script(PUSH_SERVICE % json.dumps(browser.subscription))
    page.goto("/signup")
    page.get_by_label("Everywhere").check()
    page.get_by_label("Notifications on this device").check()
    page.get_by_role("button", name="Send me a code").click()
    page.get_by_role("heading", name="Enter your code").wait_for()
    world.work()
    page.get_by_label("Code").fill(code_in(browser.warnings()[0]["body"]))
    page.get_by_role("button", name="Confirm").click()
    page.get_by_text("Warnings are sent to this device").wait_for()
