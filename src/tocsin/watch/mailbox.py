"""Getting new mail by IMAP. The mailbox is only read: people may use it too."""

import base64
import imaplib
import re
import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from email.utils import parsedate_to_datetime
from typing import Any, NamedTuple

from tocsin.channels.base import reveal
from tocsin.channels.network import why_unreachable
from tocsin.errors import Problem
from tocsin.watch import kinds

MOST_MAIL_BYTES = 5 * 2**20
MOST_MAILS = 100


class Mail(NamedTuple):
    raw: bytes
    arrived_at: datetime
    is_cut: bool
    cursor: dict[str, Any]  # Once it has been dealt with.


def new_mail(keys: kinds.Mailbox, cursor: Mapping[str, Any]) -> Iterator[Mail]:
    with _opened(keys) as imap:
        validity = str(imap.response("UIDVALIDITY")[1])
        last = cursor["last"] if cursor.get("validity") == validity else None
        found = _answer(imap.uid("SEARCH", "UID", f"{(last or 0) + 1}:*"))
        # A range that ends in * always holds the newest mail, even if it was seen.
        uids = sorted(uid for uid in map(int, (found[0] or b"").split()) if uid > (last or 0))
        for uid in uids[-MOST_MAILS:] if last is None else uids[:MOST_MAILS]:
            parts = _answer(
                imap.uid("FETCH", str(uid), f"(INTERNALDATE BODY.PEEK[]<0.{MOST_MAIL_BYTES + 1}>)")
            )
            raw = next((part[1] for part in parts if isinstance(part, tuple)), None)
            facts = b" ".join(part[0] if isinstance(part, tuple) else part or b"" for part in parts)
            if raw and (date := re.search(rb'INTERNALDATE " ?(\d+)-(\w+)-([^"]+)"', facts)):
                arrived_at = parsedate_to_datetime(
                    b" ".join(date.groups()).decode().replace("-0000", "+0000")
                )
                yield Mail(raw, arrived_at, len(raw) > MOST_MAIL_BYTES, {"validity": validity, "last": uid})


@contextmanager
def _opened(keys: kinds.Mailbox) -> Iterator[imaplib.IMAP4]:
    try:
        imap = _connect(keys)
        try:
            if keys.tls == "starttls":
                imap.starttls(_trust(keys))
            _log_in(imap, reveal(keys.username), reveal(keys.password))
            if imap.select(_folder_name(keys.folder), readonly=True)[0] != "OK":
                raise Problem(f'The mailbox has no folder "{keys.folder}".')
            yield imap
            imap.logout()
        finally:
            with suppress(OSError):
                imap.shutdown()
    except OSError as error:
        raise Problem(f"The mail server cannot be reached: {why_unreachable(error)}.") from None
    except (imaplib.IMAP4.error, ValueError):
        raise Problem(f'The mail server hung up, or does not speak IMAP with tls = "{keys.tls}".') from None


def _connect(keys: kinds.Mailbox) -> imaplib.IMAP4:
    if keys.tls == "tls":
        return imaplib.IMAP4_SSL(keys.host, keys.port or 993, ssl_context=_trust(keys), timeout=keys.timeout)
    return imaplib.IMAP4(keys.host, keys.port or 143, timeout=keys.timeout)


def _trust(keys: kinds.Mailbox) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=keys.ca_file)
    except OSError:
        raise Problem(f"{keys.ca_file} cannot be read as certificates in PEM form.") from None


def _log_in(imap: imaplib.IMAP4, username: str, password: str) -> None:
    try:
        # LOGIN cannot carry every password.
        if "AUTH=PLAIN" in imap.capabilities or not (username + password).isascii():
            imap.authenticate("PLAIN", lambda _: f"\0{username}\0{password}".encode())
        else:
            imap.login(_quoted(username), password)
    except imaplib.IMAP4.abort:
        raise
    except imaplib.IMAP4.error:
        raise Problem("The mail server refused the username and password.") from None


def _answer(reply: tuple[str, list[Any]]) -> list[Any]:
    if reply[0] != "OK":
        raise Problem("The mail server would not give out the mail.")
    return reply[1]


def _folder_name(folder: str) -> str:
    """In IMAP's own form of UTF-7."""

    def shifted(run: re.Match[str]) -> str:
        return "&" + base64.b64encode(run[0].encode("utf-16-be"), b"+,").decode().rstrip("=") + "-"

    return _quoted(re.sub("[^ -~]+", shifted, folder.replace("&", "&-")))


def _quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'
