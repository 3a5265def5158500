"""Apprise's own plugins, posting to a recorder."""

import json

import pytest
from pydantic import ValidationError

from tests.channels.sending import SINHALA, TAMIL, broadcast, message, send
from tests.support import alerts
from tocsin.channels import build
from tocsin.channels.apprise.service import Service
from tocsin.channels.base import TryAgain

LINK = "http://hub.test/alerts/1"


def trilingual(**english):
    where = alerts.area(codes=["GALLE"])
    others = (
        alerts.info(where, language=tag, headline=text) for tag, text in (("si", SINHALA), ("ta", TAMIL))
    )
    return broadcast(alerts.alert(alerts.info(where, **english), *others))


def posted(web, scheme, told, **settings):
    url = f"{scheme}127.0.0.1:{web.server_port}/token"
    web.faults.append((200, "{}"))
    send("apprise", {"url": url} | settings, message("", broadcast=told))
    return json.loads(web.requests[-1].body)


def test_one_post_has_every_language_or_the_chosen_one(web):
    post = posted(web, "gotify://", trilingual())
    assert post["title"] == alerts.HEADLINE
    english, sinhala, tamil, link = post["message"].split("\n\n")
    assert english == "Tsunami warning. Go to high ground now. The coast."
    assert (sinhala.startswith(SINHALA), tamil.startswith(TAMIL), link) == (True, True, LINK)
    assert posted(web, "mmost://", trilingual(), language="ta-LK")["text"] == f"{tamil}\n\n{LINK}"


def test_a_long_alert_keeps_each_part_and_the_preview_says_what_is_lost(web):
    told = trilingual(instruction="Leave the beach now. " * 400)
    text = posted(web, "mmost://", told)["text"]
    assert 3900 < len(text) <= 4000  # Mattermost's limit, as Apprise knows it.
    assert text.startswith("Tsunami warning. Leave the beach now.")
    assert text.endswith(f"... The coast.\n\n{LINK}")
    shown = build("apprise", {"url": "mmost://127.0.0.1/token"}).preview(told)
    assert shown == [
        ("Post to Mattermost, cut to fit", text, "en"),
        ("Languages that do not fit", "si, ta", ""),
    ]
    assert len(posted(web, "json://", told, max_characters=140)["message"]) <= 140


def test_an_author_s_words_call_nobody(web):
    told = broadcast(alerts.warning("GALLE", instruction="@everyone <!channel> write to help@example.org"))
    assert (
        "@\u2060everyone <\u2060!channel> write to help@example.org" in posted(web, "mmost://", told)["text"]
    )


def test_a_redirect_is_no_success(web):
    web.faults.append((301, ""))
    with pytest.raises(TryAgain, match="JSON answered 301"):
        send("apprise", {"url": f"json://127.0.0.1:{web.server_port}"}, message("", broadcast=broadcast()))
    assert len(web.requests) == 1


@pytest.mark.parametrize(
    ("url", "server"),
    [
        ("tgram://123456789:abcdefg_hijklmnop/123", ("api.telegram.org", 443)),
        ("mastodons://token@social.example.org", ("social.example.org", 443)),
        ("ntfy://topic", ("ntfy.sh", 443)),
        ("pbul://" + "a" * 32, None),
    ],
)
def test_a_token_is_never_taken_for_the_server_to_probe(url, server):
    assert Service(url).server == server
    assert build("apprise", {"url": url}).can_probe == bool(server)


def test_an_unknown_url_is_refused_without_being_repeated():
    with pytest.raises(ValidationError, match="Apprise knows") as raised:
        build("apprise", {"url": "telegraph://swordfish"})
    assert "swordfish" not in str(raised.value)
