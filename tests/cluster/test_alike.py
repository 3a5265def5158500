"""Where PostgreSQL would differ from SQLite by itself. These run on both."""

from random import Random

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE
from tocsin.alerts.models import Alert
from tocsin.audit import log
from tocsin.directory.models import Address, Hub
from tocsin.tailoring import audience


def test_addresses_are_paged_in_byte_order_whatever_the_servers_locale(world, monkeypatch):
    monkeypatch.setattr(audience, "_FIRST_PAGES", [1])
    monkeypatch.setattr(audience, "_PAGE", 1)
    mailboxes = [f"{name}@example.org" for name in ("a_b", "a-b", "a.b", "ab", "a1", "a+b")]
    world.enrol({"id": n, "email": mailbox, **IN_GALLE} for n, mailbox in enumerate(mailboxes))
    assert list(Address.objects.order_by("value").values_list("value", flat=True)) == sorted(mailboxes)
    world.issue(warning("GALLE"))
    assert sorted(message.address for message in world.email.taken) == sorted(mailboxes)


def test_json_comes_back_as_it_went_in(world):
    given = {"zebra": 1.0, "a": ["\0", 1e300, 2**70], "middle": None}
    Hub.objects.update(speech=given)
    assert repr(Hub.objects.values_list("speech", flat=True).get()) == repr(given)


def test_a_null_character_breaks_no_search_and_no_chain(world):
    log.record("visitor", "tried", "a\0b", "c\0d")
    assert log.first_broken() is None
    assert not Alert.objects.filter(identifier="a\0b").exists()
    Hub.objects.update(name="a\0b")
    assert Hub.objects.get().name in ("a\0b", "a\N{REPLACEMENT CHARACTER}b")


def test_names_too_long_for_a_b_tree_stop_no_warning(world):
    resident, name = world.person(**IN_GALLE), Random(1).randbytes(6000).hex()
    xml = alert(info(area(codes=["GALLE"])), identifier=name, incidents=name)
    world.issue(xml)
    assert len(resident.texts) == 1
    assert Alert.objects.get(identifier=name).message.incidents == (name,)
