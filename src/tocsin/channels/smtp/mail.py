"""Writes a mail. Text from outside is encoded or checked, so it can never end a header and start another."""

import base64
import binascii
import re
import time
from email.header import Header
from email.utils import formatdate
from functools import lru_cache

from tocsin.channels.base import Message
from tocsin.channels.smtp.settings import SmtpSettings

# Neither base64 nor quoted-printable can produce "=_", so no content can hold this.
BOUNDARY = b"=_tocsin"
URGENT_PRIORITY = 3

_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8}){0,8}")
_PLAIN_WORDS = re.compile(r"(?:(?!=\?)[ -~]){0,900}")  # Readers would decode what follows "=?".
_PLAIN_LINK = re.compile(r"[!-;=?-~]{1,900}")
_ONE_CLICK = "List-Unsubscribe-Post: List-Unsubscribe=One-Click"
_PLAIN_NAME = re.compile(r"[A-Za-z0-9 .,'()&-]+")


def write(message: Message, recipient: str, settings: SmtpSettings) -> bytes:
    """Only these few headers are made for each person; the rest is made once for each distinct text."""
    headers = (
        f"From: {_from(settings.sender_name, settings.sender)}\r\n"
        f"To: {recipient}\r\n"
        f"Date: {_date(int(time.time()))}\r\n"
        f"Message-ID: <{message.id}@{settings.sender_domain}>\r\n"
    )
    if message.priority >= URGENT_PRIORITY:
        headers += "Importance: high\r\n"
    if _PLAIN_LINK.fullmatch(message.leave_link):
        headers += f"List-Unsubscribe: <{message.leave_link}>\r\n{_ONE_CLICK}\r\n"
    text = _text_part(message.text)
    content = _with_attachment(text, message.cap) if settings.attach_cap and message.cap else text
    return headers.encode() + _shared_headers(message.subject, message.language) + content


@lru_cache(maxsize=1)
def _date(second: int) -> str:
    return formatdate(second, usegmt=True)


@lru_cache(maxsize=16)
def _from(name: str, address: str) -> str:
    if not (name := _one_line(name)):
        return address
    return f'"{name}" <{address}>' if _PLAIN_NAME.fullmatch(name) else f"{_encoded(name)}\r\n <{address}>"


@lru_cache(maxsize=256)
def _shared_headers(subject: str, language: str) -> bytes:
    subject = _one_line(subject)
    headers = [
        f"Subject: {subject if _PLAIN_WORDS.fullmatch(subject) else _encoded(subject)}",
        "Auto-Submitted: auto-generated",  # Spares the sender a flood of out-of-office replies.
        "MIME-Version: 1.0",
    ]
    if _LANGUAGE_TAG.fullmatch(language):
        headers.append(f"Content-Language: {language}")
    return "".join(f"{header}\r\n" for header in headers).encode()


def _one_line(text: str) -> str:
    return " ".join(text.encode(errors="replace").decode().split())


def _encoded(words: str) -> str:
    return Header(words, "utf-8", header_name="Subject").encode(linesep="\r\n")


@lru_cache(maxsize=256)
def _text_part(text: str) -> bytes:
    """Seven-bit, so that it passes every relay unchanged."""
    lines = b"".join(line + b"\r\n" for line in text.encode(errors="replace").splitlines())
    head = b"Content-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: "
    if text.isascii():  # Spam filters distrust plain letters hidden in base64.
        return head + b"quoted-printable\r\n\r\n" + binascii.b2a_qp(lines)
    return head + b"base64\r\n\r\n" + _base64(lines)


@lru_cache(maxsize=4)  # Few, since an alert can run to megabytes.
def _cap_part(cap: bytes) -> bytes:
    return (
        b"Content-Type: application/cap+xml\r\n"
        b'Content-Disposition: attachment; filename="alert.xml"\r\n'
        b"Content-Transfer-Encoding: base64\r\n\r\n"
    ) + _base64(cap)


def _with_attachment(text_part: bytes, cap: bytes) -> bytes:
    head = b'Content-Type: multipart/mixed; boundary="%b"\r\n' % BOUNDARY
    parts = (b"\r\n--%b\r\n%b" % (BOUNDARY, part) for part in (text_part, _cap_part(cap)))
    return b"".join([head, *parts, b"\r\n--%b--\r\n" % BOUNDARY])


def _base64(content: bytes) -> bytes:
    return base64.encodebytes(content).replace(b"\n", b"\r\n")
