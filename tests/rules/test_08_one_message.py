import pytest

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, IN_MATARA, codes
from tocsin.tailoring import audience

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])


def test_many_areas_blocks_and_recipients_make_one_message(world):
    shared = {"sms": "+94771234567"}
    household = world.person(areas="GALLE|SOUTH", **IN_GALLE, **shared)
    world.person(**IN_MATARA, **shared)
    world.issue(alert(info(GALLE, severity="Minor", headline="High waves"), info(MATARA, headline="Tsunami")))
    [text] = household.texts
    assert text.index("Tsunami") < text.index("Matara") < text.index("High waves") < text.index("Galle")


def test_an_address_shared_with_a_responder_gets_the_responder_s_message_once(world):
    world.person(sms="+94771234567", **IN_GALLE)
    warden = world.person(sms="+94771234567", category="warden", **IN_GALLE)
    world.issue(warning("GALLE"))
    assert len(warden.texts) == 1
    assert warden.link.startswith("/r/")


def test_nobody_falls_between_two_pages(world, monkeypatch):
    monkeypatch.setattr(audience, "_FIRST_PAGES", [3])
    monkeypatch.setattr(audience, "_PAGE", 4)
    crowd = world.crowd(23, **IN_GALLE) + world.crowd(9, sms="+94771000005", **IN_GALLE)
    world.issue(warning("GALLE"))
    assert {len(person.texts) for person in crowd} == {1}


def test_each_address_of_a_person_gets_it(world):
    world.person(sms="+94771234567|+94771234568", email="a@example.org", **IN_GALLE)
    world.issue(warning("GALLE"))
    assert (len(world.sms.taken), len(world.email.taken)) == (2, 1)


def test_two_gateways_for_one_medium_do_not_double_it(world):
    world.apply(
        "channels",
        name="spare",
        kind="kannel",
        url="http://127.0.0.1:9/",
        username="u",
        password="p",
        sender="1",
    )
    resident = world.person(**IN_GALLE)
    world.issue(warning("GALLE"))
    assert len(resident.texts) == 1


@pytest.mark.parametrize(
    ("reader", "offered", "chosen"),
    [
        ("pt-BR", ["en", "pt", "pt-BR"], "pt-BR"),
        ("pt-BR", ["en", "pt-PT", "pt"], "pt"),
        ("pt", ["en", "pt-PT"], "pt-PT"),
        ("fil", ["en", "tl"], "tl"),
        ("ta", ["si", "en-GB"], "en-GB"),
        ("", ["si", "en"], "en"),
        ("ta", ["fr", "si"], "fr"),
    ],
)
def test_language_falls_back_by_tag_then_to_the_hub_s_then_to_the_first(world, reader, offered, chosen):
    resident = world.person(language=reader, **IN_GALLE)
    world.issue(alert(*(info(GALLE, language=tag, headline=f"In {tag}") for tag in offered)))
    assert [text.split(".")[0] for text in resident.texts] == [f"In {chosen}"]
    assert resident.texts[0].count("In ") == 1


def test_a_grave_block_is_not_lost_for_want_of_a_translation(world):
    resident = world.person(language="ta", **IN_GALLE)
    world.issue(alert(info(GALLE, language="ta", severity="Minor", headline="மழை"), info(GALLE)))
    assert resident.texts[0].startswith("Tsunami warning")
    assert "மழை" in resident.texts[0]


def test_a_translation_with_no_area_of_its_own_is_used_and_widens_nothing(world):
    near, far = world.person(language="ta", **IN_GALLE), world.person(language="ta", **IN_JAFFNA)
    world.issue(alert(info(GALLE), info(language="ta", headline="சுனாமி")))
    assert (near.texts[0].split(".")[0], far.texts) == ("சுனாமி", [])


def test_with_no_headline_the_event_leads(world):
    resident = world.person(**IN_GALLE)
    world.issue(warning("GALLE", headline=None))
    assert resident.texts[0].startswith("Tsunami. Go to high ground now. The coast. Until ")


@pytest.mark.parametrize(
    ("filters", "block", "passes"),
    [
        ({"min_severity": "Severe"}, {"severity": "Severe"}, True),
        ({"min_severity": "Severe"}, {"severity": "Moderate"}, False),
        ({"min_severity": "Extreme"}, {"severity": "Unknown"}, True),
        ({"min_urgency": "Expected"}, {"urgency": "Future"}, False),
        ({"min_certainty": "Likely"}, {"certainty": "Possible"}, False),
        ({"events": ["tsunami"]}, {}, True),
        ({"events": ["Flood"]}, {}, False),
    ],
)
def test_a_category_s_filters(world, filters, block, passes):
    world.apply("categories", code="picky", **filters)
    resident = world.person(category="picky", language="si", **IN_GALLE)
    world.issue(alert(info(GALLE, **block), info(GALLE, language="si", event="සුනාමි", headline=None, **block)))
    assert [text.split(".")[0] for text in resident.texts] == ["සුනාමි"] * passes


def test_the_most_specific_template_in_the_right_language_words_the_message(world):
    world.apply("categories", code="expert", vocabulary="expert")
    world.apply("templates", event="tsunami", language="es", text="General")
    specific = "Tsunami en {{ area }}: {{ parameters.waveHeight }} m"
    world.apply("templates", event="TSUNAMI", vocabulary="expert", language="es", medium="sms", text=specific)
    world.apply("templates", language="en", text="English template")
    readers = [("expert", "es-MX"), ("public", "es"), ("public", "ta"), ("public", "de")]
    people = [world.person(category=category, language=tag, **IN_GALLE) for category, tag in readers]
    blocks = [
        info(GALLE, language=tag, headline=tag, parameters=[("waveHeight", "3")]) for tag in ("en", "ta")
    ]
    world.issue(alert(*blocks))
    expected = ["Tsunami en Galle: 3 m", "General", "ta", "English template"]
    assert [person.texts[0].split(".")[0] for person in people] == expected


def test_a_broken_template_costs_nobody_the_warning(world):
    world.apply("templates", text="Waves of {{ parameters.absent }} m")
    resident = world.person(**IN_GALLE)
    assert "template-failed" in codes(world.issue(warning("GALLE")))
    assert resident.texts[0].startswith("Tsunami warning.")


def test_an_alert_s_text_is_never_run_as_a_template(world):
    world.apply("templates", text="{{ headline }}")
    resident = world.person(**IN_GALLE)
    world.issue(warning("GALLE", headline="{{ 7 * 7 }} <b> & %d"))
    assert resident.texts == ["{{ 7 * 7 }} <b> & %d"]


def test_a_second_hazard_of_the_same_level_is_not_lost_for_want_of_a_translation(world):
    resident = world.person(language="ta", **IN_GALLE)
    floods = [info(GALLE, language=tag, event="Flood", headline=f"Flood {tag}") for tag in ("en", "ta")]
    world.issue(alert(*floods, info(area("Shore", circle="6.5,80.5 9"))))
    assert ("Flood ta" in resident.texts[0], "Tsunami warning" in resident.texts[0]) == (True, True)


def test_a_translation_whose_ground_is_drawn_apart_is_not_said_twice(world):
    resident = world.person(language="ta", **IN_GALLE)
    world.issue(alert(info(GALLE), info(area(circle="6.5,80.5 9"), language="ta", headline="சுனாமி")))
    assert "Tsunami" not in resident.texts[0]


@pytest.mark.parametrize(
    ("blocks", "heard"),
    [
        (["en Flood", "en Landslide", "es Landslide"], {"en Flood", "es Landslide"}),
        (["en Flood", "es Landslide"], {"en Flood", "es Landslide"}),
        (["en Flood", "es Landslide", "de Unwetter"], {"en Flood", "es Landslide", "de Unwetter"}),
        (["en Hail", "en Frost", "es Helada"], {"en Hail", "en Frost", "es Helada"}),
        (["en Hail", "en Frost", "es Granizo", "es Helada"], {"es Granizo", "es Helada"}),
        (["en Flood", "en Frost", "es Flood", "es Helada"], {"es Flood", "es Helada"}),
    ],
)
def test_a_block_never_stands_in_for_one_of_another_hazard(world, blocks, heard):
    world.person(language="es", email="reader@example.org", **IN_GALLE)
    world.issue(alert(*(info(GALLE, language=one[:2], event=one[3:], headline=one) for one in blocks)))
    assert {one for one in blocks if one in world.email.taken[0].text} == heard


def test_a_filter_takes_its_own_hazard_whatever_order_a_translation_is_in(world):
    world.apply("categories", code="boats", events=["Flood"])
    reader = world.person(category="boats", language="es", **IN_GALLE)
    blocks = ["en Flood", "en Landslide", "es Landslide", "es Flood"]
    world.issue(alert(*(info(GALLE, language=one[:2], event=one[3:], headline=one) for one in blocks)))
    assert [one for one in blocks if one in reader.texts[0]] == ["es Flood"]


def test_a_region_that_is_warned_in_its_own_language_is_not_taken_for_a_translation(world):
    reader = world.person(language="en", areas="GALLE|MATARA")
    world.issue(alert(info(GALLE), info(MATARA, language="si", headline="සුනාමි")))
    assert ("Galle" in reader.texts[0], "Matara" in reader.texts[0]) == (True, True)
