import asyncio
from datetime import UTC, datetime, timedelta

import pytest
from asgiref.sync import sync_to_async
from django.db import connection

from tests.support.alerts import INSTRUCTION, alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, codes, counted
from tocsin.channels.base import TryAgain
from tocsin.delivery import batches
from tocsin.directory.models import Channel, Recipient

GALLE, JAFFNA = area("Galle", codes=["GALLE"]), area("Jaffna", codes=["JAFFNA"])


def test_a_bare_cancel_reaches_who_was_warned_in_their_language_and_nobody_else(world):
    resident = world.person(language="si", **IN_GALLE)
    original = alert(info(GALLE), info(GALLE, language="si", headline="සුනාමි අනතුරු ඇඟවීම"))
    first = world.issue(original)
    newcomer = world.person(**IN_GALLE)
    world.issue(cancel(original, note="False alarm"))
    assert resident.texts[1] == "අවලංගුයි: සුනාමි අනතුරු ඇඟවීම. False alarm."
    assert (newcomer.texts, world.look(first)["state"], len(world.webhook.taken)) == ([], "cancelled", 2)


def test_a_cancel_that_copies_the_warning_does_not_repeat_its_instruction(world):
    resident, elsewhere = world.person(**IN_GALLE), world.person(**IN_JAFFNA)
    world.apply("templates", event="Tsunami", text="Run!")
    original = alert(info(GALLE))
    world.issue(original)
    world.issue(cancel(original, info(GALLE, JAFFNA, expires=timedelta(minutes=-1))))
    assert resident.texts == ["Run!", "CANCELLED: Tsunami warning. Galle."]
    assert elsewhere.texts == []


def test_cancelling_stops_a_waiting_retry_and_tells_nobody_who_never_heard(world):
    resident = world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("Refused the connection."))
    original = warning("GALLE")
    first = world.issue(original)
    world.sms.fail_with(None)
    world.issue(cancel(original))
    world.advance(minutes=10)
    assert resident.texts == []
    assert counted(world.look(first)) == {"sent": 1, "skipped": 1}


def test_whoever_may_have_had_the_warning_gets_the_cancel(world):
    resident = world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("Timed out.", maybe_sent=True))
    original = warning("GALLE")
    world.issue(original)
    world.sms.fail_with(None)
    world.issue(cancel(original))
    assert resident.texts == ["CANCELLED: Tsunami warning."]


def test_a_cancel_waits_for_what_another_worker_has_in_hand_and_then_follows_it(world):
    resident = world.person(**IN_GALLE)
    original = warning("GALLE")
    world.accept(original)
    world.plan()
    batches.claim(Channel.objects.get(name="sms").pk, "stuck")
    world.issue(cancel(original))
    assert resident.texts == []
    world.advance(seconds=11)
    assert resident.texts == ["CANCELLED: Tsunami warning."]


def test_a_cancel_in_mid_send_reaches_exactly_those_who_were_sent_the_warning(world):
    crowd = world.crowd(1500, **IN_GALLE)
    original = warning("GALLE")

    def post_the_cancel():
        world.accept(cancel(original))
        connection.close()

    async def slowly(message):
        if len(world.sms.offered) == 100:
            posted.append(asyncio.ensure_future(sync_to_async(post_the_cancel)()))
        if posted:
            await posted[0]
            await asyncio.sleep(0.2)

    world.sms.before, posted = slowly, []
    first = world.issue(original)
    world.sms.before = None
    world.work()
    heard = [[text.split()[0] for text in person.texts] for person in crowd]
    assert set(map(tuple, heard)) == {("Tsunami", "CANCELLED:"), ()}
    assert world.look(first)["deliveries"]["skipped"] == heard.count([])


def test_an_update_reaches_the_new_area_and_the_old_whatever_the_filters(world):
    world.apply("categories", code="picky", min_severity="Extreme")
    old, new = world.person(category="picky", **IN_GALLE), world.person(**IN_JAFFNA)
    unbothered = world.person(category="picky", **IN_JAFFNA)
    original = alert(info(GALLE))
    first = world.issue(original)
    world.issue(update(original, info(JAFFNA, severity="Minor", headline="Small waves")))
    assert old.texts[1].startswith(f"UPDATE: Small waves. {INSTRUCTION} Jaffna.")
    assert new.texts[0].startswith("Small waves.")
    assert (unbothered.texts, world.look(first)["state"]) == ([], "superseded")


def test_a_follower_gets_the_block_for_their_own_area_though_it_is_the_milder(world):
    world.apply("categories", code="picky", min_severity="Extreme")
    resident = world.person(category="picky", **IN_GALLE)
    original = alert(info(GALLE))
    world.issue(original)
    world.issue(update(original, info(JAFFNA), info(GALLE, severity="Minor", headline="Danger has passed")))
    assert resident.texts[1].startswith("UPDATE: Danger has passed.")


def test_an_update_with_no_area_or_info_still_reaches_them(world):
    resident = world.person(**IN_GALLE)
    original = warning("GALLE")
    world.issue(original)
    Recipient.objects.all().delete()
    assert world.issue(update(original, note="Waves are later than forecast"))["state"] == "released"
    assert resident.texts[1] == "UPDATE: Tsunami warning. Waves are later than forecast."


def test_an_update_that_changes_nothing_for_someone_leaves_them_be_until_one_does(world):
    settled, new = world.person(**IN_GALLE), world.person(**IN_JAFFNA)
    original = alert(info(GALLE))
    wider = update(original, info(GALLE, JAFFNA))
    world.issue(original)
    assert counted(world.issue(wider)) == {"sent": 2, "skipped": 1}
    assert (len(settled.texts), len(new.texts)) == (1, 1)
    world.issue(cancel(wider))
    assert (len(settled.texts), len(new.texts)) == (2, 2)


@pytest.mark.parametrize(
    "change", [{"severity": "Severe"}, {"expires": timedelta(hours=9)}, {"description": "3 m"}]
)
def test_any_change_of_substance_is_sent(world, change):
    resident = world.person(**IN_GALLE)
    original = alert(info(GALLE))
    world.issue(original)
    world.issue(update(original, info(GALLE, **change)))
    assert len(resident.texts) == 2


def test_an_unchanged_update_still_goes_to_whom_the_warning_never_reached(world):
    resident = world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("Timed out.", maybe_sent=True))
    original = alert(info(GALLE))
    world.issue(original)
    world.sms.fail_with(None)
    world.issue(update(original, info(GALLE)))
    assert len(resident.texts) == 1


def test_a_cancel_that_arrives_first_keeps_the_late_alert_from_going_out(world):
    resident = world.person(**IN_GALLE)
    late = warning("GALLE")
    assert "reference-unknown" in codes(world.issue(cancel(late)))
    assert (world.issue(late)["state"], resident.texts) == ("cancelled", [])


def test_an_update_to_an_unknown_alert_is_new_and_the_late_alert_stays_in(world):
    resident = world.person(**IN_GALLE)
    late = warning("GALLE", headline="Old news")
    world.issue(update(late, info(GALLE, headline="Latest")))
    assert world.issue(late)["state"] == "superseded"
    assert [text.split(".")[0] for text in resident.texts] == ["Latest"]


def test_a_cancel_that_overtook_an_update_still_reaches_who_had_the_first_warning(world):
    resident = world.person(**IN_GALLE)
    original = warning("GALLE")
    late = update(original, info(GALLE, headline="Bigger"))
    first = world.issue(original)
    world.issue(cancel(late))
    world.issue(late)
    assert resident.texts[1:] == ["CANCELLED: Tsunami warning."]
    assert world.look(first)["state"] == "superseded"


def test_a_cancel_that_names_nothing_is_held(world):
    assert world.issue(alert(info(GALLE), msgType="Cancel"))["state"] == "held"


def test_a_slip_in_the_reference_s_time_does_not_defeat_a_cancel(world):
    first = world.issue(alert(info(GALLE), identifier="A1"))
    world.issue(cancel(alert(identifier="A1", sent=datetime.now(UTC) - timedelta(hours=1))))
    assert world.look(first)["state"] == "cancelled"


def test_only_the_issuer_or_an_agency_above_it_may_correct(world):
    world.agency("galle", parent="met")
    world.agency("jaffna", parent="met")
    original, national = warning("GALLE"), warning("GALLE")
    world.issue(cancel(original), "jaffna")
    first = world.issue(original, "galle")
    world.issue(national)
    assert first["state"] == "released"
    assert world.post(cancel(original), "jaffna").status_code == 403
    assert world.post(cancel(national), "galle").status_code == 403
    world.issue(cancel(original), "met")
    assert world.look(first)["state"] == "cancelled"
