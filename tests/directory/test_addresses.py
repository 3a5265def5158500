import pytest

from tocsin.channels.base import Medium
from tocsin.directory import addresses, languages
from tocsin.errors import Problem


@pytest.mark.parametrize(
    "typed",
    [
        "+94770000001",
        "077 000 0001",
        "(077) 000-0001",
        "770000001",
        "770000001.0",
        "94770000001",
        "0094770000001",
        "+94 (0)77 000 0001",
        "'0770000001",
        "tel:+94770000001",
        "\u202a+94\u00a077\u2011000\u20110001\u202c",
        "०७७००००००१",
    ],
)
def test_a_phone_number_has_one_form_however_it_is_typed(typed):
    assert addresses.normalise(Medium.SMS, typed, "LK") == "+94770000001"


def test_a_number_in_a_range_the_library_does_not_list_is_taken():
    assert addresses.normalise(Medium.SMS, "0790000001", "LK") == "+94790000001"


@pytest.mark.parametrize(
    ("typed", "country", "cause"),
    [
        ("9.4771E+10", "LK", "rounded"),
        ("9,4771E+10", "LK", "rounded"),
        ("07700", "LK", "too short"),
        ("555 0142", "US", "area code"),
        ("447700900123", "LK", "abroad"),
        ("0770000001", "", "country"),
        ("+999770000001", "LK", "country code"),
        ("077000000l", "LK", "not a phone number"),
        ("0770000001 / 0770000002", "LK", "Separate"),
    ],
)
def test_a_doubtful_number_is_refused_with_its_cause(typed, country, cause):
    with pytest.raises(Problem, match=cause):
        addresses.normalise(Medium.VOICE, typed, country)


@pytest.mark.parametrize(
    "typed", [" Ann@Example.ORG", "mailto:ann@example.org", "Ann Sample <ann@example.org>"]
)
def test_an_email_address_has_one_form(typed):
    assert addresses.normalise(Medium.EMAIL, typed, "") == "ann@example.org"


def test_a_domain_in_another_script_is_stored_as_mail_servers_want_it():
    assert addresses.normalise(Medium.EMAIL, "ann@bücher.example", "") == "ann@xn--bcher-kva.example"


@pytest.mark.parametrize(
    "typed",
    ["ann", "ann@example", "a b@example.org", "a@example.org, b@example.org", "a@example.org\nBcc: x"],
)
def test_what_is_not_one_email_address_is_refused(typed):
    with pytest.raises(Problem, match="not an email address"):
        addresses.normalise(Medium.EMAIL, typed, "")


def test_an_address_is_recognised_by_its_look():
    assert addresses.recognise("077 000 0001", "LK") == (Medium.SMS, "+94770000001")
    assert addresses.recognise("Ann@example.org", "LK") == (Medium.EMAIL, "ann@example.org")
    assert addresses.recognise("wardens", "LK") is None


@pytest.mark.parametrize(
    ("typed", "tag"),
    [("EN", "en"), ("pt_br", "pt-BR"), ("tam", "ta"), ("Tamil", "ta"), ("sinhalese", "si"), ("සිංහල", "si")],
)
def test_a_language_is_read_by_tag_or_name(typed, tag):
    assert languages.normalise(typed) == tag


def test_an_unknown_language_gets_the_nearest_name():
    with pytest.raises(Problem, match='"English"'):
        languages.normalise("Englsh")


@pytest.mark.parametrize(
    ("typed", "country", "number"),
    [
        ("212345678", "IT", "+390212345678"),
        ("3123456789", "IT", "+393123456789"),
        ("701234567", "CI", "+2250701234567"),
    ],
)
def test_a_lost_zero_is_put_back_where_it_is_part_of_the_number(typed, country, number):
    assert addresses.normalise(Medium.VOICE, typed, country) == number


@pytest.mark.parametrize(("typed", "country"), [("0000000000", "US"), ("+94 000 000 0000", "LK")])
def test_a_row_of_zeros_is_no_phone_number(typed, country):
    with pytest.raises(Problem, match="stands for no number"):
        addresses.normalise(Medium.SMS, typed, country)
