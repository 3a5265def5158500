"""Routing by prefix, and failover."""

import asyncio
import threading
from datetime import timedelta
from urllib.parse import urlsplit

import pytest

from tests.channels.sending import eventually
from tests.support.alerts import cancel, warning
from tests.support.sender import running_sender
from tests.support.world import IN_GALLE, counted
from tocsin.channels.base import TryAddressAgain, TryAgain
from tocsin.delivery import health, trials
from tocsin.delivery.models import Delivery
from tocsin.directory.models import Channel
from tocsin.errors import Problem

DOWN = TryAgain("It cannot be reached.")


def numbers(gateway):
    return sorted(message.address for message in gateway.taken)


def wait(world, seconds):
    """A lane that has gone idle does not see what another passes it, so the worker runs twice."""
    world.advance(seconds=seconds)
    world.work()


def test_the_longest_prefix_wins_and_a_gateway_with_none_takes_the_rest(world, outlet):
    national, dialog = (
        outlet("national", "sms", prefixes="+94"),
        outlet("one", "sms", prefixes="+9477, +9476"),
    )
    for number in ("+94771111111", "+94761111111", "+94711111111", "+12025550142"):
        world.person(sms=number, **IN_GALLE)
    world.issue(warning("GALLE"))
    assert numbers(dialog) == ["+94761111111", "+94771111111"]
    assert (numbers(national), numbers(world.sms)) == (["+94711111111"], ["+12025550142"])


def test_a_number_that_no_gateway_reaches_is_skipped_with_the_reason(world, outlet):
    Channel.objects.filter(name="sms").delete()
    outlet("abroad", "sms", prefixes="+1")
    world.person(**IN_GALLE)
    assert counted(world.issue(warning("GALLE"))) == {"skipped": 1}
    assert "prefixes" in Delivery.objects.get().detail
    with pytest.raises(Problem, match="international"):
        outlet("abroad", "sms", prefixes="077")


def test_a_text_fits_the_strictest_gateway_that_might_carry_it(world, outlet):
    outlet("spare", "sms", max_parts=1)
    resident = world.person(**IN_GALLE)
    world.issue(warning("GALLE", instruction="Go to high ground now. " * 12))
    assert len(resident.texts[0]) <= 160


def test_the_spare_takes_over_with_no_miss_and_hands_back_on_recovery(world, outlet):
    spare, foreign = outlet("spare", "sms"), outlet("foreign", "sms", prefixes="+1")
    crowd = sorted(person.phone for person in world.crowd(60, **IN_GALLE))
    world.sms.fail_with(DOWN)
    first = world.issue(xml := warning("GALLE"))
    wait(world, 1)
    assert (numbers(spare), counted(world.look(first)), foreign.offered) == (crowd, {"sent": 60}, [])
    assert {message.id for message in spare.taken} == {message.id for message in world.sms.offered}
    assert set(Delivery.objects.values_list("channel__name", flat=True)) == {"spare"}

    late_report = urlsplit(world.sms.offered[0].receipt_url).path
    world.client.get(late_report, {"status": 1})
    assert counted(world.look(first)) == {"sent": 59, "delivered": 1}

    world.sms.offered.clear()
    world.issue(warning("GALLE"))
    wait(world, 0)
    assert (len(spare.taken), world.sms.offered) == (120, [])

    world.sms.fail_with(None)
    wait(world, 31)
    world.issue(cancel(xml))
    assert (numbers(world.sms), len(spare.taken)) == (crowd, 120)


def test_with_both_down_messages_wait_for_whichever_returns(world, outlet):
    spare, resident = outlet("spare", "sms"), world.person(**IN_GALLE)
    world.sms.fail_with(DOWN)
    spare.fail_with(DOWN)
    world.issue(warning("GALLE"))
    for seconds in (1, 2, 4):
        wait(world, seconds)
    world.sms.fail_with(None)
    wait(world, 60)
    assert (len(resident.texts), spare.taken) == (1, [])


def test_a_number_to_which_a_working_gateway_has_no_route_is_tried_on_the_next(world, outlet):
    spare = outlet("spare", "sms")
    world.person(**IN_GALLE)
    world.sms.fail_with(TryAddressAgain("No route."))
    world.issue(warning("GALLE"))
    wait(world, 1)
    wait(world, 2)
    assert (len(world.sms.offered), len(spare.taken), health.down()) == (2, 1, set())


def test_neither_a_test_nor_an_agencys_alert_goes_to_a_gateway_that_is_not_its_own(world, outlet):
    spare, resident = outlet("spare", "sms"), world.person(**IN_GALLE)
    world.agency("village", channels=["sms"])
    world.sms.fail_with(DOWN)
    trials.send(Channel.objects.get(name="sms"), resident.phone, actor="test")
    world.issue(warning("GALLE"), "village")
    for seconds in (1, 2, 4):
        wait(world, seconds)
    assert (spare.offered, len(world.sms.offered)) == ([], 8)


def test_what_waits_behind_a_hung_gateway_is_passed_on_and_its_cancel_does_not_overtake_it(world, outlet):
    Channel.objects.filter(name="sms").delete()
    main, spare = outlet("main", "sms", concurrency=1), outlet("spare", "sms", concurrency=1)
    main_may_go, spare_may_go = threading.Event(), threading.Event()
    main.before = lambda message: asyncio.to_thread(main_may_go.wait, 30)
    spare.before = lambda message: asyncio.to_thread(spare_may_go.wait, 30)
    world.crowd(2, **IN_GALLE)
    world.accept(xml := warning("GALLE"))
    world.plan()
    with running_sender():
        assert eventually(lambda: main.offered)
        health.note_probe(Channel.objects.get(name="main").pk, "No answer.")
        assert eventually(lambda: spare.offered)
        main_may_go.set()
        assert eventually(lambda: not health.down())
        world.clock.shift(timedelta(seconds=1))
        world.accept(cancel(xml))
        world.plan()
        assert not eventually(lambda: len(main.offered) > 1, seconds=0.4)
        spare_may_go.set()
        assert eventually(lambda: len(main.taken) == 3)
