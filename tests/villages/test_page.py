"""A responder's message, and the page that it links to."""

import gzip
import re
from pathlib import Path

from tests.profiles import sri_lanka
from tests.support import needs
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_GALLE
from tocsin import cap, web
from tocsin.directory import hub
from tocsin.formats import pcm, speech

GALLE = area(codes=["GALLE"])


def plan(hazard, text, language="en"):
    return {"id": "Urawatha", "hazard": hazard, "language": language, "plan": text}


def test_a_responders_message_leads_with_priority_and_hazard_and_ends_with_their_link(coast, world):
    warden, resident = coast.village("Urawatha"), world.person(**IN_GALLE)
    first = warning("GALLE", event="Cyclone", severity="Severe", headline="Stay indoors tonight")
    coast.issue(first)
    assert re.fullmatch(
        r"Serious danger\. Cyclone\. Stay indoors tonight\. .* http://hub.test/r/\w{20}", warden.texts[0]
    )
    assert resident.texts[0].startswith("Stay indoors tonight")
    coast.issue(cancel(first))
    assert warden.texts[1].startswith("CANCELLED: Stay indoors tonight")


def test_under_lk_it_is_the_networks_priority_said_once_and_the_page_is_small_in_sinhala(coast, world):
    hub.initialise("lk", actor="test")
    warden = coast.responder(areas="Panama North", groups="responders", language="si")
    coast.load(plan("Tsunami", "පන්සලට යන්න. " * 110, "si") | {"primary": warden.code})
    coast.issue(cap.write(sri_lanka.warning(each={"description": "මුහුදු රළ පැයක් ඇතුළත පැමිණේ. " * 30})))
    urgent = "ප්‍රමුඛතාව: ඉතා හදිසි"
    assert (warden.texts[0].startswith(f"{urgent}. සුනාමි"), warden.texts[0].count(urgent)) == (True, 1)

    page = world.client.get(warden.link)
    assert [words in page.text for words in ('<html lang="si"', "පන්සලට යන්න", "අපට උදව් අවශ්‍යයි")] == [True] * 3
    assert ("<script" in page.text, "சுனாமி" in page.text, page.text.count("පැමිණේ")) == (False, False, 30)
    styles = [Path(web.__file__).parent / path for path in re.findall(r'href="/(static/[^"]+)"', page.text)]
    assert len(styles) == 2
    assert len(page.content) + sum(style.stat().st_size for style in styles) < 15_000
    packed = world.client.get(warden.link, headers={"Accept-Encoding": "gzip"}).content
    assert gzip.decompress(packed) == page.content
    assert "சுனாமி" in world.client.get(warden.link, {"language": "ta"}).text


def test_the_page_has_the_plan_for_that_hazard_and_never_anothers(coast, world):
    warden = coast.village("Urawatha", person={"language": "es"})
    coast.load(
        plan("tsunami", "Run uphill."),
        plan("Cyclone", "Shelter <low>."),
        plan("Cyclone", "A la escuela.", "es"),
    )
    pages = {}
    for event in ("Cyclone", "Tsunami", "Flood"):
        coast.issue(warning("GALLE", event=event))
        pages[event] = world.client.get(warden.link).text
    plans = ("A la escuela", "Shelter", "Run uphill", "no tiene un plan de Urawatha")
    assert {event: [one for one in plans if one in page] for event, page in pages.items()} == {
        "Cyclone": ["A la escuela"],
        "Tsunami": ["Run uphill"],
        "Flood": ["no tiene un plan de Urawatha"],
    }
    coast.load(plan("*", "Ring the <bell>."))
    assert "Ring the &lt;bell&gt;." in world.client.get(warden.link).text


def test_the_page_runs_in_the_direction_of_the_readers_language(coast, world):
    people = [coast.village(language, person={"language": language}) for language in ("ur", "en")]
    coast.issue(warning("GALLE"))
    roots = [world.client.get(person.link).text.partition("<html ")[2].split(">")[0] for person in people]
    assert roots == ['lang="ur" dir="rtl"', 'lang="en" dir="ltr"']


def test_the_page_can_be_heard(coast, world):
    needs.program("espeak-ng", package="espeak-ng")
    warden = coast.village("Urawatha")
    coast.issue(warning("GALLE"))
    sound = world.client.get(re.search(r'<audio[^>]* src="([^"]+)"', world.client.get(warden.link).text)[1])
    assert (sound["Content-Type"], len(pcm.wav(speech.read(sound.content))) > 50_000) == (
        "audio/mpeg",
        True,
    )


def test_a_scanner_acknowledges_nothing_and_a_guess_opens_nothing(coast, world):
    warden = coast.village("Urawatha")
    coast.issue(warning("GALLE"))
    world.client.head(warden.link)
    world.client.get(warden.link, {"report": "help", "hazard": "flood", "carried": "yes"})
    guess = warden.link[:-1] + ("a" if warden.link[-1] != "a" else "b")
    assert [world.client.post(guess).status_code, world.client.get(f"{guess}/audio.mp3").status_code] == [
        404,
        404,
    ]
    assert world.client.post(warden.link, {"hazard": "dragons"}).status_code == 400
    coast.wait(0)
    assert (coast.answer("Urawatha").standing, world.officer.texts) == ("silent", [])


def test_each_time_is_kept(coast, world):
    warden = coast.village("Urawatha")
    coast.issue(warning("GALLE"))
    coast.wait(0.25)
    coast.receipt(warden)
    coast.wait(0.25)
    assert coast.answer("Urawatha").standing == "delivered"
    assert "Which hazard" in coast.press(warden)
    coast.wait(0.25)
    assert "understood it correctly" in coast.press(warden, hazard="tsunami", priority="Extreme")
    coast.wait(0.25)
    coast.press(warden, report="activated")
    answer = coast.answer("Urawatha")
    times = (
        answer.sent_at,
        answer.delivered_at,
        answer.acknowledged_at,
        answer.understood_at,
        answer.activated_at,
    )
    assert [(time - answer.alert.released_at).total_seconds() for time in times] == [0, 15, 30, 45, 60]
    assert (answer.standing, answer.means, world.officer.texts) == ("acknowledged", "page", [])


def test_a_wrong_answer_reaches_the_officer_at_once_and_can_be_put_right(coast, world):
    warden = coast.village("Urawatha")
    coast.issue(warning("GALLE", event="Cyclone", headline="Cyclone warning"))
    assert 'value="tsunami"' in world.client.get(warden.link).text
    for _ in range(2):
        assert "does not match" in coast.press(warden, hazard="tsunami", priority="Extreme")
    [told] = world.officer.texts
    assert told.startswith(f"A village has MISUNDERSTOOD: Urawatha {warden.phone}.")
    assert "Their answer: Tsunami, Extreme. The warning: Cyclone, Extreme." in told
    coast.press(warden, priority="Extreme")
    assert coast.answer("Urawatha").standing == "misunderstood"
    coast.press(warden, hazard="cyclone", priority="Extreme")
    answer = coast.answer("Urawatha")
    assert (answer.standing, answer.understood_hazard, bool(answer.misunderstood_at)) == (
        "acknowledged",
        "tsunami",
        True,
    )


def test_each_village_is_judged_by_what_it_was_told(coast, world):
    near, far = coast.village("Near"), coast.village("Far", home={"lat": 6.5, "lon": 81.5})
    coast.issue(alert(info(GALLE), info(area(codes=["MATARA"]), severity="Minor", headline="Small waves")))
    for person in (near, far):
        coast.press(person, hazard="tsunami", priority="Minor")
    assert [coast.answer(name).standing for name in ("Near", "Far")] == ["misunderstood", "acknowledged"]
    page = world.client.get(far.link).text
    assert page.index("<h2>Small waves") < page.index("<h2>Tsunami warning")


def test_an_old_link_leads_to_the_correction_and_still_calls_for_help(coast, world):
    warden = coast.village("Urawatha", hazard="tsunami", plan="Run uphill.")
    coast.issue(first := warning("GALLE"))
    old = warden.link
    coast.issue(second := update(first, info(GALLE, headline="Higher waves")))
    page = coast.press(warden, old, report="help")
    assert (f'href="{warden.link}"' in page, "The warning centre has been told" in page) == (True, True)
    latest = coast.answer("Urawatha")
    assert (latest.needs_help, latest.acknowledged_at) == (True, None)
    assert world.officer.texts[0].startswith("A village needs HELP: Urawatha")
    coast.issue(cancel(second, info(GALLE)))
    page = world.client.get(warden.link).text
    assert ("CANCELLED" in page, "Run uphill" in page, "Go to high ground" in page) == (True, False, False)
