"""Real Chromium, on the console of the `world`. A page that errs or calls outside the hub fails its test."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.test import Client
from playwright.sync_api import sync_playwright

from tests.support import needs

AXE = Path(__file__).parents[1] / "node_modules/axe-core/axe.min.js"
DESKTOP, PHONE = {"width": 1366, "height": 860}, {"width": 390, "height": 800}
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_SETTLED = """() => !document.querySelector('[aria-busy=true]')
    && !document.getAnimations().some(one => one instanceof CSSTransition)"""


class Visitors:
    def __init__(self, chromium, url):
        self._chromium, self.url = chromium, url
        self.contexts, self.faults = [], []

    def __call__(self, user=None, path="/console/", **options):
        """A browser of its own, opened at the path and signed in as the user if one is given."""
        context = self._chromium.new_context(**{"base_url": self.url, "viewport": DESKTOP} | options)
        context.set_default_timeout(30_000)
        self.contexts.append(context)
        if user:
            client = Client()
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
            context.add_cookies(
                [{"name": c.key, "value": c.value, "url": self.url} for c in client.cookies.values()]
            )
        page = context.new_page()
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: "Content Security" in line.text and self.faults.append(line.text))
        page.on("request", self._check_destination)
        page.on("response", lambda reply: reply.status >= 500 and self.faults.append(f"500 from {reply.url}"))
        page.goto(path)
        return page

    def _check_destination(self, request):
        if not request.url.startswith((self.url, "data:")):
            self.faults.append(f"A request left the hub: {request.url}")


def launch(playwright, *flags, program="chromium-headless-shell"):
    """The shell takes far less processor time than the whole browser, but shows no notifications."""
    path = needs.program(program, package=program)
    return playwright.chromium.launch(executable_path=path, args=[*_QUIET, *flags])


@contextmanager
def running(*flags, **options):
    # Playwright leaves an event loop running in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
    with sync_playwright() as playwright:
        browser = launch(playwright, *flags, **options)
        yield browser
        browser.close()
    del os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"]


@pytest.fixture(scope="module")
def chromium():
    with running() as browser:
        yield browser


@pytest.fixture
def visit(chromium, live_server, world):
    visitors = Visitors(chromium, live_server.url)
    yield visitors
    for context in visitors.contexts:
        context.close()
    assert visitors.faults == []


def accessibility_faults(page):
    """What axe-core finds serious or critical on the page as it is now."""
    if not AXE.exists():
        needs.missing("axe-core is not installed: npm install --prefix tests")
    page.wait_for_function(_SETTLED)  # What is busy is faded.
    page.evaluate(AXE.read_text())
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return [
        f"{fault['id']}: {node['html'][:200]}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


def photograph(page, name):
    """Saves the page for a person to look at, when SCREENSHOTS names a folder."""
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def look(page, name):
    """Checks a page for accessibility and for a phone's width, and photographs it at both widths."""
    assert (name, accessibility_faults(page)) == (name, [])
    photograph(page, name)
    wide = page.viewport_size
    page.set_viewport_size(PHONE)
    assert not overflows(page), name
    photograph(page, f"{name}-phone")
    page.set_viewport_size(wide)
