"""The short text of an alert by itself, with no directory, templates or readers."""

from tocsin import cap
from tocsin.alerts import targeting
from tocsin.directory.models import Hub
from tocsin.formats.fitting import one_line
from tocsin.tailoring import content, kinds, languages, layout, strict_sms
from tocsin.tailoring.content import Item


def short_text(
    message: cap.Alert, blocks: list[cap.Info], language: str, hub: Hub, *, sms_parts: int
) -> tuple[str, list[str]]:
    """The text, and what had to be done to make it fit."""
    is_cancel = message.msg_type is cap.MsgType.CANCEL
    items = [_item(message, info, hub) for info in blocks]
    items = items or [Item(language, f"{message.msg_type} from {message.sender}")]
    if is_cancel:
        # Without the warning to compare with, any of its advice may be the warning's own.
        items = [content.as_cancelled(item, {item.description, item.instruction}) for item in items]
    note, mark = message.note if is_cancel or not blocks else "", mark_of(message, language, hub)
    link = next((info.web for info in blocks if info.web), "")
    body, linked, remarks = layout.whole(items, note, as_letter=False), False, []
    if limit := hub.profile.sms:
        fitted = strict_sms.fit(limit, message, items, note, whole=body, mark=mark, link=link)
        mark, body, linked = fitted.start, fitted.body, fitted.linked
        remarks += [fitted.finding[1]] if fitted.finding else []
    if not layout.fits(mark + body, sms_parts):
        body, linked = layout.cut_text(items, note, mark=mark, link=link, sms_parts=sms_parts), True
        remarks.append(f"The text exceeds {sms_parts} SMS parts, so it is cut.")
    return f"{mark}{body} {link if linked else ''}".strip(), remarks


def _item(message: cap.Alert, info: cap.Info, hub: Hub) -> Item:
    bulletin = targeting.Bulletin([info], (), targeting.event_names(info, hub.profile))
    places = ", ".join(dict.fromkeys(filter(None, (one_line(area.description) for area in info.areas))))
    kind = kinds.Kinds(message, hub.profile).of(bulletin)
    return content.item(message, info, kind, places, info.language, hub)


def mark_of(message: cap.Alert, language: str, hub: Hub) -> str:
    """A hub sends no Test, Draft or System message. Rendered all the same, it must not look real."""
    words = languages.words(language, hub)
    marks = []
    if message.status is cap.Status.EXERCISE:
        marks.append(languages.exercise_mark(language, hub))
    elif message.status is not cap.Status.ACTUAL:
        marks.append(message.status.upper())
    elif test := hub.profile.test_mark(message, language):
        marks.append(test)
    if correction := {cap.MsgType.CANCEL: words.cancelled, cap.MsgType.UPDATE: words.update}.get(
        message.msg_type
    ):
        marks.append(correction)
    return "".join(f"{mark}: " for mark in marks)
