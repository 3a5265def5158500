"""What a cell broadcast says of an alert, and under which identifiers."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tocsin import cap
from tocsin.channels.broadcast import Words
from tocsin.formats import cell_broadcast, fitting, sms, wea
from tocsin.profiles import Profile
from tocsin.profiles import cell_broadcast as tables
from tocsin.profiles.ipaws import phones


class CellText(NamedTuple):
    identifier: int
    languages: tuple[str, ...]
    text: str
    is_cut: bool

    @property
    def language(self) -> str:
        """Empty when there are several: phones may hide a message in a language that is not theirs."""
        return self.languages[0] if len(self.languages) == 1 else ""

    @property
    def content(self) -> cell_broadcast.Content:
        return cell_broadcast.encode(self.text, self.language)


def compose(
    profile: Profile, alert: cap.Alert, words: Mapping[str, Words], identifiers: Sequence[int], link: str
) -> list[CellText]:
    """The languages take the identifiers in turn, and as many as may share the last."""
    languages, last = list(words), len(identifiers) - 1
    sharing = tables.load(profile.folders).languages_a_message
    groups = [languages[n : n + (sharing if n == last else 1)] for n in range(len(identifiers))]
    return [
        _text(identifier, profile, alert, {language: words[language] for language in group}, link)
        for identifier, group in zip(identifiers, groups, strict=True)
        if group
    ]


def _text(
    identifier: int, profile: Profile, alert: cap.Alert, words: dict[str, Words], link: str
) -> CellText:
    room = tables.load(profile.folders).characters
    parts = {language: _parts(profile, alert, language, said) for language, said in words.items()}
    while True:
        fitted = [_fitted(words[language].mark, parts[language], link, room) for language in words]
        text = "\n\n".join(one for one, _ in fitted)
        if cell_broadcast.fits(text):
            return CellText(identifier, tuple(words), text, any(is_cut for _, is_cut in fitted))
        room = min(room, max(len(one) for one, _ in fitted)) - 1


def _parts(profile: Profile, alert: cap.Alert, language: str, words: Words) -> list[str]:
    table = tables.load(profile.folders)
    # A Cancel's block may be a copy of the warning's, with the warning's text in it.
    blocks = [] if alert.msg_type is cap.MsgType.CANCEL else alert.infos
    written = (
        phones.written(profile, info, name)
        for name in table.own_texts
        for info in blocks
        if info.language.lower() == language.lower()
    )
    own = next(filter(None, written), "")
    return [_plain(part) for part in ([own] if own else (getattr(words, name) for name in table.says))]


def _plain(text: str) -> str:
    """One curly quote would more than double the pages."""
    return wea.plain(text) if not sms.is_gsm7(text) and sms.is_gsm7(wea.plain(text)) else text


def _fitted(mark: str, parts: list[str], link: str, room: int) -> tuple[str, bool]:
    """The text, and whether it is cut. Then it links to the rest, unless that crowds out the words."""
    if len(whole := mark + _joined(parts)) <= room:
        return whole, False
    end = f" {link}" if 0 < len(link) <= room // 3 else ""
    kept = fitting.share_out(parts, lambda shorter: len(mark + _joined(shorter) + end) <= room)
    return (mark + _joined(kept) + end)[:room], True


def _joined(parts: list[str]) -> str:
    return fitting.one_line(parts[0]) if len(parts) == 1 else fitting.sentences(parts)
