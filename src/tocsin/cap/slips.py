"""Slips of typing that leave XML unparsable but its meaning plain. Tried only once parsing has failed."""

import re
from collections.abc import Collection

from tocsin.cap.report import Report, quoted

_PREFIX = rb"(?>[\w.-]{1,40}+:)?+"
_INFO_TAG = re.compile(rb"<(/?+)" + _PREFIX + rb"info(?>\s[^<>]{0,400}+)?+>")
# Any of these after </info> begins another block, or belongs to the alert itself.
_NOT_THE_SAME_BLOCK = re.compile(
    rb"<" + _PREFIX + rb"(?:language|category|event|urgency|severity|certainty|headline"
    rb"|status|msgType|scope|restriction|addresses|references)[\s>]"
)
_TEXT_CLOSED_TWICE = re.compile(rb"(</" + _PREFIX + rb"(?:description|instruction|contact)>)([^<]*+\1)")
_EMPHASIS = re.compile(rb"</?+(?:b|i|u|em|strong)>")
_BRACKETED_LINK = re.compile(rb"<(https?+://[^\s<>]{1,2000}+)>")


def mended(xml: bytes, slips: Collection[str], report: Report) -> bytes:
    """No line is added or removed, so a fault that remains is still reported at its true line."""
    if "closed-early" in slips:
        xml = _without_early_block_ends(_without_early_text_ends(xml, report), report)
    if "stray-markup" in slips:
        xml = _without_markup(xml, report)
    return xml


def _without_early_text_ends(xml: bytes, report: Report) -> bytes:
    if twice := _TEXT_CLOSED_TWICE.search(xml):
        message = f"A text is closed twice, and the first {twice[1].decode()} was ignored. Remove it."
        report.repair("xml-tag", "/alert/info", message)
    return _TEXT_CLOSED_TWICE.sub(rb"\2", xml)


def _without_early_block_ends(xml: bytes, report: Report) -> bytes:
    kept, start, previous = [], 0, None
    for tag in _INFO_TAG.finditer(xml):
        is_second_end = tag[1] and previous and previous[1]
        if is_second_end and previous and not _NOT_THE_SAME_BLOCK.search(xml, previous.end(), tag.start()):
            message = "A block is closed twice, and the first </info> was ignored. Remove it."
            report.repair("xml-tag", "/alert/info", message)
            kept.append(xml[start : previous.start()])
            start = previous.end()
        previous = tag
    return b"".join([*kept, xml[start:]])


def _without_markup(xml: bytes, report: Report) -> bytes:
    if tag := _EMPHASIS.search(xml):
        message = f"Markup such as {tag[0].decode()} was removed and its words kept. Write plain text."
        report.repair("xml-tag", "/alert", message)
    if link := _BRACKETED_LINK.search(xml):
        message = f"The brackets around {quoted(link[1].decode(errors='replace'))} were ignored. Remove them."
        report.repair("xml-tag", "/alert", message)
    return _BRACKETED_LINK.sub(rb"\1", _EMPHASIS.sub(b"", xml))
