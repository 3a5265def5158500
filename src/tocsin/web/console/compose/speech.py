"""Listening to an alert, and giving it a recording."""

from uuid import UUID

from django.http import HttpResponse, JsonResponse
from django.template.loader import render_to_string

from tocsin.alerts import authority, drafts
from tocsin.alerts.sheets.opening import language_name
from tocsin.alerts.speech import hearing, studio
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.web import sounds
from tocsin.web.console.alerts.common import find
from tocsin.web.console.base import POST, Request, requires
from tocsin.web.console.compose import common


@requires(Right.VIEW)
@common.answers_script
def languages(request: Request, pk: UUID) -> object:
    alert = find(request, pk)
    shown = {
        "standings": [(language_name(one.language), one) for one in hearing.standings(alert)],
        "may_record": alert.state in drafts.EDITABLE and authority.may_edit(request.user, alert),
        "is_attached": alert.composed and Hub.get().attaches_speech,
        "is_exercise": alert.status == "Exercise",
    }
    return {"html": render_to_string("console/compose/_speech_languages.html", shown)}


@requires(Right.VIEW)
def listen(request: Request, pk: UUID) -> HttpResponse:
    alert = find(request, pk)
    try:
        return sounds.response(request, hearing.clip(alert, request.GET.get("language", "")))
    except Problem as problem:
        return JsonResponse({"problem": str(problem)}, status=422)


@requires(Right.EDIT, methods=POST)
@common.answers_script
def record(request: Request, pk: UUID) -> object:
    alert, audio = common.editable(request, pk), common.upload(request).read()
    studio.keep(alert, request.user, request.POST.get("language", ""), audio, version=_version(request))
    return {}


@requires(Right.EDIT, methods=POST)
@common.answers_script
def remove(request: Request, pk: UUID) -> object:
    alert = common.editable(request, pk)
    studio.remove(alert, request.user, request.POST.get("language", ""), version=_version(request))
    return {}


def _version(request: Request) -> int:
    return common.number(request.POST.get("version"))
