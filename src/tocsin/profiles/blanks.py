"""Blanks in prepared wording, such as {riverLevel}. The hazard's attribute of that name fills one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from tocsin import cap

if TYPE_CHECKING:
    from tocsin.profiles import Profile

_BLANK = re.compile(r"\{([A-Za-z]\w*)\}")
_PARTS = ("headline", "description", "instruction")


def filled(profile: "Profile", info: cap.Info) -> cap.Info:
    """A blank whose attribute has no value stays as it is."""
    values = _values(profile, info)
    return replace(info, **{part: _fill(getattr(info, part), values) for part in _PARTS})  # type: ignore[arg-type]


def reopened(profile: "Profile", info: cap.Info) -> cap.Info:
    """With the blanks back in the prepared wording, so that a changed figure changes the words too."""
    typed = profile.message_type_of(info)
    if not (prepared := typed and typed[1].text_in(info.language)):
        return info
    values = _values(profile, info)
    wording = {part: getattr(prepared, part) for part in _PARTS}
    return replace(
        info, **{p: text for p, text in wording.items() if _fill(text, values) == getattr(info, p)}
    )


def check(profile: "Profile", alert: cap.Alert) -> Iterator[cap.Finding]:
    """Each blank once, where it is first met. Other words in braces are the author's own business."""
    left: dict[str, tuple[int, cap.Info, str]] = {}
    for number, info in enumerate(alert.infos, 1):
        for part in _PARTS:
            for name in _BLANK.findall(getattr(info, part)):
                left.setdefault(name, (number, info, part))
    in_use = _in_use(profile) if left else set()
    for name, (number, info, part) in left.items():
        if name in in_use:
            hazard = profile.hazard_of(info)
            attribute = hazard and hazard.attribute(name)
            mend = f'Fill in "{attribute.label}", or type over it.' if attribute else "Type over it."
            why = f"The blank {{{name}}} is still in the {info.language} {part}. {mend}"
            yield cap.Finding(cap.Level.ERROR, "blank-unfilled", f"/alert/info[{number}]/{part}", why)


def _in_use(profile: "Profile") -> set[str]:
    texts = (t for h in profile.hazards.values() for kind in h.message_types for t in kind.texts.values())
    return set(_BLANK.findall(" ".join(getattr(text, part) for text in texts for part in _PARTS)))


def _values(profile: "Profile", info: cap.Info) -> dict[str, str]:
    """A language's own parameter follows the shared one, and so replaces it."""
    hazard, values = profile.hazard_of(info), {}
    for name, value in info.parameters:
        if value and hazard and (attribute := hazard.attribute(name)):
            values[name] = _clock(value, info.language) if attribute.kind == "time" else value
    return values


def _clock(value: str, language: str) -> str:
    from tocsin.formats import locales  # Imported late: Babel is slow to load.

    try:
        return locales.day_and_time(datetime.fromisoformat(value), language)
    except ValueError:
        return value


def _fill(text: str, values: dict[str, str]) -> str:
    return _BLANK.sub(lambda blank: values.get(blank[1], blank[0]), text)
