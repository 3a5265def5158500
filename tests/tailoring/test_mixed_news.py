from tests.forecasts.desk import OFF_GALLE, OFF_MATARA, Desk, table
from tests.support.alerts import alert, area, info
from tocsin import profiles

WARNING = profiles.load().hazards["tsunami"].message_type("tsunami.warning").texts


def test_an_all_clear_beside_a_warning_names_its_place_first(world):
    desk, reader = Desk(world), world.person(areas="SOUTH", email="both@example.org")
    cleared = world.person(areas="MATARA")
    desk.upload(table((OFF_GALLE, 30, 4), (OFF_MATARA, 30, 2)))
    first = desk.release()
    desk.upload(table((OFF_GALLE, 30, 5), (OFF_MATARA, 30, 0.1)))
    desk.release(kind=str(first.pk), clear="on")
    for text in (reader.texts[-1], world.email.taken[-1].text):
        assert text.index("leave the coast now") < text.index("Matara: The tsunami danger has passed")
    assert "Matara: The" not in cleared.texts[-1]


def test_a_template_translates_prepared_words_but_never_the_author_s_own(world):
    english, spanish = WARNING["en"], WARNING["es"]
    world.apply("templates", language="es", text="{{ headline }} | {{ action }}")
    reader = world.person(areas="GALLE", language="es")
    for instruction in (english.instruction, "Go to the fort."):
        words = {"event": english.event, "headline": english.headline, "instruction": instruction}
        world.issue(alert(info(area("Galle"), **words)))
    assert reader.texts == [
        f"{spanish.headline} | {spanish.instruction}",
        f"{spanish.headline} | Go to the fort.",
    ]
