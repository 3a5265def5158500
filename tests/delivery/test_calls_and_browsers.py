"""The media voice and push, from the directory to the inbox."""

from urllib.parse import urlsplit

import pytest

from tests.support.alerts import HEADLINE, alert, area, info, warning
from tests.support.world import IN_GALLE, URL
from tocsin.channels import inbox
from tocsin.delivery import trials
from tocsin.directory.models import Address, Channel, Recipient
from tocsin.errors import Problem


def subscribe(person):
    Address.objects.create(recipient=Recipient.objects.get(code=person.code), medium="push", value="browser")


def test_each_medium_has_its_own_template_and_no_link_in_its_words(world, tmp_path):
    for medium in ("voice", "push"):
        world.apply("channels", name=medium, kind="inbox", path=str(tmp_path / "inbox"), medium=medium)
    world.apply("templates", medium="voice", text="Listen. {{ headline }}.")
    subscribe(world.person(category="warden", voice="+94912234567", **IN_GALLE))
    world.issue(warning("GALLE"))
    arrived = {entry["medium"]: entry for entry in inbox.read(tmp_path / "inbox", 9)}
    assert arrived["voice"]["address"] == "+94912234567"
    assert arrived["voice"]["text"] == f"Extreme danger. Tsunami. Listen. {HEADLINE}."
    assert arrived["push"]["subject"] == f"Extreme danger. {HEADLINE}"
    assert URL not in arrived["push"]["text"]


@pytest.mark.parametrize(
    ("category", "status", "path"),
    [("public", "Actual", "/alerts/"), ("warden", "Actual", "/r/"), ("drilled", "Exercise", "/r/")],
)
def test_the_link_opens_the_whole_alert_for_this_reader(world, outlet, category, status, path):
    browsers = outlet("push", "push")
    world.apply("categories", code="drilled", exercises=True)
    subscribe(world.person(category=category, **IN_GALLE))
    world.issue(alert(info(area(codes=["GALLE"])), status=status))
    link = urlsplit(browsers.taken[0].link).path
    assert link.startswith(path)
    assert HEADLINE in world.client.get(link).text


def test_a_test_of_push_goes_to_a_recipients_browsers(world, outlet):
    browsers, person = outlet("push", "push"), world.person()
    with pytest.raises(Problem, match="has a browser"):
        trials.send(Channel.objects.get(name="push"), person.code, actor="test")
    subscribe(person)
    trials.send(Channel.objects.get(name="push"), person.code, actor="test")
    world.work()
    assert [message.address for message in browsers.taken] == ["browser"]
