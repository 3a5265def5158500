"""Retakes the pictures in the console's help, by using a demo hub as its officers would."""

import io
import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import tocsin
from tests.support import composing
from tests.support.browser import Visitors, launch
from tests.support.command import COMMAND
from tocsin import boot

FOLDER = Path(tocsin.__file__).parent / "web/static/tocsin/help"
SIZE = 1200, 780
_WINDOW = {"width": 1440, "height": 936}  # Tall enough for the button that releases.
_QUALITY = 60
_PATIENCE_MS = 120_000
_LAST_LINE = "signs the activation report"


def main():
    with _demo() as url, sync_playwright() as playwright:
        visit = Visitors(launch(playwright), url)
        pictures = dict(_tour(visit))
    assert visit.faults == []
    for old in FOLDER.glob("*.webp"):
        old.unlink()
    for name, png in pictures.items():
        picture = Image.open(io.BytesIO(png)).resize(SIZE, Image.Resampling.LANCZOS)
        picture.save(file := FOLDER / f"{name}.webp", quality=_QUALITY, method=6)
        print(f"{file.name:<16}{file.stat().st_size // 1000:>4} KB")


@contextmanager
def _demo():
    """Its address, once its story is told. This process joins the hub, so as to sign in with no code."""
    with subprocess.Popen(
        [*COMMAND, "demo", "--port", "0"], stdout=subprocess.PIPE, encoding="utf-8"
    ) as demo:
        try:
            told = ""
            while _LAST_LINE not in told:
                told += (line := demo.stdout.readline())
                assert line and "The story stops" not in line, told
            os.environ["TOCSIN_HOME"] = re.search(r"TOCSIN_HOME=(.+)", told)[1]
            os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
            boot.forget_cluster()
            boot.open_hub()
            yield re.search(r"(http://\S+)/inbox", told)[1]
        finally:
            demo.terminate()


def _tour(visit):
    from tocsin.alerts.models import Alert
    from tocsin.directory.models import User

    author, approver, admin = (
        visit(User.objects.get(username=name), viewport=_WINDOW, color_scheme="light")
        for name in ("author", "approver", "admin")
    )
    for page in (author, approver, admin):
        page.set_default_timeout(_PATIENCE_MS)
    yield "dashboard", _picture(author)
    warning = Alert.objects.published().filter(answers__village__isnull=False).latest("released_at")
    yield "released", _picture(author, f"/console/alerts/{warning.pk}/")
    yield "villages", _picture(author, f"/console/alerts/{warning.pk}/villages/")
    yield "incident", _picture(author, warning.incidents.earliest("pk").console_path)
    yield "duty", _picture(author, "/console/duty/")

    _begin_alert(author)
    yield "editor", _picture(author)
    composing.go_to_review(author)
    _press(author, "Send for approval")
    yield "review", _picture(approver, author.url)

    author.goto("/console/training/")
    _press(author, "Begin practice")
    _begin_alert(author, "New practice alert")
    author.locator("#review").click()
    _press(author, "Ask for approval in PRACTICE")
    _press(author, "Practice approver")
    yield "practice", _picture(author)
    _press(author, "Release in PRACTICE, to nobody")
    _press(author, "Finish practice")

    admin.goto("/console/training/staff/")
    admin.get_by_role("link", name="Sample author").click()
    _press(admin, "Record the certificate")
    yield "staff", _picture(admin, "/console/training/staff/")
    yield "reports", _picture(admin, "/console/reports/")
    yield "users", _picture(admin, "/console/users/")


def _begin_alert(page, link="New alert"):
    page.get_by_role("link", name=link).first.click()
    _press(page, "Flood watch, Galle and Matara")
    composing.wait_for_editor(page)


def _press(page, button):
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_load_state()


def _picture(page, path=""):
    if path:
        assert page.goto(path).ok, path
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(1000)  # Maps glide into place.
    return page.screenshot()


if __name__ == "__main__":
    main()
