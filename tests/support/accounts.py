"""Getting past the second factor, for tests that are about something else."""

from tests.support.world import PASSWORD
from tocsin.web.console.accounts import factors
from tocsin.web.models import Factors


def code_for(world, user):
    """A code that works once. It is a recovery code, so no message is sent and no clock need move."""
    Factors.objects.update_or_create(user=user, defaults={"stage": Factors.Stage.IN_USE})
    return factors.add_recovery_code(user)


def sign_in(page, world, user, password=PASSWORD):
    """Goes through both steps in the browser, from the sign-in page if it is already there."""
    code = code_for(world, user)
    if "/console/login/" not in page.url:
        page.goto("/console/login/")
    page.get_by_label("Username").fill(user.username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Security code").fill(code)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda url: "/console/login/" not in url)
