"""The editor's page, its saving, and its live panel."""

from uuid import UUID

from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import BaseModel

from tocsin import cap
from tocsin.alerts import attachments, authority, drafts, incident_names, saved_areas
from tocsin.alerts.models import Alert
from tocsin.alerts.sheets import opening, reading
from tocsin.alerts.sheets.model import Sheet, Statement
from tocsin.delivery.summary import summarise
from tocsin.directory import groups
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.training import sandbox
from tocsin.web.console import panels
from tocsin.web.console.alerts.common import find
from tocsin.web.console.base import POST, Request, page, requires
from tocsin.web.console.compose import common, profile_fields, wording

_QUICK_HOURS = (1, 3, 6, 12, 24, 48)


class Edit(BaseModel):
    version: int
    sheet: Sheet


@requires(Right.EDIT)
def edit(request: Request, pk: UUID) -> HttpResponseBase:
    alert, hub = find(request, pk), Hub.get()
    if alert.state not in drafts.EDITABLE or not authority.may_edit(request.user, alert):
        return redirect("console:alert", pk)
    sheet = opening.sheet_of(alert.message, hub, offer=[] if alert.verbatim else hub.all_languages)
    profile_fields.arrange(hub.profile, sheet)
    labels = profile_fields.choices(hub.profile, sheet)
    if sandbox.is_open() and "Actual" in labels["status"]:
        labels = labels | {"status": labels["status"] | {"Actual": _("As if real")}}
    return page(
        request,
        "compose/editor.html",
        alert=alert,
        practice="" if alert.status == cap.Status.ACTUAL else alert.status,
        opening=_opening(alert, sheet, hub),
        hazards=wording.choices(hub, alert.agency, also=alert.message),
        labels=labels,
        foreign=not alert.composed,
        quick_hours=_QUICK_HOURS,
        scopes=[
            (scope, label)
            for scope, label in labels["scope"].items()
            if scope == alert.scope or authority.permits(alert.agency.scopes, scope)
        ],
        senders=drafts.senders(alert.agency),
        sender_is_fixed=not alert.composed or bool(hub.profile.drafts.sender),
        groups=groups.open_to(alert.agency),
        incidents=incident_names.recent(request.user.agency),
        saved_areas=saved_areas.available(request.user.agency),
        megabytes=attachments.MOST_MEGABYTES,
    )


@requires(Right.EDIT, methods=POST)
@common.answers_script
def save(request: Request, pk: UUID) -> object:
    alert, sent = common.editable(request, pk), Edit.model_validate_json(request.body)
    message = reading.message_of(sent.sheet, alert.message, Hub.get(), composed=alert.composed)
    # The page repeats a save whose answer it never got. What is stored already overwrites nobody.
    version = alert.version if message == alert.message else sent.version
    drafts.save(alert, request.user, message, version=version)
    return {"version": alert.version}


@requires(Right.EDIT)
@common.answers_script
def preview(request: Request, pk: UUID) -> object:
    alert = common.editable(request, pk)
    summary = summarise(alert.message, alert.agency, composed=alert.composed, verbatim=alert.verbatim)
    shown = {"summary": summary, "panels": panels.drawn(alert, summary, editing=True)}
    return {"html": render_to_string("console/compose/_live.html", shown)}


def _opening(alert: Alert, sheet: Sheet, hub: Hub) -> dict[str, object]:
    """What the page's scripts start from."""
    blank = Statement(texts=[opening.empty_text(tag, alert.agency.name) for tag in hub.all_languages])
    languages = {text.language for statement in (*sheet.statements, blank) for text in statement.texts}
    return {
        "sheet": sheet.model_dump(mode="json"),
        "blank": blank.model_dump(mode="json"),
        "version": alert.version,
        "verbatim": alert.verbatim,
        "zone": hub.timezone,
        "now": timezone.now().timestamp(),
        "types": wording.types(hub),
        "fields": profile_fields.described(hub.profile),
        "takes_instruction": profile_fields.takes_instruction(hub.profile, alert.message),
        "unreviewed": [language for language in languages if not hub.profile.is_reviewed(language)],
        "incidents": dict(alert.incidents.values_list("code", "title")),
    }
