"""A hub that looks ready, and yet could not warn."""

from tocsin.directory.models import Channel
from tocsin.operations.doctor import set_up


def warnings():
    return " ".join(finding.message for finding in set_up.directory() if finding.level == "warning")


def test_an_approval_that_nobody_can_give_or_hears_of(world):
    world.person()
    world.user("ada", "author")
    assert warnings() == ""
    world.agency("met", release="approval")
    assert '"met" needs an approval that no user can give' in warnings()
    world.user("ben", "approver", phone="")
    assert '"met" has approvers with no phone or email' in warnings()
    world.user("cy", "approver")
    world.agency("district", parent="met", release="approval")
    assert warnings() == ""


def test_messages_that_would_reach_nobody(world, tmp_path):
    world.user("ada", "author")
    world.crowd(2)
    world.person(voice="+94112000001")
    assert warnings() == "No channel that is turned on carries voice. Addresses that need one: 1."
    Channel.objects.filter(name="sms").update(enabled=False)
    assert "carries sms. Addresses that need one: 3." in warnings()
    world.apply("channels", name="trial", kind="inbox", path=str(tmp_path / "phones"))
    assert '"trial" only writes to a file' in warnings() and "carries sms" not in warnings()


def test_a_channel_that_serves_a_code_which_no_place_has(world, tmp_path):
    world.person()
    world.client.force_login(world.user("ada", "administrator"))
    keys = {"name": "playout", "kind": "folder", "path": str(tmp_path)}
    world.apply("channels", **keys, areas="galle, MATARA JAFFNA")
    assert 'The channel "playout" serves area codes that no place has: MATARA JAFFNA.' in warnings()
    page = f"/console/channels/{Channel.objects.get(name='playout').pk}/"
    assert "carries no alert for them: MATARA JAFFNA." in world.client.get(page).text
    world.apply("channels", **keys, areas="galle, MATARA, JAFFNA")
    assert (warnings(), "No place has" in world.client.get(page).text) == ("", False)
