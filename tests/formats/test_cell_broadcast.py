import pytest

from tests.channels.sending import SINHALA, TAMIL
from tests.support.decoders import tshark
from tocsin.errors import Problem
from tocsin.formats import cell_broadcast, geo_fence, sms
from tocsin.formats.cell_broadcast import Serial, encode

TEXTS = {
    "en": "Tsunami warning. Leave the coast now, and stay on high ground until you are told it is safe. " * 2,
    "si": SINHALA,
    "ta": TAMIL,
    "de": (sms.GSM7_BASIC + sms.GSM7_ESCAPED).translate(dict.fromkeys(b"\r\n\f")),
    "fr": "x" * 92 + "€ straddles two pages",
    "es": "Evacúe ya. " * 55 + "Evacúe ya.",
}


def test_tshark_reads_each_message_as_it_was_written():
    pages, expected = [], []
    for n, (language, text) in enumerate(TEXTS.items()):
        content = encode(text, language)
        pages += content.with_headers(4371 + n, Serial.nth(3 * 1024 + 700 + n))
        expected.append([str(4371 + n), "1", str(700 + n), "3", str(len(content.pages)), text])
    names = ["message-identifier", "geographic_scope", "message_code", "update_number", "total_pages"]
    read = [[*(one[name] for name in names), one["message_content"]] for one in tshark(pages)]
    assert {len(page) for page in pages} == {88}
    assert read == expected


def test_a_page_worked_by_hand():
    (page,) = encode("hellohello", "en-GB").with_headers(4371, Serial(code=1, update=2))
    assert page.hex().startswith("4012" + "1113" + "01" + "11" + "e8329bfd4697d9ec77a3d168")
    (page,) = encode("ලං", "si").with_headers(4384, Serial(code=1023, update=15))
    assert page.hex() == "7fff" + "1120" + "48" + "11" + "0dbd0d82" + "000d" * 39


@pytest.mark.parametrize(
    ("language", "coding"), [("de", 0), ("es-US", 4), ("pl", 14), ("is", 0x24), ("sw", 15)]
)
def test_gsm7_names_the_language_if_it_can(language, coding):
    assert encode("Text", language).coding == coding


@pytest.mark.parametrize(("sign", "most"), [("a", 1395), ("€", 690), ("අ", 615), ("🌊", 300)])
def test_fifteen_pages_are_the_most_and_no_pair_is_split(sign, most):
    assert len(encode(sign * most).pages) == 15
    assert not cell_broadcast.fits(sign * (most + 1))
    with pytest.raises(Problem, match="16 pages"):
        encode(sign * (most + 1))


def test_a_serial_number_recurs_only_when_all_are_used():
    serials = {int(Serial.nth(number)) for number in range(5, 5 + 16384)}
    assert serials == set(range(0x4000, 0x8000))


# A header is a tag of 4 bits, a length of 10 and 2 spare: 0011 0000001010 00 is 3028, a circle of 10 octets.
# 0,0 is half of each range, 200000 twice in 22 bits: 80000200000. 45 N is 300000, and 90 W is 100000.
# 46.5 N is 136.5 / 180 x 2^22 = 3180680.5, so 308888; 93.5 W is 86.5 / 360 x 2^22 = 1007798.04, so 0f60b6.
@pytest.mark.parametrize(
    ("polygons", "circles", "octets"),
    [
        ([], [((45, 90), 10)], "3028 c0000300000 00280"),
        ([], [((46.5, -93.5), 2.51)], "3028 c22220f60b6 000a1"),  # 160.64 sixty-fourths, rounded up.
        ([], [((90, 180), 1), ((-90, -180), 1)], "3028 fffffffffff 00040 3028 00000000000 00040"),
        ([[(0, 0), (45, 0), (0, -90)]], [], "204c 80000200000 c0000200000 80000100000 0"),
        ([[(0, 0), (45, 0), (0, -90), (0, 0)]], [], "2060 80000200000 c0000200000 80000100000 80000200000"),
    ],
)
def test_geo_fences_worked_by_hand(polygons, circles, octets):
    assert geo_fence.encode(polygons, circles).hex() == octets.replace(" ", "")


def test_the_wait_comes_before_the_shapes():
    assert (
        geo_fence.encode([], [((0, 0), 1)], wait_seconds=30).hex() == "100c1e" + "3028" + "8000020000000040"
    )


@pytest.mark.parametrize(
    ("polygons", "circles"),
    [([[(0, 0)] * 186], []), ([[(0, 0)] * 100] * 2, []), ([], [((91, 0), 1)]), ([], [((0, 0), 16384)])],
)
def test_what_a_geo_fence_cannot_hold_is_refused(polygons, circles):
    with pytest.raises(Problem):
        geo_fence.encode(polygons, circles)
