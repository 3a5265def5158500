import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone
from PIL import Image

from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tests.training.pupil import SPACE, Pupil, everything_but_training
from tocsin.alerts import notices
from tocsin.alerts.models import Alert, Notice
from tocsin.directory import hub
from tocsin.directory.models import Recipient
from tocsin.training import practising, sandbox
from tocsin.training.models import Practice, Scratch


def picture():
    file = io.BytesIO()
    Image.new("RGB", (40, 40)).save(file, "PNG")
    file.seek(0)
    return file


def test_a_viewer_writes_approves_and_corrects_and_no_table_of_the_hub_changes(world, office):
    office.rules(approvals=[{"approvers": ["bob"]}, {"agency": "met"}])
    pupil = Pupil(world.user("val", "viewer", agency="district"))
    world.work()
    before = everything_but_training()

    page = pupil.write()
    assert pupil.client.post(f"{page}edit/attach/", {"file": picture()}).status_code == 200
    pupil.client.post(f"{SPACE}compose/incident/", {"title": "Practice incident"})
    assert "Outside practice it would reach 1 person" in pupil.read(page)
    assert "Waiting for Practice approver 1" in pupil.step(page, "submit")
    assert pupil.client.post(f"{page}approve/", {"version": 2}).status_code == 403
    pupil.sit(1)
    assert "Waiting for Practice approver 2" in pupil.step(page, "approve")
    pupil.sit(2)
    assert "Released in practice. Nothing was sent." in pupil.step(page, "approve")
    pupil.sit(0)
    correction = pupil.client.post(f"{page}correct/", {"kind": "false_alarm"}).url
    pupil.step(correction, "submit")
    pupil.sit(1)
    pupil.step(correction, "approve")
    assert "Cancelled" in pupil.read(page)

    assert everything_but_training() == before
    world.work()
    assert (world.sms.offered, world.email.offered, world.webhook.offered) == ([], [], [])
    assert "Nothing was sent." in pupil.finish()
    done = Practice.objects.get()
    assert (done.approved, done.corrected, bool(done.released_at), Scratch.objects.count()) == (1, 1, 1, 0)


def test_a_write_that_nobody_foresaw_is_refused_by_the_database(world):
    world.person(**IN_GALLE)
    practice, ran = practising.begin(world.user("val", "viewer")), []
    with practising.inside(practice, keeping=True):
        notices.send(["+94700000001"], "Practice", "Practice")
        transaction.on_commit(lambda: ran.append("after the commit"))
    with pytest.raises(sandbox.NotInPractice), practising.inside(practice, keeping=True):
        Recipient.objects.update(name="Changed")
    lasting = "main" if connection.vendor == "sqlite" else "public"
    with pytest.raises(sandbox.NotInPractice), practising.inside(practice, keeping=True):
        connection.cursor().execute(f"DELETE FROM {lasting}.alerts_alert")
    assert (Notice.objects.count(), Recipient.objects.filter(name="Changed").count(), ran) == (0, 0, [])
    assert not sandbox.is_open()


def test_a_real_warning_is_released_while_a_practice_step_is_under_way(world):
    resident, practice = world.person(**IN_GALLE), practising.begin(world.user("val", "viewer"))

    def warn():
        try:
            world.accept(warning("GALLE"))
        finally:
            connection.close()

    with practising.inside(practice, keeping=True), ThreadPoolExecutor(1) as elsewhere:
        notices.send(["+94700000001"], "Practice", "Practice")
        elsewhere.submit(warn).result()
        assert not Alert.objects.exists()
    world.work()
    assert (len(resident.texts), len(world.sms.offered)) == (1, 1)


def test_practice_and_real_alerts_cannot_see_each_other(world):
    world.person(**IN_GALLE)
    real = world.issue(warning("GALLE", headline="The real one"))
    pupil = Pupil(world.user("ann", "author"))
    page = pupil.write()
    outside = page.replace("/practice", "")
    for action in ("submit", "copy", "preset", "edit/save"):
        assert pupil.client.post(f"{outside}{action}/", {"version": 2}).status_code == 404
    assert pupil.client.post(f"{SPACE}alerts/{real['id']}/correct/", {"kind": "cancel"}).status_code == 404
    assert "The real one" not in pupil.read(SPACE) + pupil.read(page)
    assert "Practice flood" not in pupil.read("/console/") + pupil.read("/console/alerts/")
    assert Pupil(world.user("other", "author")).client.get(page).status_code == 404
    assert list(Alert.objects.values_list("state", flat=True)) == ["released"]


def test_no_signed_cap_comes_out_of_practice_even_when_the_clock_releases_it(world):
    pupil = Pupil(world.user("val", "viewer"))
    now, later = pupil.write(), pupil.write()
    pupil.step(now, "submit")
    pupil.step(later, "submit", not_before=(timezone.now() + timedelta(minutes=5)).isoformat())
    world.advance(minutes=6)
    assert "Nothing was sent" in pupil.read(later)
    assert [pupil.client.get(f"{page}cap.xml").status_code for page in (now, later)] == [404, 404]
    assert re.findall(r'"signed": "(.*?)"', Scratch.objects.get().rows) == ["", ""]


def test_every_page_is_named_as_practice_and_its_forms_stay_there(world):
    pupil = Pupil(world.user("val", "viewer"), adds_approval="on")
    page = pupil.write()
    pages = [pupil.read(path) for path in (SPACE, f"{SPACE}new/", f"{page}edit/", page)]
    pages.append(pupil.step(page, "submit"))
    pupil.sit(1)
    pages += [pupil.read(page), pupil.step(page, "approve")]
    for shown in pages:
        assert "<title>PRACTICE: " in shown
        assert "PRACTICE SPACE. Nothing here is real" in shown
        assert "REAL" not in shown
        targets = re.findall(r'(?:action|hx-post|data-save)="(/[^"]*)"', shown)
        assert {"/practice/" in target for target in targets} == {True}


def test_saving_for_others_is_refused_and_so_is_too_much(world, monkeypatch):
    pupil = Pupil(world.user("ann", "author"))
    page = pupil.write()
    reply = pupil.client.post(f"{page}preset/", {"name": "Mine"}, follow=True)
    assert "cannot be done in practice" in reply.text
    assert "PRACTICE SPACE" in reply.text
    monkeypatch.setattr(practising, "MOST_MEGABYTES", 0)
    reply = pupil.client.post(f"{page}edit/attach/", {"file": picture()}, headers={"Sec-Fetch-Dest": "empty"})
    assert (reply.status_code, "Finish it" in reply.json()["problem"]) == (422, True)
    assert "Practice flood" in pupil.read(page)


def test_a_forgotten_practice_is_ended_and_one_without_a_release_does_not_count(world):
    user = world.user("val", "viewer")
    pupil = Pupil(user)
    page = pupil.write()
    world.advance(hours=25)
    world.do("abandoned-practices")
    pupil.client.logout()
    pupil.client.force_login(user)
    assert "No practice is open" in pupil.client.get(page, follow=True).text
    assert "does not count" in pupil.finish()
    assert not Scratch.objects.exists()


@pytest.mark.parametrize("profile", ["lk", "in", "us"])
def test_the_editor_and_review_open_under_every_profile(world, profile):
    hub.initialise(profile, actor="test")
    pupil = Pupil(world.user("val", "viewer"))
    before = everything_but_training()
    page = pupil.write()
    assert "Who would get it" in pupil.client.get(f"{page}edit/preview/").json()["html"]
    assert "What will happen" in pupil.read(page)
    assert everything_but_training() == before
