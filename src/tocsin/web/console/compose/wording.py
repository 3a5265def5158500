"""Hazards, their prepared words, languages and incidents, as the editor asks for them."""

from typing import Any

from tocsin import cap
from tocsin.alerts import authority, beginnings, incident_names
from tocsin.alerts.sheets import opening
from tocsin.directory import languages
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub
from tocsin.profiles import Profile
from tocsin.profiles.hazards import Hazard, MessageType
from tocsin.web.console.base import POST, Request, requires
from tocsin.web.console.compose import common


def choices(hub: Hub, agency: Agency, also: cap.Alert | None = None) -> list[dict[str, Any]]:
    """The hazards and types that the agency may warn of, and those that an alert already has."""
    used = [kind[1] for info in (also.infos if also else ()) if (kind := hub.profile.message_type_of(info))]

    def is_offered(hazard: Hazard, kind: MessageType) -> bool:
        names = (hazard.name, *hazard.names.values(), *(text.event for text in kind.texts.values()))
        codes = [code for scheme, code in kind.codes.items() if scheme in hub.profile.authority_codes]
        is_ours = any(authority.permits(agency.events, name) for name in (*names, *codes))
        return kind in used or (is_ours and _can_be_written(hub.profile, hazard, kind))

    return [
        {
            "name": hazard.name,
            "types": [{"code": kind.code, "name": kind.texts["en"].event} for kind in offered],
            "is_bare": [kind.texts["en"].event for kind in offered] == [hazard.name],  # It needs no heading.
        }
        for hazard in sorted(hub.profile.hazards.values(), key=lambda hazard: hazard.name)
        if (offered := [kind for kind in hazard.message_types if is_offered(hazard, kind)])
    ]


def _can_be_written(profile: Profile, hazard: Hazard, kind: MessageType) -> bool:
    values = [("hazard", hazard.code), ("type", kind.code), ("category", hazard.category)]
    values += [("responseType", response) for response in kind.response_types[:1]]
    return kind.code != profile.drafts.relayed_type and all(profile.permits(*value) for value in values)


def types(hub: Hub) -> dict[str, Any]:
    return {
        kind.code: {
            **kind.model_dump(include={"response_types", "urgency", "severity", "certainty", "hours"}),
            "category": hazard.category,
            "event_codes": kind.event_codes,
            "attributes": [
                {key: getattr(attribute, key) for key in ("name", "label", "kind", "unit", "choices")}
                for attribute in hazard.attributes
            ],
        }
        for hazard in hub.profile.hazards.values()
        for kind in hazard.message_types
    }


@requires(Right.EDIT)
@common.answers_script
def prepared(request: Request) -> object:
    """The words of `?type=` in each `?language=`."""
    if not (code := request.GET.get("type")):
        return {}
    _hazard, kind = beginnings.message_type(Hub.get().profile, code)
    return {tag: beginnings.prepared_words(kind, tag) for tag in request.GET.getlist("language")}


@requires(Right.EDIT)
@common.answers_script
def language(request: Request) -> object:
    if not (name := request.GET.get("name", "").strip()):
        return None
    tag = languages.normalise(name)
    return {
        "text": opening.empty_text(tag, request.user.agency.name),
        "reviewed": Hub.get().profile.is_reviewed(tag),
    }


@requires(Right.EDIT, methods=POST)
@common.answers_script
def incident(request: Request) -> object:
    found = incident_names.named(request.user, request.POST.get("title", ""))
    return {"code": found.code, "title": found.title}
