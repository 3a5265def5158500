"""A summary's texts and findings, arranged for an officer to read."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

from django import template
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts.sheets.opening import language_name
from tocsin.delivery.summary import Summary, Text

register = template.Library()

_MOST_VARIANTS = 10  # Of one channel and language.
_MOST_FINDINGS = 30
# The checks speak of CAP's elements, for those who write XML. These speak of the editor's fields.
_IN_PLAIN_WORDS = {
    "addresses-missing": _("A private alert needs its list of people or groups."),
    "area-missing": _("Words with no area warn nobody new. Choose a place or draw a shape."),
    "area-unnamed": _("An area has no name. Name it, so that readers know where is meant."),
    "area-words-only": _("An area is given only by its name. A picked place or a drawn shape is surer."),
    "ceiling-alone": _("An area has a ceiling but no altitude. Give both."),
    "event-empty": _("The event is not named in every language used. Choose a hazard, or fill in “Event”."),
    "expires-missing": _("No end is set, so the alert lasts 24 hours."),
    "geocode-empty": _("A geocode lacks its scheme or its code."),
    "info-missing": _("The alert says nothing yet. Add a statement."),
    "references-missing": _("It does not say which earlier alert it corrects."),
    "restriction-missing": _("Name the group to which it is restricted."),
}
_NAME_THE_EXERCISE = _("Name the exercise in the note.")


@register.filter
def by_channel(texts: Iterable[Text]) -> list[dict[str, Any]]:
    return [
        {"name": name, "languages": [_variants(list(same)) for _tag, same in groupby(own, _language)]}
        for name, own in groupby(texts, lambda text: text.channel)
    ]


@register.filter
def to_people(summary: Summary) -> list[tuple[str, int]]:
    """By channel. The one message to a siren network or another system is not a person."""
    systems = {prospect.channel for prospect in summary.prospects}
    return [(name, count) for name, count in summary.messages.items() if name not in systems]


@register.filter
def for_officers(findings: Iterable[cap.Finding]) -> dict[str, Any]:
    """Errors first, and each thing once, however many languages repeat it."""
    levels: dict[str, str] = {}
    for finding in sorted(findings, key=lambda finding: list(cap.Level).index(finding.level)):
        levels.setdefault(_plainly(finding), finding.level.value)
    rows = [{"message": message, "level": level} for message, level in levels.items()]
    return {"shown": rows[:_MOST_FINDINGS], "more": len(rows[_MOST_FINDINGS:])}


@register.filter
def each_wording_once(infos: Iterable[cap.Info]) -> list[cap.Info]:
    """A forecast says the same words of each of its areas."""
    return list(
        {(i.language, i.headline or i.event, i.description, i.instruction): i for i in infos}.values()
    )


def _language(text: Text) -> str:
    return text.language


def _variants(texts: list[Text]) -> dict[str, Any]:
    rest = texts[_MOST_VARIANTS:]
    return {
        "name": language_name(texts[0].language),
        "first": texts[0],
        "others": texts[1:_MOST_VARIANTS],
        "unshown": len(rest),
        "unshown_count": sum(text.count for text in rest),
        "unshown_longest": max((text.characters for text in rest), default=0),
    }


def _plainly(finding: cap.Finding) -> str:
    if finding.code == "note-missing" and finding.path.endswith("status"):
        return str(_NAME_THE_EXERCISE)
    return str(_IN_PLAIN_WORDS.get(finding.code, finding.message))
