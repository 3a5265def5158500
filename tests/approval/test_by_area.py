"""A national forecaster's alert waits for the authority on whose ground it falls."""

from dataclasses import replace

import pytest

from tests.desk.clerk import Clerk
from tests.support.alerts import cancel, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import authority, drafts, review
from tocsin.alerts.models import Alert
from tocsin.directory import agencies
from tocsin.directory.access import NotAllowed
from tocsin.errors import Problem

LEVEL = {"agency": "met", "by_area": ["GOV-*"]}


@pytest.fixture
def approvers(world):
    world.agency("gov-south", parent="met", areas=["SOUTH"])
    world.agency("gov-galle", parent="gov-south", areas=["GALLE"])
    world.agency("gov-matara", parent="gov-south", areas=["MATARA"])
    world.agency("harbour", parent="gov-galle", areas=["GALLE"])
    world.agency("rivers", parent="met", release="approval", approvals=[LEVEL])
    codes = ("met", "gov-south", "gov-galle", "gov-matara", "harbour")
    return {code: world.user(code, "approver", agency=code) for code in codes}


def posted(world, xml):
    return Alert.objects.get(pk=world.issue(xml, "rivers")["id"])


def approve(world, alert, user):
    review.approve(alert, user, version=alert.version, confirmed=True)
    world.work()


def test_the_lowest_listed_authority_with_all_the_ground_is_asked(world, approvers):
    for xml, asked in (
        (warning("GALLE"), "gov-galle"),
        (warning(circle="6.5,81.5 10"), "gov-matara"),
        (warning("GALLE", "MATARA"), "gov-south"),
        (warning("GALLE", "JAFFNA"), "met"),
    ):
        alert = posted(world, xml)
        told = [code for code, user in approvers.items() if str(alert.pk) in "".join(user.inbox.texts)]
        assert told == [asked]


def test_the_district_sees_and_releases_its_own_and_no_other(world, approvers):
    resident, galle, matara = world.person(**IN_GALLE), approvers["gov-galle"], approvers["gov-matara"]
    alert = posted(world, warning("GALLE"))
    assert not authority.may_see(matara.agency, alert)
    with pytest.raises(NotAllowed):
        approve(world, alert, matara)
    assert "Warn 1 person" in Clerk(world, galle, f"/console/alerts/{alert.pk}/").text
    approve(world, alert, galle)
    assert len(resident.texts) == 1


def test_a_correction_goes_to_whoever_answers_for_all_that_it_ends(world, approvers):
    wide, narrow = warning("SOUTH"), warning("MATARA")
    for xml in (wide, narrow):
        approve(world, posted(world, xml), approvers["met"])
    world.clock.shift(5)
    shrunk = warning("GALLE").replace(b"<info>", f"<references>{wide.reference}</references><info>".encode())
    shrunk = shrunk.replace(b">Alert<", b">Update<")
    assert posted(world, shrunk).local_authority.code == "gov-south"
    assert posted(world, cancel(narrow)).local_authority.code == "gov-matara"


def test_a_district_cannot_widen_an_alert_beyond_its_own_ground(world, approvers):
    alert, galle = posted(world, warning("GALLE")), approvers["gov-galle"]
    review.withdraw(alert, galle, version=alert.version)
    wider = replace(alert.message, infos=cap.read(warning("SOUTH")).alert.infos)
    drafts.save(alert, galle, wider, version=alert.version)
    with pytest.raises(Problem, match="beyond the areas of Gov-Galle"):
        review.submit(alert, galle, version=alert.version, confirmed=True)
    assert (alert.state, alert.local_authority) == ("draft", galle.agency)


def test_the_console_keeps_the_level_and_a_faulty_one_is_refused(world, approvers):
    rivers = agencies.find("rivers")
    clerk = Clerk(world, world.user("admin", "administrator"), f"/console/agencies/{rivers.pk}/")
    clerk.press("Save the agency", name="Rivers Board")
    rivers.refresh_from_db()
    assert (rivers.name, rivers.approvals) == ("Rivers Board", [LEVEL])
    for levels, cause in (([{"by_area": ["GOV-*"]}], "needs an agency"), ([LEVEL, LEVEL], "Only one level")):
        with pytest.raises(Problem, match=cause):
            world.agency("rivers", approvals=levels)
