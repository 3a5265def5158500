"""The mail as its reader gets it."""

import email
import email.policy

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.channels.sending import CAP, EMAIL, SINHALA, TAMIL, message, send
from tocsin.channels.smtp.mail import write
from tocsin.channels.smtp.settings import SmtpSettings


@pytest.mark.parametrize(
    ("language", "words"), [("si", SINHALA), ("ta", TAMIL), ("en", "Waves = 3 m. Go now.")]
)
def test_subject_and_text_arrive_exactly_in_short_seven_bit_lines(smtp, language, words):
    text = f"{words * 30}\n.\n\n.{words} \nFrom here"
    send("smtp", smtp.settings, message(EMAIL, subject=words, text=text, language=language))
    [mail], [raw] = smtp.mails, smtp.raw_mails
    assert (mail.message["Subject"], mail.text, mail.message["Content-Language"]) == (words, text, language)
    assert raw.isascii()
    assert max(map(len, raw.splitlines())) <= 78


@pytest.mark.parametrize("name", ["", "Met Office, Colombo", 'The "Met" Office', "කාලගුණ"])
def test_the_sender_is_named(smtp, name):
    send("smtp", smtp.settings | {"sender_name": name}, message(EMAIL))
    [sender] = smtp.mails[0].message["From"].addresses
    assert (sender.display_name, sender.addr_spec) == (name, "warnings@example.org")


def test_each_reader_sees_only_their_own_address_and_a_retry_keeps_its_message_id(smtp):
    first, second = message("a@example.org", id="hub1-1"), message("b@example.org", id="hub1-2")
    send("smtp", smtp.settings, first, second, first)
    assert [(mail.message["To"], mail.message["Message-ID"]) for mail in smtp.mails] == [
        ("a@example.org", "<hub1-1@example.org>"),
        ("b@example.org", "<hub1-2@example.org>"),
        ("a@example.org", "<hub1-1@example.org>"),
    ]


def test_only_the_most_urgent_mail_is_marked_important(smtp):
    send("smtp", smtp.settings, message(EMAIL, priority=2), message(EMAIL, priority=3))
    assert [mail.message["Importance"] for mail in smtp.mails] == [None, "high"]


@pytest.mark.parametrize(
    ("settings", "cap", "attached"),
    [
        ({}, CAP, []),
        ({"attach_cap": True}, b"", []),
        ({"attach_cap": True}, CAP, [("application/cap+xml", CAP)]),
    ],
)
def test_cap_is_attached_byte_for_byte_only_on_request(smtp, settings, cap, attached):
    send("smtp", smtp.settings | settings, message(EMAIL, cap=cap))
    [mail] = smtp.mails
    assert [
        (part.get_content_type(), part.get_content()) for part in mail.message.iter_attachments()
    ] == attached
    assert mail.text == "Move inland now."


@given(
    st.lists(st.sampled_from(["\r", "\n", "Bcc: x", "=?", "?=", " ", "\x85", "\0", "ස"]) | st.text()).map(
        "".join
    )
)
@example("Flood\r\nBcc: eve@example.org\r\n\r\nAll clear")
@example("=?utf-8?q?Flood=0D=0ABcc:_eve@example.org?=")
@example("x" * 2000)
def test_no_text_can_add_a_header_or_a_part(words):
    settings = SmtpSettings(
        host="127.0.0.1", sender="w@example.org", sender_name=words[:200], attach_cap=True
    )
    text = f"{words}\n--=_tocsin\n\nAll clear"
    raw = write(message(EMAIL, subject=words, text=text, language=words + "\n"), EMAIL, settings)
    mail = email.message_from_bytes(raw, policy=email.policy.default)
    expected = "From To Date Message-ID Subject Auto-Submitted MIME-Version Content-Type"
    assert " ".join(mail.keys()) == expected
    assert mail["Subject"] == " ".join(words.split())
    assert len(mail.get_payload()) == 2
    assert max(map(len, raw.splitlines())) <= 998
