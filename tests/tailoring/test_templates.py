import pytest

from tests.support.alerts import alert, area, info, update, warning
from tests.support.world import IN_GALLE, codes
from tests.tailoring.coast import ALL_CLEAR, clock, forecast, soon
from tocsin.delivery.models import Variant
from tocsin.directory import template_editing, templating
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Hub, Template
from tocsin.profiles import phrasebooks
from tocsin.tailoring import samples

SIX = ["en", "es", "fr", "hi", "si", "ta"]


def test_the_most_specific_key_wins_and_a_message_type_beats_its_hazard(world):
    reader = world.person(**IN_GALLE)
    ladder = [{}, {"medium": "sms"}, {"vocabulary": "plain"}, {"event": "tsunami"}]
    ladder += [{"event": "Alerta de Tsunami"}, {"language": "en"}]
    world.apply("templates", event="Tsunami Watch", language="en", text="Another type")
    for number, keys in enumerate(ladder):
        world.apply("templates", text=str(number), **keys)
        world.issue(alert(forecast("GALLE", "3", 20)))
    assert reader.texts == list("012345")


def test_no_other_language_is_used_while_the_alert_has_the_reader_s(world):
    world.apply("templates", event="Tsunami", language="en", vocabulary="plain", medium="sms", text="English")
    has_block, has_none = (world.person(language=tag, **IN_GALLE) for tag in ("si", "de"))
    world.issue(alert(forecast("GALLE", "3", 20, language="si", headline="සුනාමි")))
    assert (has_block.texts[0].split(".")[0], has_none.texts) == ("සුනාමි", ["English"])


def test_placeholders_are_in_the_template_s_language_and_in_local_time(world):
    text = "{{ event }}; {{ severity }}; {{ expires }}; {{ parameters.waveHeight }} {{ units.waveHeight }}"
    world.apply("templates", language="fr", text=text + "; {{ prepared.headline }}; {{ sender }}")
    reader = world.person(language="fr", **IN_GALLE)
    world.issue(alert(forecast("GALLE", "2.5 m", 20)))
    event, level, end, height, prepared, sender = reader.texts[0].split("; ")
    assert (event, level, end[-5:], height) == ("Alerte tsunami", "danger extrême", clock(120), "2.5 m")
    assert (prepared.startswith("Alerte tsunami"), sender) == (True, "met@example.org")


def test_parts_that_are_left_out_stay_the_alert_s_own_with_the_place_and_the_end(world):
    world.apply("categories", code="hospital", vocabulary="hospital")
    world.apply("templates", vocabulary="hospital", instruction="Move patients upstairs.")
    hospital, resident = world.person(category="hospital", **IN_GALLE), world.person(**IN_GALLE)
    world.issue(warning("GALLE"))
    assert hospital.texts[0].startswith("Tsunami warning. Move patients upstairs. Galle. Until ")
    assert "patients" not in resident.texts[0]


@pytest.mark.parametrize("block", [ALL_CLEAR, {"event": "Tsunami All Clear"}, {"responseType": "AllClear"}])
@pytest.mark.parametrize("keys", [{}, {"event": "Tsunami"}, {"event": "Tsunami Warning"}])
def test_only_a_template_for_an_all_clear_words_one(world, keys, block):
    world.apply("templates", text="Run!", **keys)
    reader = world.person(**IN_GALLE)
    world.issue(first := warning("GALLE"))
    world.issue(update(first, forecast("GALLE", "3", 20, headline="It is over", **block)))
    assert reader.texts[1].startswith("UPDATE: It is over")


@pytest.mark.parametrize("part", ["text", "description"])
def test_a_missing_value_gives_the_alert_s_own_text_and_one_notice(world, part):
    world.apply("templates", event="Tsunami", **{part: "{{ parameters.waveHeight }} m"})
    lacking, *_ = world.crowd(3, areas="MATARA")
    served = world.person(areas="GALLE")
    taken = world.issue(alert(forecast("GALLE", "3", 20), info(area(codes=["MATARA"]))))
    assert lacking.texts[0].startswith("Tsunami warning. Go to high ground now.")
    assert "3 m" in served.texts[0]
    [notice] = world.officer.texts
    assert all(said in notice for said in ("template failed", "tsunami/*/*/*", "waveHeight"))
    assert "template-failed" in codes(taken)


def test_a_template_that_is_too_long_is_cut_in_its_own_words(world):
    world.apply("templates", instruction="Climb " + "higher " * 200)
    reader = world.person(**IN_GALLE)
    assert "text-cut" in codes(world.issue(warning("GALLE")))
    assert reader.texts[0].startswith("Tsunami warning. Climb higher")


def test_each_distinct_text_is_written_and_stored_once(world, monkeypatch):
    world.apply("categories", code="other")
    world.apply("templates", text="{{ area }}")
    for category in ("public", "other"):
        world.crowd(20, category=category, areas="GALLE")
        world.crowd(20, category=category, areas="MATARA")
    written, render = [], templating.render
    monkeypatch.setattr(templating, "render", lambda *given: written.append(given) or render(*given))
    world.issue(warning("GALLE", "MATARA"))
    assert (len(world.sms.taken), len(written)) == (80, 2)
    assert Variant.objects.filter(text__in=["Galle", "Matara"]).count() == 2


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"text": "a", "headline": "b"}, "not both"), ({"instruction": "{{ aera }}"}, 'Did you mean "area"')],
)
def test_a_template_is_checked_when_it_is_saved(world, keys, cause):
    with pytest.raises(BreaksRules, match=cause):
        world.apply("templates", **keys)


def test_starters_are_added_on_request_unreviewed_and_replace_nothing(world):
    assert not Template.objects.exists()
    world.apply("templates", language="es", vocabulary="school", text="Ours")
    assert template_editing.add_starters(["es"], ["school", "hospital"], actor="test") == 1
    stored = Template.objects.order_by("pk").values_list("vocabulary", "text", "reviewed")
    assert list(stored) == [("school", "Ours", True), ("hospital", "", False)]


def test_every_starter_works_in_each_of_the_six_languages(world):
    starters = list(template_editing.starters())
    keys = {tag: [(t.event, t.vocabulary, t.medium) for t in starters if t.language == tag] for tag in SIX}
    assert all(keys[tag] == keys["en"] for tag in SIX)
    assert {key[1] for key in keys["en"]} == {"plain", "expert", "hospital", "school", "fisher"}
    assert all("Sample Bay" in samples.of(starter, Hub.get(), soon(0)).text for starter in starters)


def test_no_starter_fails_on_an_alert_with_the_least_in_it(world):
    template_editing.add_starters(["en"], actor="test")
    for word in ("plain", "expert", "hospital", "school", "fisher"):
        world.apply("categories", code=word, vocabulary=word)
        world.person(category=word, email=f"{word}@example.org", **IN_GALLE)
    taken = world.issue(warning("GALLE", headline=None, instruction=None, expires=None))
    assert "template-failed" not in codes(taken)
    assert all("Tsunami" in m.text and "Galle" in m.text for m in world.sms.taken + world.email.taken)


def test_every_shipped_attribute_has_a_label_in_each_language(world):
    names = {
        attribute.name for hazard in Hub.get().profile.hazards.values() for attribute in hazard.attributes
    }
    assert [tag for tag in SIX[1:] if names - phrasebooks.labels(Hub.get().profile, tag).keys()] == []
