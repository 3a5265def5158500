"""A user's choice of notices holds for news, and for nothing that asks them to act."""

import pytest

from tests.desk.watching import on_shift, quake, subjects
from tests.manage.desk import Desk, faults, last_entry, url
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import alarms, drafts, review

NEXT_DOOR = "A neighbour has issued an alert"


def choose(user, phone, email="none"):
    assert Desk(user).submit(url("own_notices"), news_by_phone=phone, news_by_email=email).status_code == 302
    return user


def mailed(world):
    return [message.subject for message in world.email.taken]


@pytest.fixture
def neighbour(world):
    world.agency("galle", parent="met", areas=["GALLE"])
    world.agency("matara", parent="met", areas=["MATARA"])
    return world.user("mia", "monitor", agency="matara", email="mia@example.org")


def test_each_medium_gets_news_from_the_severity_chosen_for_it(world, neighbour):
    choose(neighbour, phone="Severe", email="Minor")
    assert last_entry()[1:] == ("user.changed", "user:mia", "news_by_phone = Severe")
    heard = []
    for severity in ("Minor", "Moderate", "Severe", "Extreme", "Unknown"):
        world.issue(warning("GALLE", severity=severity), "galle")
        heard.append(len(neighbour.inbox.texts))
    assert (heard, mailed(world)) == ([0, 0, 1, 2, 3], [NEXT_DOOR] * 5)


def test_whoever_heard_of_a_warning_hears_of_its_corrections_and_nobody_else(world, neighbour):
    choose(neighbour, phone="Extreme")
    world.issue(mild := warning("GALLE", severity="Minor"), "galle")
    world.issue(cancel(mild), "galle")
    assert neighbour.inbox.texts == []
    world.issue(grave := warning("GALLE", severity="Extreme"), "galle")
    world.issue(eased := update(grave, info(area(codes=["GALLE"]), severity="Minor")), "galle")
    world.issue(cancel(eased), "galle")
    assert (subjects(neighbour.inbox), mailed(world)) == ([NEXT_DOOR] * 3, [])


@pytest.mark.parametrize("shared_as", ["user", "officer"])
def test_one_user_cannot_silence_an_address_that_others_rely_on(world, neighbour, shared_as):
    choose(neighbour, phone="none")
    if shared_as == "user":
        world.user("max", "monitor", agency="matara", phone=neighbour.phone)
    else:
        world.agency("matara", parent="met", areas=["MATARA"], officers=[neighbour.phone])
    world.issue(warning("GALLE"), "galle")
    assert subjects(neighbour.inbox) == [NEXT_DOOR]


def test_with_all_news_declined_whatever_needs_the_user_still_comes_both_ways(world):
    world.agency("met", release="approval")
    world.person(**IN_GALLE)
    ann, bob = world.user("ann", "author"), world.user("bob", "approver")
    eve = choose(world.user("eve", "approver", "monitor", email="eve@example.org"), phone="none")
    on_shift(on_shift(eve), "executive")

    draft = drafts.create(ann, cap.read(warning("GALLE", severity="Minor")).alert)
    review.submit(draft, ann, version=1, confirmed=False)
    review.approve(draft, bob, version=1, confirmed=True)
    world.accept(alert(info(area("Nowhere"), severity="Minor")))
    quake()
    alarms.sound("disk", "The disk is full")
    world.work()
    asked = ["Alert waits for approval", "Alert HELD, nobody has been warned", "ALARM, The disk is full"]
    [page] = set(mailed(world)) - set(asked)
    assert "Sumatra" in next(text for text in eve.inbox.texts if text.startswith(page))
    assert sorted(subjects(eve.inbox)) == sorted(mailed(world)) == sorted([*asked, page])

    Desk(eve).post(url("send_code"), {"to": 0})
    world.work()
    assert "code" in eve.inbox.texts[-1]


def test_only_the_listed_choices_are_taken(world):
    desk = Desk(world.user("ann", "author"))
    assert "news_by_phone" in faults(desk.submit(url("own_notices"), news_by_phone="Unknown"))
