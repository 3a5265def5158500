"""The whole round in real Chromium, by two people in two browsers."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.support import composing
from tests.support.accounts import code_for, sign_in
from tests.support.alerts import alert, area, info, warning
from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph
from tests.support.world import IN_GALLE, IN_MATARA
from tocsin import cap
from tocsin.alerts import drafts, presets, review
from tocsin.alerts.models import Alert, Incident
from tocsin.channels.base import Refused
from tocsin.directory.models import Area, Hub


@pytest.fixture
def office(world):
    Hub.objects.update(languages=["si", "ta"])
    world.agency("met", release="approval", phone_approval=True)
    return world.user("ann", "author"), world.user("bob", "approver")


def release(page, world, user, button):
    page.get_by_label("Security code").fill(code_for(world, user))
    page.get_by_role("button", name=button).dblclick()
    expect(page.get_by_role("heading", name="Deliveries")).to_be_visible()
    world.work()


def test_from_signing_in_through_approval_and_delivery_to_cancel(world, office, visit):
    ann, bob = office
    sinhala, tamil = (world.person(language=tag, **IN_GALLE) for tag in ("si", "ta"))
    outside = world.person(**IN_MATARA)
    writing, approving = visit(), visit()
    sign_in(writing, world, ann)
    writing.get_by_role("main").get_by_role("link", name="New alert").click()
    writing.locator('button[value="tsunami.warning"]').click()
    composing.draw_polygon(writing, [(6.2, 80.2), (6.8, 80.2), (6.8, 80.8), (6.2, 80.8)])
    composing.go_to_review(writing)
    expect(writing.locator("#consequence")).to_contain_text("This is REAL. 2 people will be warned.")
    writing.get_by_role("button", name="Send for approval").click()
    expect(writing.locator("#step")).to_contain_text("Waiting for Bob")
    world.work()
    assert (sinhala.texts, len(bob.inbox.texts)) == ([], 1)

    sign_in(approving, world, bob)
    approving.get_by_role("link", name="Review").click()
    release(approving, world, bob, "Warn 2 people")
    assert ("සුනාමි" in sinhala.texts[0], "சுனாமி" in tamil.texts[0], outside.texts) == (True, True, [])
    assert cap.read(world.webhook.taken[0].cap).alert.infos[0].areas[0].polygons

    # The author's page follows by itself.
    expect(writing.locator("#deliveries")).to_contain_text("Nothing left to send")
    writing.get_by_role("button", name="Cancel it").click()
    writing.get_by_role("button", name="Send for approval").click()
    expect(writing.locator("#step")).to_contain_text("Waiting for Bob")
    approving.goto("/console/")
    approving.get_by_role("link", name="Review").click()
    release(approving, world, bob, "Tell 2 people it is off")
    assert [text.split(":")[0] for text in (*sinhala.texts[1:], *tamil.texts[1:])] == ["අවලංගුයි", "ரத்து"]


def test_a_three_language_preset_reaches_review_in_at_most_eight_clicks_or_fields(world, office, visit):
    ann, _ = office
    world.person(**IN_GALLE)
    blocks = [info(language=tag, headline=f"In {tag}") for tag in ("en", "si", "ta")]
    presets.save(ann, "Tsunami", cap.read(alert(*blocks)).alert)
    page, steps = visit(ann), []
    page.context.expose_function("countStep", steps.append)
    page.context.add_init_script(
        """addEventListener("click", (event) => event.isTrusted && countStep("click"), true);
        addEventListener("input", ({isTrusted, target}) => {
            if (isTrusted && !target.counted) countStep("field"), target.counted = true;
        }, true);"""
    )
    page.reload()
    page.get_by_role("button", name="Tsunami").click()
    composing.pick_place(page, "Galle")
    composing.go_to_review(page)
    expect(page.locator("#consequence")).to_contain_text("1 person will be warned")
    assert [block.language for block in Alert.objects.get().message.infos] == ["en", "si", "ta"]
    assert 3 <= len(steps) <= 8


def test_every_alert_page_is_accessible_and_fits_a_phone(world, office, visit):
    ann, bob = office
    Area.objects.filter(name__in=["Galle", "Matara"]).update(population=900_000)
    world.agency("sensors", parent="met")
    crowd = world.crowd(40, **IN_GALLE) + world.crowd(25, language="ta", category="warden", **IN_MATARA)

    async def one_is_barred(message):
        if message.address == crowd[0].phone:
            raise Refused("The SMS gateway bars this number.")

    world.sms.before = one_is_barred
    both = [area(name, codes=[name]) for name in ("Galle", "Matara")]
    tsunami = alert(info(*both), info(*both, language="ta", headline="சுனாமி எச்சரிக்கை"))
    live = world.issue(tsunami.replace(b"<info>", b"<incidents>quake-7</incidents><info>", 1), "sensors")[
        "id"
    ]
    held = world.issue(alert(info(area("The low road"), headline="Road flooded")), "sensors")["id"]
    waiting = drafts.create(ann, cap.read(warning("MATARA", headline="Second wave expected")).alert)
    review.submit(waiting, ann, version=1, confirmed=False)
    drill = drafts.create(ann, replace(cap.read(warning("MATARA")).alert, status=cap.Status.EXERCISE))
    presets.save(ann, "Tsunami, south coast", waiting.message)
    pages = {
        ann: {
            "dashboard": "",
            "alerts": "alerts/",
            "held": "held/",
            "held-alert": f"alerts/{held}/",
            "incidents": "incidents/",
            "incident": f"incidents/{Incident.objects.get().pk}/",
            "following": f"alerts/{live}/",
            "failures": f"alerts/{live}/failures/",
            "exercise": f"alerts/{drill.pk}/",
            "waiting": f"alerts/{waiting.pk}/",
            "forbidden": "users/",
        },
        bob: {"review": f"alerts/{waiting.pk}/"},
    }
    for user, paths in pages.items():
        page = visit(user, "/console/held/")
        for name, path in paths.items():
            page.goto(f"/console/{path}")
            expect(page.locator(".map:not([data-drawn])")).to_have_count(0)
            for size, scheme in ((DESKTOP, "light"), (PHONE, "dark")):
                page.set_viewport_size(size)
                page.emulate_media(color_scheme=scheme)
                photograph(page, f"{name}-{size['width']}")
                assert (name, accessibility_faults(page), overflows(page)) == (name, [], False)
            page.set_viewport_size(DESKTOP)


def test_the_dashboard_says_when_the_hub_hangs_and_its_map_outlasts_an_error(world, office, visit):
    page = visit(office[0], "/console/held/")
    page.clock.install()
    page.add_init_script(  # No clock reaches the browser's own time-outs.
        """const { set } = Object.getOwnPropertyDescriptor(XMLHttpRequest.prototype, "timeout");
        const shorter = { set(ms) { set.call(this, ms / 100) } };
        Object.defineProperty(XMLHttpRequest.prototype, "timeout", shorter);"""
    )
    page.goto("/console/")
    expect(page.locator(".map[data-drawn]")).to_have_count(1)
    unanswered = []
    page.route("**/dashboard/*/", lambda route: unanswered.append(route))
    page.route("**/ground.json", lambda route: route.fulfill(status=429), times=1)
    with page.expect_response("**/ground.json"):
        page.clock.fast_forward(16_000)
    expect(page.locator("#connection-lost")).to_be_visible()
    world.agency("sensors", parent="met")
    world.issue(warning("GALLE"), "sensors")
    page.clock.fast_forward(16_000)
    expect(page.locator(".map .ground")).to_have_count(1)
    for route in unanswered:
        route.abort()
