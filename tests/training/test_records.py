from datetime import UTC, date, datetime

import pytest

from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tests.training.pupil import practise
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.audit.models import Entry
from tocsin.directory.access import NotAllowed
from tocsin.training import certificates, rules
from tocsin.training.models import Signature

RULES = "/console/training/rules/"


def told(world, day, *users, hour=5):
    """What each is newly told on that day. 05:00 UTC is mid-morning at the hub."""
    before = [len(user.inbox.texts) for user in users]
    world.clock.move_to(datetime.fromisoformat(day).replace(hour=hour, tzinfo=UTC))
    world.do("training-reminders", "training-reminders")
    return [" ".join(user.inbox.texts[count:]) for user, count in zip(users, before, strict=True)]


def test_a_certificate_warns_60_30_and_7_days_ahead_and_when_it_lapses(world):
    mia, cora = world.user("mia", "monitor"), world.user("cora", "coordinator")
    world.clock.move_to(datetime(2040, 2, 29, 5, tzinfo=UTC))
    made = certificates.record(mia, kind="initial", passed_on=date(2040, 2, 29), by=cora)
    assert made.valid_until == date(2041, 2, 28)
    assert told(world, "2040-12-29", mia, cora) == ["", ""]
    assert told(world, "2040-12-30", mia, cora, hour=20) == ["", ""]
    for day, both in (("2040-12-31", False), ("2041-01-29", True), ("2041-02-21", True)):
        own, supervisor = told(world, day, mia, cora)
        assert own.count("ends on 28 Feb 2041") == 1
        assert ("Mia: certificate ends" in supervisor) is both
    assert told(world, "2041-02-28", mia, cora) == ["", ""]
    assert ["lapsed" in text for text in told(world, "2041-03-01", mia, cora)] == [True, True]
    assert told(world, "2041-03-02", mia, cora) == ["", ""]


def test_monthly_practice_is_asked_of_those_who_send_and_have_not_done_it(world):
    people = ann, _bob, _val, _cora = [
        world.user(name, role)
        for name, role in (("ann", "author"), ("bob", "approver"), ("val", "viewer"), ("cora", "coordinator"))
    ]
    assert told(world, "2040-03-25", *people) == [""] * 4  # Nobody owes the month they began in.
    assert told(world, "2040-04-19", *people) == [""] * 4
    practise(ann)
    assert ["April is due" in text for text in told(world, "2040-04-20", *people)] == [0, 1, 0, 0]
    *_others, supervisor = texts = told(world, "2040-05-01", *people)
    assert ["no practice in April" in text for text in texts] == [0, 1, 0, 1]
    assert ("Bob" in supervisor, "Ann" in supervisor) == (True, False)


def test_no_lapse_stops_a_real_warning(world):
    ann, root = world.user("ann", "author"), world.user("root", "administrator")
    told(world, "2040-01-10")
    certificates.record(ann, kind="initial", passed_on=date(2039, 2, 1), by=root)
    rules.publish("Be careful.", replacing=0, by=root)
    told(world, "2040-04-25")
    resident = world.person(**IN_GALLE)
    world.client.force_login(ann)
    dashboard = world.client.get("/console/").text
    assert all(words in dashboard for words in ("certificate lapsed", "practice is due", "Read and sign"))
    review.submit(drafts.create(ann, cap.read(warning("GALLE")).alert), ann, version=1, confirmed=True)
    world.work()
    assert len(resident.texts) == 1


def test_certificates_are_kept_by_a_supervisor_and_exported_as_text(world):
    world.agency("district", parent="met")
    ann, cora = world.user("ann", "author", name="=Ann()"), world.user("cora", "coordinator")
    below = world.user("low", "coordinator", agency="district")
    for user, by in ((cora, cora), (ann, below)):
        with pytest.raises(NotAllowed):
            certificates.record(user, kind="initial", passed_on=date(2020, 1, 1), by=by)
    world.client.force_login(cora)

    def enter(**fields):
        form = {f"certificate-{key}": value for key, value in ({"kind": "initial"} | fields).items()}
        return world.client.post(f"/console/training/staff/{ann.pk}/", form, follow=True).text

    assert "has not come yet" in enter(passed_on="9999-12-31")
    assert "in the 5 years" in enter(passed_on="2020-01-01", valid_until="2019-01-01")
    assert "Lapsed after 1 Jan 2021" in enter(passed_on="2020-01-01")
    exported = world.client.get("/console/training/staff/records.csv").getvalue().decode()
    assert '"ann","\'=Ann()","Met Office","2020-01-01","2021-01-01"' in exported
    struck = world.client.post(
        f"/console/training/certificates/{ann.certificates.get().pk}/strike/", follow=True
    )
    assert "Not certified" in struck.text
    world.client.force_login(below)
    assert world.client.get(f"/console/training/staff/{ann.pk}/").status_code == 404


def test_each_version_of_the_rules_is_signed_anew_and_never_unseen(world):
    ann, root = world.user("ann", "author"), world.user("root", "administrator")
    rules.publish("No <b>pranks</b>.", replacing=0, by=root)
    world.client.force_login(ann)

    def sign(version, name="ann"):
        return world.client.post(RULES, {"version": version, "name": name}, follow=True).text

    assert "No &lt;b&gt;pranks" in world.client.get(RULES).text
    assert "Type your name as the hub has it" in sign(1, "Someone")
    assert "You have signed" in sign(1)
    rules.publish("No pranks at all.", replacing=1, by=root)
    assert "The rules have changed" in sign(1)
    assert "Version 2 is not signed" in world.client.get("/console/training/").text
    assert "Signed by ann" in world.client.get(f"{RULES}1/").text
    assert list(Signature.objects.values_list("rules", flat=True)) == [1]
    assert Entry.objects.get(action="rules.signed").detail.startswith("Version 1, SHA-256 ")
    assert "Read and sign" in told(world, "2040-01-10", ann)[0]
    world.client.logout()
    world.client.force_login(root)
    stale = world.client.post(f"{RULES}edit/", {"replacing": 1, "text": "My own words."}).text
    assert ("newer version" in stale, "My own words." in stale, rules.in_force().version) == (True, True, 2)
