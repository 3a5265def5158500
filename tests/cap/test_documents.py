import codecs

import pytest

from tests.cap.samples import NAMESPACE, XML, after, alert_of, codes, having, in_version, info_of, refusal
from tocsin import cap


def declared(label, xml=XML):
    return xml.replace("UTF-8", label)


def prefixed(declaration):
    head, body = XML.split("\n", 1)
    body = body.replace("<", "<cap:").replace("<cap:/", "</cap:")
    return head + body.replace(f'xmlns="{NAMESPACE}"', declaration)


def test_a_sound_alert_has_no_findings():
    reading = cap.read(XML)
    assert (reading.version, reading.findings, reading.signed) == ("1.2", (), False)
    assert reading.alert.infos[0].headline == "Évacuez la côte"


@pytest.mark.parametrize(
    "data",
    [
        XML.encode(),
        XML.encode("utf-8-sig"),
        "\ufeff" + XML,
        declared("ISO-8859-1"),
        XML.replace("\n", "\r\n").encode(),
        XML.encode("utf-16"),
        codecs.BOM_UTF16_BE + XML.encode("utf-16-be"),
        *(
            declared(name).encode(name)
            for name in ["UTF-16LE", "UTF-16BE", "UTF-32", "windows-1252", "GB18030"]
        ),
        prefixed(f'xmlns:cap="{NAMESPACE}"'),
        having(event="Tsu<!-- a remark -->na<?pi?><![CDATA[mi]]>"),
    ],
    ids=lambda data: repr(data[:45]),
)
def test_any_encoding_or_prefix_gives_the_same_alert(data):
    assert (cap.read(data).alert, cap.check(data)) == (alert_of(), ())


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (XML.replace(f' xmlns="{NAMESPACE}"', ""), "schema-namespace"),
        (XML.replace(NAMESPACE, "urn: oasis: names:tc: emergency:cap:1.2 "), "schema-namespace"),
        (XML.replace(NAMESPACE, NAMESPACE.upper()), "schema-namespace"),
        (prefixed(""), "schema-namespace"),
        (XML.replace("<event>", '<event xmlns="">'), "schema-namespace"),
        (XML.replace("alert", "Alert"), "schema-name"),
        ("\n  " + XML, "xml-declaration"),
        (declared("utf-16").encode(), "xml-declaration"),
    ],
    ids=range(8),
)
def test_a_faulty_heading_is_repaired(data, code):
    reading = cap.read(data)
    assert (reading.alert, codes(reading.repairs)) == (alert_of(), [code])


def test_a_spaced_namespace_keeps_its_version():
    assert cap.read(in_version("1.1").replace("cap:1.1", "cap: 1.1")).version == "1.1"


def test_utf8_under_another_label_is_pointed_out():
    assert codes(cap.check(declared("ISO-8859-1").encode())) == ["encoding-doubtful"]


@pytest.mark.parametrize(
    ("data", "code", "words"),
    [
        (b"", "xml-syntax", "empty"),
        (b'{"identifier": 1}', "xml-syntax", "not XML"),
        (having(event="Wind & rain"), "xml-syntax", "line 12"),
        (having(event="Wind & rain"), "xml-syntax", "&amp;"),
        (having(event="Wind&nbsp;rain"), "xml-syntax", "the character itself"),
        (having(event="\ud800"), "xml-encoding", "Line 12"),
        (XML[: XML.index("</info>")], "xml-syntax", "cut short"),
        (XML + XML, "xml-syntax", "line 24"),
        (XML.encode("cp1252"), "xml-encoding", "Line 17 holds the byte 0xC9"),
        (declared("klingon").encode(), "xml-encoding", "klingon"),
        (declared("zlib").encode(), "xml-encoding", "zlib"),
        (b"<!doctype html><html>", "schema-root", "web page"),
        (b"<feed><alert/></feed>", "schema-root", "by itself"),
        (b'<alert xmlns="urn:burglar"/>', "schema-root", "urn:burglar"),
    ],
    ids=range(14),
)
def test_what_is_no_alert_is_refused_with_its_cause(data, code, words):
    cause = refusal(data)
    assert cause.code == code
    assert words in cause.message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("before", ["", "<!-- <alert> --><?pi ?>\n"])
def test_a_dtd_is_refused_and_its_entities_are_not_read(tmp_path, encoding, before):
    (tmp_path / "private").write_text("private words")
    dtd = f'{before}<!DOCTYPE alert [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]>'
    assert refusal(having(event="&e;").replace("<alert ", dtd + "<alert ").encode(encoding)).code == "xml-dtd"


def test_text_may_speak_of_a_doctype():
    assert info_of(having(event="<![CDATA[<!DOCTYPE x>]]>")).event == "<!DOCTYPE x>"


def test_the_size_limit_is_20_mb_to_the_byte():
    empty = after("headline", "<description></description>").encode()
    largest = empty.replace(b"<description>", b"<description>" + b"x" * (cap.MAX_BYTES - len(empty)))
    assert len(info_of(largest).description) > 20_000_000
    assert refusal(largest + b" ").code == "too-large"


def test_deep_markup_does_not_exhaust_the_stack():
    assert info_of(having(event="<b>" * 1500 + "Flood" + "</b>" * 1500)).event == "Flood"
