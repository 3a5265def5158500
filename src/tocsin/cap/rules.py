"""The rules of CAP that its schema cannot express."""

import base64
import hashlib
import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from tocsin.cap import uris
from tocsin.cap.area_rules import AreaRules
from tocsin.cap.findings import Level
from tocsin.cap.model import Alert, Info, MsgType, Resource, ResponseType, Scope, Status, Unreadable
from tocsin.cap.report import Report, quoted

# Level, code, the element's name, message.
_Faults = Iterator[tuple[Level, str, str, str]]
ERROR, WARNING, ADVICE = Level.ERROR, Level.WARNING, Level.ADVICE

# No mistake of clock or time zone puts `sent` further ahead than this. A Buddhist-era year does.
FURTHEST_AHEAD = timedelta(hours=26)
_BUDDHIST_ERA_YEARS = 543
HEADLINE_CHARACTERS = 160
_NOT_IN_NAMES = re.compile(r"[\s,<&]")
_HTML = re.compile(r"</?(?:br|p|b|i|a|div|span|strong|ul|li)\b[^<>]*+>|&(?:[a-zA-Z]{2,8}|#[0-9]{2,6});")
_MIME_TYPE = re.compile(r"[\w.+-]++/[\w.+-]++\s*+(?:;.*)?")
_SHA1 = re.compile(r"[0-9A-Fa-f]{40}|[A-Za-z0-9+/]{27}=")


def apply(alert: Alert, report: Report) -> None:
    def note(path: str, *sources: _Faults) -> None:
        for faults in sources:
            for level, code, name, message in faults:
                report.note(level, code, f"{path}/{name}" if name else path, message)

    note("/alert", _names(alert), _sent(alert), _scope(alert), _purpose(alert), _references(alert))
    areas = AreaRules(report)
    for number, info in enumerate(alert.infos, 1):
        path = f"/alert/info[{number}]"
        note(path, _times(info, alert), _wording(info), _reach(info, alert))
        for position, resource in enumerate(info.resources, 1):
            note(f"{path}/resource[{position}]", _resource(resource), _content(resource))
        for position, area in enumerate(info.areas, 1):
            areas.apply(area, f"{path}/area[{position}]")


def _names(alert: Alert) -> _Faults:
    for name, value in (("identifier", alert.identifier), ("sender", alert.sender)):
        if not value:
            yield ERROR, f"{name}-empty", name, f"The {name} is empty. Fill it in: corrections refer to it."
        elif _NOT_IN_NAMES.search(value):
            message = f"{quoted(value)} holds a space, a comma, < or &. Remove or replace them."
            yield ERROR, f"{name}-characters", name, message


def _sent(alert: Alert) -> _Faults:
    now, year = datetime.now(UTC), alert.sent.year
    if alert.sent - now <= FURTHEST_AHEAD:
        return
    mend = "Check the sender's clock."
    if 2000 <= year - _BUDDHIST_ERA_YEARS <= now.year + 1:
        mend = f"If {year} is a year of the Buddhist era, write {year - _BUDDHIST_ERA_YEARS}."
    yield WARNING, "sent-in-future", "sent", f"The alert is dated {alert.sent.date()}, in the future. {mend}"


def _scope(alert: Alert) -> _Faults:
    if alert.scope == Scope.PRIVATE and not alert.addresses:
        yield ERROR, "addresses-missing", "scope", "A Private alert names no one. List them in <addresses>."
    if alert.scope == Scope.RESTRICTED and not alert.restriction:
        yield WARNING, "restriction-missing", "scope", "Say in <restriction> who may see this alert."
    if alert.scope != Scope.RESTRICTED and alert.restriction:
        message = f"A restriction has no effect on a {alert.scope} alert. Remove it, or use scope Restricted."
        yield WARNING, "restriction-unused", "restriction", message


def _purpose(alert: Alert) -> _Faults:
    if alert.msg_type != MsgType.ALERT and not alert.references:
        message = (
            f"This {alert.msg_type} names no earlier message. Add its sender,identifier,sent in <references>."
        )
        yield ERROR, "references-missing", "msgType", message
    if alert.msg_type in (MsgType.ALERT, MsgType.UPDATE) and not alert.infos:
        yield WARNING, "info-missing", "", "The alert warns of nothing. Add an <info> block."
    if alert.status == Status.EXERCISE and not alert.note:
        yield ADVICE, "note-missing", "status", "Name the exercise in <note>."
    if alert.msg_type == MsgType.ERROR and not alert.note:
        yield ADVICE, "note-missing", "msgType", "Explain the error in <note>."


def _references(alert: Alert) -> _Faults:
    for reference in alert.references:
        if isinstance(reference, Unreadable):
            message = f"{quoted(reference.text)} names no message. Write sender,identifier,sent, with a zone."
            yield ERROR, "reference-unreadable", "references", message
        elif reference == alert.reference:
            yield ERROR, "reference-to-self", "references", "The alert refers to itself. List earlier ones."
        elif reference.sent > alert.sent:
            message = f"{quoted(reference.identifier)} is dated after this alert. Check both times."
            yield WARNING, "reference-later", "references", message


def _times(info: Info, alert: Alert) -> _Faults:
    if info.expires is None:
        if alert.msg_type in (MsgType.ALERT, MsgType.UPDATE):
            yield ADVICE, "expires-missing", "", "Add <expires>, or each receiver decides when this ends."
    elif info.expires < (info.effective or alert.sent):
        start = "takes effect" if info.effective else "is sent"
        yield WARNING, "expires-early", "expires", f"The warning expires before it {start}. Check both times."
    elif info.onset and info.expires < info.onset:
        yield ADVICE, "onset-late", "onset", "The event begins after the warning expires. Check both times."


def _wording(info: Info) -> _Faults:
    if not info.event:
        yield ERROR, "event-empty", "event", "The event is empty. Name the hazard, such as Flood."
    if len(info.language.partition("-")[0]) > 3:
        message = f"{quoted(info.language)} is no language code. Write one such as si or en-GB."
        yield WARNING, "language-unknown", "language", message
    if len(info.headline) > HEADLINE_CHARACTERS:
        message = f"The headline has {len(info.headline)} characters. Shorten it to {HEADLINE_CHARACTERS}."
        yield ADVICE, "headline-long", "headline", message
    for name in ("headline", "description", "instruction"):
        text = getattr(info, name)
        if ("<" in text or "&" in text) and (found := _HTML.search(text)):
            yield (
                ADVICE,
                "text-html",
                name,
                f"Readers will see {quoted(found[0])} as it is. Write plain text.",
            )
    if info.web and not uris.is_absolute(info.web):
        yield ERROR, "uri-relative", "web", f"{quoted(info.web)} is no full link. Start it with https://."


def _reach(info: Info, alert: Alert) -> _Faults:
    if alert.scope == Scope.PUBLIC and ResponseType.ASSESS in info.response_types:
        name = f"responseType[{info.response_types.index(ResponseType.ASSESS) + 1}]"
        yield WARNING, "assess-in-public", name, "Assess is not for public warnings. Choose another response."
    if not info.areas and alert.msg_type == MsgType.ALERT and alert.scope != Scope.PRIVATE:
        yield ADVICE, "area-missing", "", "The block does not say where it applies. Add an <area>."


def _resource(resource: Resource) -> _Faults:
    if not _MIME_TYPE.fullmatch(resource.mime_type):
        message = f"{quoted(resource.mime_type)} is no media type. Write one such as image/png."
        yield WARNING, "mime-type", "mimeType", message
    if resource.size is not None and resource.size < 0:
        yield ERROR, "size-negative", "size", "The size is negative. Write the file's length in bytes."
    if resource.uri and not resource.deref_uri and not uris.is_absolute(resource.uri):
        message = f"{quoted(resource.uri)} is no full link. Start it with https://, or add a <derefUri>."
        yield ERROR, "uri-relative", "uri", message
    if resource.digest and not _SHA1.fullmatch(resource.digest):
        yield WARNING, "digest-form", "digest", "This is no SHA-1 digest. Write its 40 hexadecimal digits."


def _content(resource: Resource) -> _Faults:
    if not resource.deref_uri:
        return
    try:
        content = base64.b64decode(resource.deref_uri.encode().translate(None, b" \t\r\n"), validate=True)
    except ValueError:
        yield ERROR, "content-not-base64", "derefUri", "The content is not base64. Encode the file again."
        return
    if _SHA1.fullmatch(resource.digest):
        digest = hashlib.sha1(content, usedforsecurity=False).digest()
        if resource.digest.lower() != digest.hex() and resource.digest.encode() != base64.b64encode(digest):
            message = (
                f"The digest does not match the embedded content. Check the file, or write {digest.hex()}."
            )
            yield WARNING, "digest-mismatch", "digest", message
