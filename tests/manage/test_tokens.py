import re

from django.contrib.sessions.models import Session

from tests.manage.desk import faults, last_entry, url
from tests.support.accounts import code_for
from tocsin.directory import tokens
from tocsin.directory.agencies import find
from tocsin.directory.models import Token


def test_a_token_is_shown_once_and_kept_nowhere(world, province):
    typed = {"agency": "galle", "label": "Gauges", "code": code_for(world, province.user)}
    reply = province.submit(url("token_create"), **typed)
    [secret] = re.findall(r"tocsin_[\w-]{40,}", reply.text)
    assert tokens.authenticate(secret).agency.code == "galle"
    assert "no-store" in reply["Cache-Control"]
    assert secret not in str(
        [province.get(url("tokens")).text, *(s.get_decoded() for s in Session.objects.all())]
    )
    province.submit(url("token_create"), **typed)
    assert Token.objects.count() == 1


def test_no_token_is_made_without_a_second_factor(world, province):
    code_for(world, province.user)
    for code in ("", "000000"):
        assert faults(province.submit(url("token_create"), label="Gauges", code=code))
    assert not Token.objects.exists()


def test_only_ones_own_tokens_and_those_below_are_within_reach(world, province):
    own, *others = (
        tokens.authenticate(tokens.create(find(code), actor="test")) for code in ("galle", "north", "met")
    )
    assert list(province.get(url("tokens")).context["rows"]) == [own]
    assert {province.post(url("token_revoke", token)).status_code for token in others} == {404}
    code = code_for(world, province.user)
    assert "agency" in faults(province.submit(url("token_create"), agency="north", label="x", code=code))
    province.submit(url("token_revoke", own))
    assert last_entry()[:3] == ("user:sam", "token.revoked", f"token:{own.pk}")
    assert set(Token.objects.filter(revoked_at=None)) == set(others)
