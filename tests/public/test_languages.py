import pytest

from tests.public.reading import open_page, path_of, texts, words
from tests.support.alerts import HEADLINE, alert, area, info
from tocsin import profiles
from tocsin.errors import Problem
from tocsin.profiles import files, site_words

GALLE = area(codes=["GALLE"])


def test_every_shipped_language_has_every_word():
    folders = profiles.load().folders
    site_words.verify(folders)
    keys = {file.stem: list(files.read(file)) for file in folders[0].glob("site/*.toml")}
    assert keys == dict.fromkeys(["en", "es", "fr", "si", "ta", "hi", "ar", "ur"], keys["en"])
    assert set(keys) <= set(profiles.load().words)  # Or the level of a warning would be in another language.


def test_a_mistyped_address_is_answered_in_the_reader_s_language_and_the_hub_s_name(world):
    reply = world.client.get("/alertas", headers={"Accept-Language": "es"})
    assert (reply.status_code, "lo copió entero" in reply.text, "Test Centre" in reply.text) == (
        404,
        True,
        True,
    )


@pytest.mark.parametrize(
    ("accepted", "query", "language", "direction", "headline"),
    [
        ("de, si-LK;q=0.8, en;q=0.5", {}, "si", "ltr", "සුනාමි"),
        ("si", {"language": "ur"}, "ur", "rtl", HEADLINE),
        ("si;q=0, *", {"language": "<>"}, "en", "ltr", HEADLINE),
        ("", {"language": "de"}, "en", "ltr", "Flutwelle"),
    ],
)
def test_the_page_and_the_warning_are_in_the_reader_s_language(
    world, accepted, query, language, direction, headline
):
    others = info(GALLE, language="si", headline="සුනාමි"), info(GALLE, language="de", headline="Flutwelle")
    world.accept(alert(info(GALLE), *others))
    page = open_page(world, headers={"Accept-Language": accepted}, **query)
    assert (page.get("lang"), page.get("dir"), texts(page, "//article/h2")) == (
        language,
        direction,
        [headline],
    )


def test_a_chosen_language_follows_the_links_and_a_missing_translation_is_owned_up_to(world):
    taken = world.accept(alert(info(GALLE)))
    assert open_page(world, language="es").xpath("//article//a/@href") == [f"{path_of(taken)}?language=es"]
    assert "no se emitió en su idioma" in words(world, path_of(taken), language="es")


def test_a_profile_adds_a_language_and_changes_words(world, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/he.toml").write_text('none = "אין אזהרות"')
    (tmp_path / "site/en.toml").write_text('past = "Archive"')
    world.use_profile(tmp_path, 'extends = "cap"')
    page = open_page(world, headers={"Accept-Language": "he"})
    assert (page.get("dir"), texts(page, "//h1 | //nav/a[2]")) == ("rtl", ["Archive", "אין אזהרות"])


@pytest.mark.parametrize(
    ("line", "cause"),
    [('pats = "x"', 'mean "past"'), ('affected = "Run"', "{place}"), ("past = 1", "a text")],
)
def test_a_faulty_file_is_named_and_does_not_take_the_site_down(tmp_path, line, cause):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/fr.toml").write_text(line)
    folders = *profiles.load().folders, tmp_path
    with pytest.raises(Problem, match=f"fr.toml.*{cause}"):
        site_words.verify(folders)
    assert site_words.of(folders, "fr")["past"] == "Alertes passées"
