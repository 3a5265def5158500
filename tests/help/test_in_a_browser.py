import os
import re
from pathlib import Path

from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph


def printed(page, name):
    """The width and height of each sheet, in points."""
    pdf = page.pdf(prefer_css_page_size=True)
    if folder := os.environ.get("SCREENSHOTS"):
        Path(folder, f"{name}.pdf").write_bytes(pdf)
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)]", pdf)
    return [(round(float(width)), round(float(height))) for width, height in boxes]


def test_the_same_pages_print_as_a_handbook_and_as_one_sheet_to_a_slide(world, visit):
    page = visit(world.user("ann", "author"), "/console/help/", color_scheme="dark")
    photograph(page, "help")
    page.get_by_role("link", name="The whole handbook").click()
    page.wait_for_load_state()
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth)")
    assert accessibility_faults(page) == []
    page.set_viewport_size(PHONE)
    assert not overflows(page)
    page.set_viewport_size(DESKTOP)
    sheets = printed(page, "handbook")
    assert (set(sheets), len(sheets) > page.locator("article").count()) == ({(595, 842)}, True)

    page.get_by_role("link", name="Show as slides").click()
    page.wait_for_load_state()
    assert printed(page, "slides") == [(907, 510)] * page.locator(".cover, .opening, .topic").count()
