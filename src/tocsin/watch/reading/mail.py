"""A mail as reports: the alerts attached to it, or else its text."""

import re
from collections.abc import Collection
from datetime import datetime
from email import message_from_bytes, policy
from email.message import EmailMessage, Message
from email.utils import parseaddr
from itertools import count
from typing import Any

from charset_normalizer import from_bytes

from tocsin.errors import Problem
from tocsin.profiles import Profile
from tocsin.watch.reading import alerts, bulletins, markup
from tocsin.watch.reading.report import Report, cause_of, digest

MOST_PARTS = 200
LONGEST_HEADER = 2000
_CAP = re.compile(rb"<([\w.-]+:)?(alert|EDXLDistribution)\s[^>]{0,2000}emergency")


def read(raw: bytes, arrived_at: datetime, senders: Collection[str], profile: Profile) -> list[Report]:
    mail = _parsed(raw)
    sender, subject = parseaddr(str(mail["From"] or ""))[1].lower(), str(mail["Subject"] or "")
    if senders and {sender, sender.rpartition("@")[2]}.isdisjoint(s.lower().lstrip("@") for s in senders):
        return []
    parts = [part for part in mail.walk() if not part.is_multipart()]
    reports, faults = [], []
    for xml in filter(lambda content: _CAP.search(content.replace(b"\0", b"")), map(_content, parts)):
        try:
            reports.append(alerts.read(xml, profile))
        except Problem as problem:
            faults.append(f"An attached alert cannot be read. {cause_of(problem)}")
    if reports and not faults:
        return reports
    plain = [_text(part) for part in parts if part.get_content_type() == "text/plain"]
    rich = (markup.plain(_text(part)) for part in parts if part.get_content_type() == "text/html")
    text = "\n\n".join(plain).strip() or "\n\n".join(rich)
    bulletin = bulletins.read(text, key=digest(raw), subject=subject)
    names = tuple(
        f"{arrived_at.year} {name}" for name in bulletin.names
    )  # Events are numbered anew each year.
    return [*reports, bulletin.but(names=names, issued_at=arrived_at, fault=" ".join(faults))]


def _parsed(raw: bytes) -> Message:
    numbers = count()

    def new_part(policy: Any) -> EmailMessage:
        if next(numbers) > MOST_PARTS:
            raise Problem(f"The mail has over {MOST_PARTS} parts, which is the limit.")
        return EmailMessage(policy)

    return message_from_bytes(
        raw, policy=policy.default.clone(header_factory=_header, message_factory=new_part)
    )


def _header(name: str, value: str) -> Any:
    """The parser's time grows with the square of a header's length. One that it fails on is plain text."""
    try:
        return policy.default.header_factory(name, value[:LONGEST_HEADER])
    except Exception:
        return value[:LONGEST_HEADER]


def _content(part: Message) -> bytes:
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _text(part: Message) -> str:
    content = _content(part)
    try:
        if b"\0" not in content:
            return content.decode(part.get_content_charset() or "utf-8").lstrip("\ufeff")
    except (LookupError, ValueError):
        pass
    # A person reads this, and is better served by a wrong accent than by no bulletin.
    return str(from_bytes(content).best() or content.decode(errors="replace"))
