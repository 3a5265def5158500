"""Presets and saved areas."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import presets, saved_areas
from tocsin.alerts.models import Preset
from tocsin.alerts.sheets.opening import language_name
from tocsin.directory.access import Right
from tocsin.errors import Problem
from tocsin.web.console.alerts.common import find
from tocsin.web.console.base import POST, Request, page, requires


@requires(Right.WRITE)
def listing(request: Request) -> HttpResponseBase:
    agency = request.user.agency
    return page(
        request,
        "compose/presets.html",
        presets=[_described(preset) for preset in presets.available(agency)],
        saved_areas=saved_areas.available(agency).defer(None),
    )


@requires(Right.WRITE, methods=POST)
def save_preset(request: Request, pk: UUID) -> HttpResponseBase:
    alert = find(request, pk)
    try:
        preset = presets.save(request.user, request.POST.get("name", ""), alert.message)
        messages.success(request, _("Saved as the preset “%s”.") % preset)
    except Problem as problem:
        messages.error(request, _("No preset was saved. %s") % problem)
    return redirect("console:alert", pk)


@requires(Right.WRITE, methods=POST)
def delete_preset(request: Request, pk: int) -> HttpResponseBase:
    preset = get_object_or_404(presets.available(request.user.agency), pk=pk)
    presets.delete(request.user, preset)
    messages.success(request, _("The preset “%s” was deleted.") % preset)
    return redirect("console:presets")


@requires(Right.WRITE, methods=POST)
def delete_saved_area(request: Request, pk: int) -> HttpResponseBase:
    saved = get_object_or_404(saved_areas.available(request.user.agency), pk=pk)
    saved_areas.delete(request.user, saved)
    messages.success(request, _("The saved area “%s” was deleted.") % saved)
    return redirect("console:presets")


def _described(preset: Preset) -> dict[str, Any]:
    message = cap.from_json(preset.message)
    first = message.infos[0] if message.infos else None
    return {
        "row": preset,
        "status": message.status,
        "headline": first and (first.headline or first.event),
        "areas": [area.description for area in first.areas] if first else [],
        "languages": list(dict.fromkeys(language_name(info.language) for info in message.infos)),
    }
