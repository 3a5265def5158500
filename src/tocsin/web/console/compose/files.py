"""Attaching a file, or a picture of the map."""

from uuid import UUID

from django.utils.translation import gettext as _

from tocsin.alerts import attachments, footprints, snapshot
from tocsin.alerts.sheets.opening import resource_of
from tocsin.directory.access import Right
from tocsin.web.console.base import POST, Request, requires
from tocsin.web.console.compose import common


@requires(Right.EDIT, methods=POST)
@common.answers_script
def attach(request: Request, pk: UUID) -> object:
    alert, file = common.editable(request, pk), common.upload(request)
    return resource_of(attachments.add(alert, request.user, file.read(), file.name or ""))


@requires(Right.EDIT, methods=POST)
@common.answers_script
def take_snapshot(request: Request, pk: UUID) -> object:
    alert = common.editable(request, pk)
    picture = snapshot.draw(footprints.of(alert))
    return resource_of(attachments.add(alert, request.user, picture, _("Map of the area")))
