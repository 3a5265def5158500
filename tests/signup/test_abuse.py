import re
from datetime import timedelta

from tests.signup.steps import PHONE, ask, code_in, configure, give, inbox, join, text_back, ticket_of
from tests.support.alerts import warning
from tocsin.alerts import alarms
from tocsin.signup import codes


def test_a_stranger_s_phone_gets_three_codes_a_day_and_eight_a_month_whoever_asks(world):
    received = []
    for day in range(4):
        for visitor in range(5):
            ask(world, "077 123 4567" if visitor % 2 else PHONE, visitor=f"192.0.{day}.{visitor}")
            world.advance(seconds=61)
        received.append(len(inbox(world)))
        world.clock.shift(timedelta(days=1))
    assert received == [3, 6, 8, 8]


def test_other_spellings_of_one_mailbox_count_as_one(world):
    for address in (
        "nila@example.org",
        "ni.la@example.org",
        "nila+1@example.org",
        "NILA@Example.ORG",
        "nila@example.org.",
    ):
        ask(world, address)
    world.work()
    assert len(world.email.taken) == 1


def test_the_answer_is_the_same_for_the_enrolled_the_stopped_the_flooded_and_the_unknown(world):
    listed, stopped, flooded = world.person(areas="GALLE").phone, "+94772222222", "+94773333333"
    join(world)
    text_back(world, "STOP", stopped)
    ask(world, flooded)
    for path in ("/signup", "/me"):
        replies = [ask(world, one, path=path) for one in (PHONE, listed, stopped, flooded, "+94774444444")]
        replies += [give(world, reply, "wrong") for reply in replies]
        pages = [
            (reply.status_code, re.sub(rf"{ticket_of(reply)}|\+94\d+", "", reply.text)) for reply in replies
        ]
        assert len(set(pages[:5])) == len(set(pages[5:])) == 1
    assert inbox(world, stopped) == []


def test_a_code_dies_of_age_and_of_guesses_with_any_ticket_but_survives_a_double_click(world):
    first, second = ask(world), ask(world)
    for guess in range(codes.MOST_TRIES):
        give(world, second, f"{guess}")
    assert give(world, first, code_in(inbox(world)[-1])).status_code == 422

    world.clock.shift(61)
    late = ask(world)
    code = code_in(inbox(world)[-1])
    world.clock.shift(codes.LIFE)
    assert give(world, late, code).status_code == 422

    ask(world)
    assert give(world, ask(world), code_in(inbox(world)[-1])).status_code == 302


def test_a_visitor_and_the_whole_hub_are_limited_and_officers_are_told(world):
    configure(world, "codes_per_visitor = 2\ncodes_per_hour = 3")
    visitors = ["2001:db8::1", "2001:db8::2", "2001:db8::3", "192.0.2.1", "192.0.2.2"]
    replies = [ask(world, f"+9477200000{n}", visitor=visitor) for n, visitor in enumerate(visitors)]
    assert [reply.status_code for reply in replies] == [200, 200, 429, 200, 429]
    world.do("watch-sign-ups")
    assert alarms.standing().get().title == "Sign-up is turning people away"
    world.clock.shift(timedelta(hours=1))
    world.do("watch-sign-ups")
    assert (ask(world).status_code, alarms.standing().exists()) == (200, False)


def test_a_flood_of_codes_is_capped_and_the_mildest_warning_goes_before_it(world):
    resident = world.person(areas="GALLE")
    replies = [ask(world, f"+947720000{n:02}", visitor=f"192.0.2.{n}") for n in range(codes.MOST_WAITING + 1)]
    assert [reply.status_code for reply in replies[-2:]] == [200, 429]
    assert ask(world, "nila@example.org").status_code == 200
    world.issue(warning("GALLE", severity="Minor", urgency="Past"))
    assert (world.sms.offered[0].address, len(world.sms.taken)) == (resident.phone, codes.MOST_WAITING + 1)


def test_a_form_from_another_site_or_of_great_size_is_refused(world):
    assert world.client.post("/signup", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert ask(world, find="x" * 20_000).status_code == 413
