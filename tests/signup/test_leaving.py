import email
from datetime import date, timedelta
from urllib.parse import urlsplit

import pytest
from django.db import connection

from tests.drills.ground import Ground
from tests.public.reading import words
from tests.signup.steps import PHONE, ask, inbox, join, text_back
from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import counted
from tocsin import cap
from tocsin.channels.base import TryAgain
from tocsin.channels.smtp import mail
from tocsin.channels.smtp.settings import SmtpSettings
from tocsin.delivery.preview import Preview
from tocsin.directory.models import Recipient
from tocsin.field import asking, check_ins
from tocsin.signup.models import Subscriber
from tocsin.training import responders


def tables_holding(text):
    def rows(table):
        return str(connection.cursor().execute(f"SELECT * FROM {table}").fetchall())

    return [table for table in connection.introspection.table_names() if text in rows(table)]


def test_stop_silences_an_imported_number_through_a_new_import_until_start(world):
    row = {"id": "w1", "sms": PHONE, "email": "w1@example.org", "areas": "GALLE"}
    world.enrol([row])
    text_back(world, " stop. ", "0771234567")
    text_back(world, "STOP")
    Recipient.objects.all().delete()
    world.enrol([row])
    xml = warning("GALLE")
    assert counted(world.issue(xml)) == {"sent": 2, "skipped": 1}
    assert inbox(world) == ["Test Centre: You will get no more warnings. Reply START to get them again."]
    previewed = Preview.as_when_sent(cap.read(xml).alert, None).messages()
    assert [message.address for message in previewed] == ["w1@example.org"]

    world.client.force_login(world.user("ann", "administrator"))
    assert (
        f"{PHONE} gets no warnings"
        in world.client.get(f"/console/recipients/{Recipient.objects.get().pk}/").text
    )

    text_back(world, "Start")
    world.issue(warning("GALLE", headline="Flood"))
    assert any(text.startswith("Flood") for text in inbox(world))


@pytest.mark.parametrize(
    ("reply", "stops"), [("நிறுத்து!", True), ("The water will not stop", False), ("", False)]
)
def test_only_a_whole_word_stops_and_in_any_language(world, reply, stops):
    world.person(sms=PHONE, areas="GALLE")
    text_back(world, reply)
    assert ("skipped" in counted(world.issue(warning("GALLE")))) is stops


def test_stop_holds_for_a_message_that_waits_to_be_tried_again_and_for_corrections(world):
    leaver, other = world.crowd(2, areas="GALLE")
    world.sms.fail_with(TryAgain("Down.", maybe_sent=True))
    world.issue(xml := warning("GALLE"))
    text_back(world, "STOP", leaver.phone)
    world.sms.fail_with(None)
    world.advance(seconds=5)
    world.issue(cancel(xml))
    assert (["no more" in text for text in leaver.texts], len(other.texts)) == ([True], 2)


def test_stop_and_start_by_turns_are_obeyed_but_soon_go_unanswered(world):
    person = world.person(sms=PHONE, areas="GALLE")
    for word in ["STOP", "START"] * 5 + ["STOP"]:
        text_back(world, word)
    world.issue(warning("GALLE"))
    assert len(person.texts) == 4


def test_a_mail_s_list_unsubscribe_stops_it_by_post_alone_and_can_be_undone(world):
    world.person(sms="", email="nila@example.org", areas="GALLE")
    world.issue(warning("GALLE"))
    settings = SmtpSettings(host="127.0.0.1", sender="warnings@example.org")
    headers = email.message_from_bytes(mail.write(world.email.taken[0], "nila@example.org", settings))
    path = urlsplit(headers["List-Unsubscribe"].strip("<>")).path
    assert "are sent to n…@example.org" in words(world, path)
    world.client.post(path, dict([headers["List-Unsubscribe-Post"].split("=")]))
    world.issue(warning("GALLE"))
    assert len(world.email.taken) == 1
    world.client.post(path, {"start": ""})
    world.issue(warning("GALLE"))
    assert (len(world.email.taken), world.client.post(path[:-1]).status_code) == (2, 404)


def test_an_export_has_choices_messages_and_replies_but_no_restricted_text(world):
    world.person(sms=PHONE, email="other@example.org", name="Warden", areas="GALLE", groups="Police")
    own = join(world, warn_in="si")
    world.issue(warning("GALLE", headline="Flood"))
    world.issue(
        alert(info(area(codes=["GALLE"]), headline="Secret"), scope="Restricted", restriction="Police")
    )
    text_back(world, "Thanks")
    reply = world.client.get(f"{own}/data.json")
    data = reply.json()
    assert (data["choices"], data["listing"]["name"]) == ({"language": "si", "areas": "GALLE"}, "Warden")
    assert [(one["text"] or "")[:5] for one in data["messages"]] == ["", "", "Flood", ""]
    assert ([one["text"] for one in data["replies"]], "other@" in reply.text) == (["Thanks"], False)


def test_erasure_leaves_the_address_in_no_table_and_keeps_the_counts(world):
    other, own = world.person(areas="GALLE"), join(world)
    sent = world.issue(xml := warning("GALLE"))
    text_back(world, "Thanks")
    ask(world)
    world.accept(warning("GALLE", headline="Still queued"))
    world.plan()
    world.client.get(f"{own}/erase")
    assert {"delivery_delivery", "delivery_batch", "delivery_incoming"} <= set(tables_holding(PHONE))

    world.client.post(f"{own}/erase")
    assert tables_holding(PHONE[3:]) == []
    assert (counted(world.look(sent)), world.client.get(own).status_code) == (counted(sent), 404)
    world.sms.taken.clear()
    world.work()
    world.issue(cancel(xml))
    assert [message.address for message in world.sms.taken] == [other.phone] * 2


def test_an_erased_listed_address_is_not_warned_after_a_new_import_unless_they_sign_up(world):
    row = {"id": "w1", "name": "Kumari", "category": "warden", "sms": PHONE, "areas": "GALLE"}
    world.enrol([row])
    world.issue(warning("GALLE"))
    text_back(world, "1")
    world.work()
    world.client.post(f"{join(world, path='/me')}/erase")
    assert tables_holding(PHONE) + tables_holding("Kumari") == []
    world.enrol([row])
    assert counted(world.issue(warning("GALLE")))["skipped"] == 1
    join(world)
    assert "skipped" not in counted(world.issue(warning("GALLE")))


def test_a_responder_s_reports_are_exported_and_erased_with_their_check_ins_and_their_home(world):
    world.enrol(
        [{"id": "w1", "name": "Kumari", "category": "warden", "sms": PHONE, "lat": 6.54321, "lon": 80.5}]
    )
    asking.ask_some(check_ins.begin(world.user("cora", "coordinator")))
    world.issue(warning("GALLE"))
    world.advance(minutes=3)
    text_back(world, "We are at my sister's")
    course = {"passed_on": date(2020, 1, 6), "valid_until": None, "course": "First aid"}
    responders.certify(responders.listed(), **course, by=world.user("cy", "coordinator"))
    own = join(world, path="/me")
    held = world.client.get(f"{own}/data.json").json()
    assert (held["reports"][0]["text"], held["certificate"]["course"]) == (
        "We are at my sister's",
        "First aid",
    )
    world.client.post(f"{own}/erase")
    told_to_officers = {"alerts_notice", "delivery_variant"}
    for text in (PHONE, "Kumari", "6.54321", "my sister"):
        assert set(tables_holding(text)) <= told_to_officers, text


def test_a_drill_keeps_an_erased_responder_s_score_without_their_name(world):
    ground = Ground(world)
    world.person(sms=PHONE, name="Kumari", category="warden", groups="Wardens", areas="GALLE")
    ground.send((drill := ground.begin()).alert)
    assert "Kumari" in ground.end(drill)
    world.client.post(f"{join(world, path='/me')}/erase")
    assert [table for table in tables_holding("Kumari") if table.startswith("drills")] == []
    assert drill.scores.filter(name="(erased)").count() == 1


def test_a_link_does_not_open_the_page_of_whoever_gets_its_number_after_a_restore(world):
    own = join(world)
    Subscriber.objects.update(address="+94779999999")
    assert [world.client.get(path).status_code for path in (own, "/me/1-é", f"/me/{'9' * 30}-a")] == [404] * 3


def test_an_address_that_is_never_confirmed_is_forgotten(world):
    ask(world)
    join(world, "looker@example.org", path="/me")
    world.clock.shift(timedelta(minutes=30))
    world.do("forget-sign-ups")
    assert tables_holding(PHONE) == []
    world.clock.shift(timedelta(days=1))
    world.do("forget-sign-ups")
    assert tables_holding("looker@") == []
