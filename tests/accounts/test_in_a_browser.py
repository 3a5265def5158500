from playwright.sync_api import expect

from tests.accounts.steps import ACCOUNT, NEW_PASSWORD, give_password, sent_code
from tests.support.accounts import code_for, sign_in
from tests.support.browser import look
from tests.support.world import PASSWORD
from tocsin.directory import grants


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).click()


def test_a_first_sign_in_from_the_doorstep_to_the_page_that_was_wanted(world, visit):
    ana = world.user("ana", "author", name="Ana Sample", must_change_password=True)
    page = visit(path=ACCOUNT)
    look(page, "accounts-login")
    page.get_by_label("Username").fill("ana")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Continue")
    page.get_by_role("button", name="Send me a code").click()
    expect(page.get_by_role("status")).to_contain_text("A code is on its way")
    look(page, "accounts-set-up")
    page.get_by_label("Security code").fill(sent_code(world, ana))
    press(page, "Set up and sign in")
    look(page, "accounts-recovery-codes")
    press(page, "I have kept them")
    look(page, "accounts-first-password")
    page.get_by_label("New password", exact=True).fill(NEW_PASSWORD)
    page.get_by_label("New password again").fill(NEW_PASSWORD)
    press(page, "Save the password")
    look(page, "accounts-account")

    press(page, "Change phone or email")
    page.get_by_label("Email").fill("ana@example.org")
    page.get_by_role("button", name="Send me a code").click()
    expect(page.get_by_role("status")).to_contain_text("A code is on its way")
    look(page, "accounts-contact")
    page.get_by_label("Security code").fill(sent_code(world, ana))
    press(page, "Save phone and email")
    press(page, "Sign out")

    page.get_by_label("Username").fill("ana")
    page.get_by_label("Password").fill(NEW_PASSWORD)
    press(page, "Continue")
    look(page, "accounts-code")


def test_the_pages_for_users_and_grants_are_accessible_and_fit_a_phone(world, visit):
    root = world.user("root", "administrator", "coordinator", name="Robin Example")
    ana = world.user("ana", "author", name="Ana Sample", email="ana@example.org")
    for reason in ("Both approvers are travelling", "Night cover during the cyclone"):
        grants.lend(ana, "approver", hours=12, reason=reason, by=root)
    for _ in range(5):
        give_password(world.client, "ana", "wrong")
    page = visit(path=f"/console/login/?next={ACCOUNT}", color_scheme="dark")
    sign_in(page, world, root)
    for name, path in {
        "app": "account/app/",
        "password": "account/password/",
        "grants": "grants/",
        "users": "users/",
        "user": f"users/{ana.pk}/",
        "add": "users/add/",
    }.items():
        page.goto(f"/console/{path}")
        look(page, f"accounts-{name}")
    page.goto(f"/console/users/{ana.pk}/reset-password/")
    press(page, "Reset the password")
    look(page, "accounts-reset")
    page.get_by_label("Security code").fill(code_for(world, root))
    press(page, "Reset the password")
    look(page, "accounts-password-made")
