"""Ordinary slips and bad timing, none of which may lose a warning or send a wrong one."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from tests.support.alerts import alert, area, cancel, info, update, warning
from tocsin import cap
from tocsin.alerts import drafts, follow_ups, presets, review
from tocsin.alerts.models import Alert, Preset
from tocsin.directory.access import NotAllowed
from tocsin.errors import Problem

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])


def begin(office, original, kind):
    office.world.clock.shift(5)
    return follow_ups.begin(office.author, [original], follow_ups.Kind(kind))[0]


def submit(office, draft):
    review.submit(draft, office.author, version=draft.version, confirmed=True)
    return draft


@pytest.mark.parametrize("discarded", [False, True])
def test_a_pasted_copy_does_not_swallow_the_issuer_s_own_post_or_its_cancel(office, discarded):
    original = warning("GALLE")
    for xml in (original, cancel(original)):
        copy = drafts.relay(office.author, xml).alert
        if discarded:
            review.discard(copy, office.author, version=1, reason="They will post it")
        assert office.world.issue(xml)["state"] == "released"
        assert Alert.objects.get(pk=copy.pk).state == "rejected"
    assert [text[:9] for text in office.resident.texts] == ["Tsunami w", "CANCELLED"]


def test_a_discarded_copy_can_be_pasted_again(office):
    xml = warning("GALLE")
    review.discard(drafts.relay(office.author, xml).alert, office.author, version=1, reason="Slip")
    assert [drafts.relay(office.author, xml).is_new for _ in range(2)] == [True, False]


@pytest.mark.parametrize("kind", ["all_clear", "false_alarm"])
def test_closing_one_district_cannot_end_the_warning_in_another(office, kind):
    closing = begin(office, office.approve(office.submitted(alert(info(GALLE, MATARA)))), kind)
    [block] = closing.message.infos
    drafts.save(
        closing,
        office.author,
        replace(closing.message, infos=(replace(block, areas=block.areas[:1]),)),
        version=1,
    )
    with pytest.raises(Problem, match="only part of the ground"):
        submit(office, closing)


def test_cancelling_one_update_leaves_the_one_beside_it(office):
    office.rules(release="direct")
    office.world.issue(original := alert(info(GALLE, MATARA)), "district")
    galle, matara = (
        office.world.issue(update(original, info(where)), "district") for where in (GALLE, MATARA)
    )
    submit(office, begin(office, Alert.objects.get(pk=galle["id"]), "cancel"))
    assert [office.world.look(each)["state"] for each in (galle, matara)] == ["cancelled", "released"]


def test_a_waiting_update_cannot_bring_back_a_false_alarm_unnoticed(office):
    first = office.approve(office.submitted())
    waiting = submit(office, begin(office, first, "update"))
    office.approve(submit(office, begin(office, first, "false_alarm")))
    with pytest.raises(Problem, match="draft"):
        office.approve(waiting)
    assert "a draft again" in office.author.inbox.texts[-1]


def test_a_cancel_and_its_approvers_agree_on_what_it_ends(office):
    office.rules(approvals=[{"agency": "met", "min_severity": "Extreme"}, {}])
    chief = office.world.user("cat", "approver")
    first = office.approve(office.submitted(severity="Moderate"))
    calling_off = begin(office, first, "cancel")
    graver = update(alert(identifier=first.identifier), info(GALLE))
    office.approve(office.approve(office.submitted(graver), chief))
    submit(office, calling_off)
    with pytest.raises(NotAllowed):
        office.approve(calling_off)


def test_an_approval_is_for_the_release_time_that_was_shown(office):
    waiting = office.submitted(not_before=datetime.now(UTC) + timedelta(hours=1))
    review.withdraw(waiting, office.author, version=1)
    assert waiting.not_before is None
    submit(office, waiting)
    with pytest.raises(review.Stale):
        review.approve(waiting, office.approver, version=1, confirmed=True)


def test_a_slip_in_a_held_alert_s_end_does_not_close_it_and_its_cause_stays(office):
    office.world.issue(alert(info(area("The low road"))), "district")
    held = Alert.objects.get()
    with pytest.raises(Problem, match="has passed"):
        drafts.save(
            held, office.author, cap.read(warning("GALLE", expires=timedelta(hours=-10))).alert, version=1
        )
    office.reword(held, office.author, "Road flooded")
    assert "area-unresolved" in [finding["code"] for finding in held.findings]


def test_a_named_approver_who_cannot_see_the_alert_is_not_waited_for(office):
    office.world.agency("elsewhere")
    stranger = office.world.user("zed", "approver", agency="elsewhere")
    office.rules(approvals=[{"approvers": ["zed"]}])
    office.submitted()
    assert (stranger.inbox.texts, "Nobody is able" in office.author.inbox.texts[0]) == ([], True)


def test_practice_does_not_slip_into_the_real_thing(office):
    drill = office.approve(office.submitted(alert(info(GALLE), status="Exercise")))
    for message in (cap.read(warning("GALLE")).alert, drill.message):
        presets.save(office.author, "Tsunami", message)
    assert sorted(map(str, Preset.objects.all())) == ["EXERCISE: Tsunami", "Tsunami"]
    later = begin(office, drill, "update")
    with pytest.raises(Problem, match="as real as"):
        drafts.save(later, office.author, replace(later.message, status=cap.Status.ACTUAL), version=1)
