"""Remarks on a setup that has been stored: what is allowed, but may not be meant."""

from collections import defaultdict
from collections.abc import Iterator

from pydantic import ValidationError

from tocsin.channels.base import Medium, PhoneSettings
from tocsin.directory import channels
from tocsin.directory.agencies import officers_of
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import ANY, Agency, Category, Channel, Hub, User, fold
from tocsin.directory.setup.reading import Setup
from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.profiles import Profile


def remarks(setup: Setup) -> Iterator[str]:
    yield from _on_agencies(setup)
    yield from _on_categories(setup)
    yield from _on_channels()
    yield from _on_templates(setup)


def _on_agencies(setup: Setup) -> Iterator[str]:
    named = [entry.code for entry in setup.agencies.values()]
    for agency in Agency.objects.filter(code__in=named).order_by("pk"):
        yield from (f'The agency "{agency.code}" {remark}' for remark in on_agency(agency))


def on_agency(agency: Agency) -> Iterator[str]:
    if not any(map(officers_of, agency.chain())):
        yield "has no officers, so nobody is called when one of its alerts is held."
    areas = {code: Gazetteer().meant_by(code) for code in agency.areas}
    if unknown := [code for code in agency.areas if code != ANY and not areas[code]]:
        yield f"names area codes that are not imported yet: {some_of(unknown)}."
    if shared := [code for code in agency.areas if len(areas[code]) > 1]:
        yield f"may warn several areas that share a code: {some_of(shared)}. Write SCHEME:code."
    named = {name for level in agency.approvals for name in level.get("approvers", ())}
    if strangers := named - set(User.objects.filter(username__in=named).values_list("username", flat=True)):
        yield f"names approvers who are not users yet: {some_of(sorted(strangers))}."


def _on_categories(setup: Setup) -> Iterator[str]:
    """A slip in a filter would quietly keep a whole category from its warnings."""
    filters = [(entry.code, event) for entry in setup.categories.values() for event in entry.events]
    names = list(_event_names(Hub.get().profile)) if filters else []
    known = set(map(fold, names))
    for code, event in filters:
        if fold(event) not in known:
            yield (
                f'The category "{code}" takes "{event}", which is no hazard or message type of the profile. '
                f"Only an event of exactly that name will match.{did_you_mean(event, names)}"
            )


def _event_names(profile: Profile) -> Iterator[str]:
    for hazard in profile.hazards.values():
        yield from (hazard.code, hazard.name, *hazard.names.values())
        for kind in hazard.message_types:
            yield from (kind.code, *kind.codes.values(), *(text.event for text in kind.texts.values()))


def _on_channels() -> Iterator[str]:
    by_medium = defaultdict(list)
    for row in Channel.objects.filter(enabled=True).order_by("pk"):
        try:
            channel = channels.load(row)
        except (Problem, ValidationError):
            yield f'The stored channel "{row.name}" cannot be used. Name it in the setup file to set it anew.'
            continue
        by_medium[channel.medium].append(channel.settings)
        for variable in channel.missing_secrets():
            yield f'The channel "{row.name}" needs {variable} to be set where the hub runs. It is not here.'
    for medium in (Medium.SMS, Medium.VOICE):
        alike = by_medium[medium]
        if alike and all(isinstance(settings, PhoneSettings) and settings.prefixes for settings in alike):
            yield f"Every channel that carries {medium} has prefixes, so any other number is skipped."


def _on_templates(setup: Setup) -> Iterator[str]:
    in_use = {"", Category().vocabulary, *Category.objects.values_list("vocabulary", flat=True)}
    for place, template in setup.templates.items():
        if template.vocabulary not in in_use and not template.remove:
            yield f'{place}: No category has the vocabulary "{template.vocabulary}", so it is never used.'
