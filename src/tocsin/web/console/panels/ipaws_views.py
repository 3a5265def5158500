"""What the IPAWS panel asks the hub for."""

from uuid import UUID

from django.utils.translation import gettext as _
from pydantic import BaseModel

from tocsin.alerts import broadcasting
from tocsin.alerts.sheets import model
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.geo import plane
from tocsin.profiles.ipaws import settings
from tocsin.web.console import maps
from tocsin.web.console.base import POST, Request, requires
from tocsin.web.console.compose import common

# The overshoot is a thin rim, which the usual simplifying for a map would lose.
_DEGREES_IN_VIEW = 0.02


class ToFit(BaseModel):
    statements: list[list[model.Area]]


@requires(Right.EDIT, methods=POST)
@common.answers_script
def fit(request: Request, pk: UUID) -> object:
    """Stores nothing. The editor puts the areas in its sheet, and saves as it does after any change."""
    common.editable(request, pk)
    budget = settings.of(Hub.get().profile).budget
    statements, before, after = broadcasting.fit(ToFit.model_validate_json(request.body).statements, budget)
    added = after.difference(before)
    figures = {"area": f"{plane.square_km(added):,.2f}", "km": f"{plane.overshoot_km(after, before):,.2f}"}
    return {
        "statements": statements,
        "overshoot": maps.collection([maps.feature(added, _DEGREES_IN_VIEW)] if added.area else []),
        "words": _(
            "The new shapes cover all that the old ones did. They add %(area)s km², dotted on the map, "
            "and reach up to %(km)s km further."
        )
        % figures,
    }
