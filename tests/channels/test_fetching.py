import asyncio

import pytest

from tests.support.mail import HANG_UP, SILENCE
from tocsin.channels.fetching import fetch
from tocsin.errors import Problem


def get(web, **options):
    return asyncio.run(fetch(f"{web.url}/swordfish", most_bytes=10, allow_networks="127.0.0.1", **options))


def test_a_redirect_is_followed_and_a_body_at_the_limit_is_whole(web):
    web.faults += [(302, ""), (200, "0123456789")]
    fetched = get(web, headers={"If-None-Match": "v1"})
    assert (fetched.url, fetched.status, fetched.body) == (f"{web.url}/elsewhere", 200, b"0123456789")
    assert fetched.headers["content-length"] == "10"
    assert web.requests[1].headers["If-None-Match"] == "v1"
    assert "Cookie" not in web.requests[1].headers


@pytest.mark.parametrize(
    ("faults", "options", "cause"),
    [
        ([(200, "0123456789a")], {}, "over 10 bytes"),
        ([(404, "")], {}, "answered 404"),
        ([HANG_UP, HANG_UP], {}, "hung up"),
        ([SILENCE], {"timeout": 0.2}, "did not answer in 0.2 s"),
    ],
)
def test_a_failure_names_its_cause_and_not_the_link(web, faults, options, cause):
    web.faults += faults
    with pytest.raises(Problem, match=cause) as raised:
        get(web, **options)
    assert "swordfish" not in str(raised.value)
