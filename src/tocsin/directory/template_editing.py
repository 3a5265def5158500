"""Adding, changing, reviewing and removing templates, by the rules of the setup file."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import setup
from tocsin.directory.models import Hub, Template
from tocsin.directory.setup import storing
from tocsin.directory.setup.reading import Setup
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.profiles import phrasebooks


def checked(keys: Mapping[str, Any]) -> Template:
    """The template as it would be stored. Raises BreaksRules."""
    [entry] = _entry(keys).templates.values()
    return Template(**entry.model_dump(exclude={"remove"}))


@transaction.atomic
def save(template: Template | None, keys: Mapping[str, Any], *, actor: str) -> list[str]:
    """Returns remarks."""
    wanted = checked(keys)
    if _twin(wanted) not in (None, template):
        raise Problem(_("Another template has this event, vocabulary, language and medium. Edit that one."))
    if template and str(template) != str(wanted):
        remove(template, actor=actor)
    remarks = setup.store(_entry(keys), actor=actor)
    return [remark.partition(": ")[2] for remark in remarks if remark.startswith("[[templates]]")]


@transaction.atomic
def remove(template: Template, *, actor: str) -> None:
    log.record(actor, "template.removed", f"template:{template}")
    template.delete()


@transaction.atomic
def mark_reviewed(template: Template, *, actor: str) -> None:
    storing.save(template, {"reviewed": True}, f"template:{template}", actor)


def starters() -> Iterator[Template]:
    """The profile's, unsaved and unreviewed."""
    for language, book in phrasebooks.of(Hub.get().profile).items():
        for starter in book.templates:
            yield checked(starter.model_dump() | {"language": language, "reviewed": False})


def starters_to_add() -> list[Template]:
    """Those whose keys no template of the hub has."""
    taken = set(map(str, Template.objects.all()))
    return [starter for starter in starters() if str(starter) not in taken]


def own_starter_languages() -> list[str]:
    """Those of the starters that serve the hub's languages."""
    hub = Hub.get()
    return [
        tag for tag in phrasebooks.of(hub.profile) if any(closeness(own, tag) for own in hub.all_languages)
    ]


@transaction.atomic
def add_starters(languages: Collection[str], vocabularies: Collection[str] = (), *, actor: str) -> int:
    """Of every vocabulary, unless some are named. The operator's own templates are never replaced."""
    offered = list(starters())
    for asked, key in ((languages, "language"), (vocabularies, "vocabulary")):
        known = sorted({getattr(starter, key) for starter in offered})
        if unknown := [one for one in asked if one not in known]:
            raise Problem(f'No starter has the {key} "{unknown[0]}". They have {", ".join(known)}.')
    chosen = [
        starter
        for starter in starters_to_add()
        if starter.language in languages and (not vocabularies or starter.vocabulary in vocabularies)
    ]
    for starter in chosen:
        fields = {name: getattr(starter, name) for name in (*Template.KEYS, *starter.parts, "reviewed")}
        storing.save(starter, fields, f"template:{starter}", actor)
    return len(chosen)


def _entry(keys: Mapping[str, Any]) -> Setup:
    return setup.entry("templates", {key: value for key, value in keys.items() if value != ""})


def _twin(template: Template) -> Template | None:
    return Template.objects.filter(**{key: getattr(template, key) for key in Template.KEYS}).first()
