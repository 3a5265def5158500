import pytest

from tests.directory.samples import apply
from tocsin.audit.models import Entry
from tocsin.directory import agencies, tokens
from tocsin.directory.models import Token
from tocsin.errors import Problem


@pytest.fixture
def agency(db):
    apply('[[agencies]]\ncode = "weather"\nname = "Weather Office"')
    return agencies.find("Weather")


def test_a_token_speaks_for_its_agency(agency):
    secret = tokens.create(agency, actor="tester")
    assert tokens.authenticate(secret).agency == agency
    assert tokens.authenticate(secret[:-1]) is None


def test_the_secret_is_neither_stored_nor_logged(agency):
    secret = tokens.create(agency, label="gauges", actor="tester")
    assert Entry.objects.filter(action="token.created").exists()
    assert secret not in str([*Token.objects.values(), *Entry.objects.values()])


def test_revoking_stops_that_token_alone(agency):
    lost, kept = (tokens.create(agency, actor="tester") for _ in range(2))
    tokens.revoke(tokens.authenticate(lost).pk, actor="tester")
    assert tokens.authenticate(lost) is None
    assert tokens.authenticate(kept)


@pytest.mark.parametrize("number", [99, 10**30])
def test_revoking_an_unknown_token_is_refused(agency, number):
    with pytest.raises(Problem, match="no token"):
        tokens.revoke(number, actor="tester")


def test_an_unknown_agency_gets_the_nearest_code(agency):
    with pytest.raises(Problem, match='Did you mean "weather"'):
        agencies.find("wether")
