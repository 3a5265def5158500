import hashlib

import pytest

from tests.desk.clerk import Clerk
from tests.desk.watching import happened, on_shift, quake, subjects
from tocsin.alerts import follow_ups, review
from tocsin.alerts.models import Content
from tocsin.audit.models import Entry
from tocsin.channels.base import Refused
from tocsin.delivery import parts
from tocsin.desk import drafting, reports, rulings, timeline
from tocsin.desk.models import SignedReport
from tocsin.desk.sections import Section, when
from tocsin.directory.models import Area


@pytest.fixture
def warned(world):
    world.ann, world.cy = world.user("ann", "author"), world.user("cy", "coordinator")
    world.wardens = [
        world.person(category="warden", name=f"Warden {n}", areas=place)
        for n, place in enumerate(("GALLE", "GALLE", "MATARA"))
    ]

    async def refuse_the_last(message):
        if message.address == world.wardens[2].phone:
            raise Refused("No such number.")

    world.sms.before = refuse_the_last
    world.incident = quake()
    south = [Area.objects.get(name="Southern Province").pk]
    rulings.record(world.ann, world.incident, kind="issue", executive="Eve Perera", places=south)
    world.alert = drafting.draft(world.ann, world.incident, "tsunami.warning")
    review.submit(world.alert, world.ann, version=1, confirmed=True)
    world.work()
    return world


def test_the_report_is_filled_in_from_the_record_then_signed_and_frozen(warned):
    world, path = warned, f"{warned.incident.console_path}report/"
    eve = on_shift(world.user("eve", "approver"), "executive")
    assert "Sign the report" not in Clerk(world, world.ann, path).text
    clerk = Clerk(world, world.cy, path)
    world.advance(minutes=2)
    world.client.post(world.wardens[0].link)
    assert "changed while you were reading" in clerk.press("Sign the report", remarks="Matara was rung.")
    clerk.press("Sign the report")

    released, answered = when(world.alert.released_at), when(SignedReport.objects.get().signed_at)
    assert clerk.fact("Authorised user") == "Ann (Author, Met Office)"
    assert (clerk.fact("by the executive"), clerk.fact("Released")) == (f"Eve Perera, {released}", released)
    assert clerk.fact("Signed off") == f"Cy (Coordinator, Met Office), {answered}"
    assert clerk.fact("remarks") == "Matara was rung."
    assert [row[:4] for row in clerk.table("Activation 1: villages")] == [
        [
            "Warden 0",
            "Acknowledged",
            "Warden 0, sms: acknowledged",
            f"{answered}\nPersonal page\nWarden 0",
        ],
        ["Warden 1", "Silent", f"Warden 1, sms: sent\n{released}", ""],
        ["Warden 2", "Failed", f"Warden 2, sms: failed\n{released}\nNo such number.", ""],
    ]
    assert "1 of 3 acknowledged" in clerk.text
    assert clerk.page.find(".//pre").text.encode() == bytes(Content.objects.get().signed)
    digest = hashlib.sha256(SignedReport.objects.get().content.encode()).hexdigest()
    assert Entry.objects.get(action="incident.report_signed").detail == f"SHA-256 {digest}"
    assert (subjects(eve.inbox), reports.is_owed(world.incident)) == (["Activation report signed"], False)

    frozen, frozen_path = clerk.text, clerk.path
    world.advance(minutes=2)
    world.client.post(world.wardens[1].link)
    (cancel,) = follow_ups.begin(world.ann, [world.alert], follow_ups.Kind.CANCEL)
    review.submit(cancel, world.ann, version=1, confirmed=True)
    assert clerk.open(frozen_path) == frozen
    assert "To be signed" in clerk.open(world.incident.console_path)
    assert "2 of 3 acknowledged" in clerk.follow("The report as things stand")
    assert "Attachment 2" in clerk.press("Sign the report")
    assert "A later report" in clerk.open(frozen_path)

    world.agency("rivers", parent="met")
    world.client.force_login(world.user("rio", "coordinator", agency="rivers"))
    assert world.client.get(frozen_path).status_code == 404


def test_other_parts_add_rows_and_sections(warned, monkeypatch):
    given = {
        "ROWS": [lambda incident, alerts: [timeline.Row(alerts[0].expires_at, "Neighbour asked")]],
        "SECTIONS": [lambda incident, alerts: [Section(title=f"Calls for {alerts[0]}")]],
    }
    monkeypatch.setattr(parts, "listed", lambda module, name: given[name])
    warned.clock.shift(1)
    timeline.note(warned.alert, "Misunderstood", who="Warden 1", tone="bad")
    assert happened(warned.incident)[-2:] == ["Misunderstood", "Neighbour asked"]
    titles = [section.title for section in reports.as_things_stand(warned.incident).sections]
    assert f"Calls for {warned.alert}" in titles
