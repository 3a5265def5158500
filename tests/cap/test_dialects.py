import pytest

from tests.cap.samples import XML, after, alert_of, codes, having, info_of, refusal
from tocsin import cap

COLOURS = cap.Dialect(values={"severity": {"Dark red": "Extreme"}}, kept={"severity": "colour"})
SLIPS = cap.Dialect(slips=["closed-early", "stray-markup", "wrapped-links"])
SECOND_BLOCK = XML[XML.index("<info>") : XML.index("</alert>")]


def repairs(xml, dialect):
    return codes(cap.read(xml, dialect=dialect).repairs)


def test_sound_cap_is_read_the_same_in_any_dialect():
    assert cap.read(XML, dialect=COLOURS) == cap.read(XML, dialect=SLIPS) == cap.read(XML)


def test_a_senders_word_is_translated_reported_and_kept():
    xml = having(severity="DARK_RED")
    info = info_of(xml, dialect=COLOURS)
    assert (info.severity, info.parameters) == ("Extreme", (("colour", "Dark red"),))
    assert repairs(xml, COLOURS) == ["schema-value"]
    assert refusal(xml).code == "schema-value"


def test_a_word_that_the_dialect_lacks_is_still_refused():
    assert refusal(having(severity="Purple"), dialect=COLOURS).code == "schema-value"


def test_a_dialect_cannot_change_what_a_word_of_cap_means():
    assert info_of(XML, dialect=cap.Dialect(values={"severity": {"Extreme": "Minor"}})).severity == "Extreme"


def test_a_parameter_that_the_sender_gave_is_not_doubled():
    given = "<parameter><valueName>colour</valueName><value>crimson</value></parameter>"
    xml = after("headline", given, having(severity="Dark red"))
    assert info_of(xml, dialect=COLOURS).parameters == (("colour", "crimson"),)


def test_free_text_may_have_synonyms_and_placeholders():
    dialect = cap.Dialect(values={"event": {"TSU": "Tsunami"}, "headline": {"-": ""}})
    xml = having(event="TSU", headline="-")
    info = info_of(xml, dialect=dialect)
    assert (info.event, info.headline) == ("Tsunami", "")
    assert repairs(xml, dialect) == ["synonym", "placeholder"]


def test_language_codes_are_matched_in_their_own_letter_case():
    dialect = cap.Dialect(languages={"SI": "sd"})
    assert info_of(having(language="SI"), dialect=dialect).language == "sd"
    assert info_of(having(language="si"), dialect=dialect).language == "si"
    assert repairs(having(language="SI"), dialect) == ["language-code"]


def test_an_element_is_renamed_only_in_its_parent():
    dialect = cap.Dialect(elements={"info/title": "headline"})
    assert info_of(XML.replace("headline", "title"), dialect=dialect).headline == "Évacuez la côte"
    assert repairs(after("areaDesc", "<title>x</title>"), dialect) == ["schema-unknown"]


def test_a_layout_applies_only_where_its_marker_is_and_may_swap_names():
    dialect = cap.Dialect(layouts={"old": {"info/event": "headline", "info/headline": "event"}})
    assert info_of(XML, dialect=dialect).event == "Tsunami"
    swapped = info_of(after("sender", "<old/>"), dialect=dialect)
    assert (swapped.event, swapped.headline) == ("Évacuez la côte", "Tsunami")


@pytest.mark.parametrize(
    "xml",
    [
        after("headline", "</info>"),
        XML.replace("côte", "côte</b>"),
        XML.replace("Évacuez", "<em>Évacuez"),
    ],
)
def test_broken_xml_is_mended_only_for_a_sender_known_to_slip(xml):
    assert alert_of(xml, dialect=SLIPS) == alert_of()
    assert repairs(xml, SLIPS) == ["xml-tag"]
    assert refusal(xml, dialect=COLOURS).code == "xml-syntax"


def test_a_text_that_is_closed_twice_keeps_all_its_words():
    xml = after("headline", "<contact>Tel 112</contact> or 1077</contact>")
    assert info_of(xml, dialect=SLIPS).contact == "Tel 112 or 1077"
    assert repairs(xml, SLIPS) == ["xml-tag"]


def test_a_block_that_was_never_opened_is_not_merged_into_the_one_before():
    xml = after("info", SECOND_BLOCK.replace("<info>", "").replace("Galle", "Matara"))
    assert refusal(xml, dialect=SLIPS).code == "xml-syntax"


def test_a_file_that_is_cut_short_is_refused_whatever_the_slips():
    assert refusal(XML[:-40], dialect=SLIPS).code == "xml-syntax"


def test_what_follows_a_block_joins_it_only_if_there_is_no_other():
    contact = "<contact>112</contact></alert>"
    assert info_of(XML.replace("</alert>", contact), dialect=SLIPS).contact == "112"
    two = alert_of(XML.replace("</alert>", SECOND_BLOCK + contact), dialect=SLIPS)
    assert [info.contact for info in two.infos] == ["", ""]


@pytest.mark.parametrize(
    ("written", "code"),
    [("https://example.org/ma\n  p.png", "uri-wrapped"), ("<https://example.org/map.png>", "xml-tag")],
)
def test_a_wrapped_or_bracketed_link_is_made_whole(written, code):
    xml = after("headline", f"<web>{written}</web>")
    assert info_of(xml, dialect=SLIPS).web == "https://example.org/map.png"
    assert repairs(xml, SLIPS) == [code]


def test_two_links_are_not_run_together():
    xml = after("headline", "<web>https://example.org/a\nhttps://example.org/b</web>")
    assert "uri-wrapped" not in repairs(xml, SLIPS)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"values": {"severty": {}}}, 'Did you mean "severity"'),
        ({"values": {"severity": {"Red": "Dire"}}}, '"Dire" is no severity'),
        ({"elements": {"message": "description"}}, "Write parent/name"),
        ({"layouts": {"x": {"area/text": "headline"}}}, "<area> has no <headline>"),
        ({"kept": {"status": "x"}}, "<info> has no <status>"),
        ({"languages": {"HI": "hi_IN"}}, "no language tag"),
        ({"slips": ["everything"]}, "closed-early"),
    ],
)
def test_a_dialect_that_leads_outside_cap_is_refused(keys, cause):
    with pytest.raises(ValueError, match=cause):
        cap.Dialect(**keys)
