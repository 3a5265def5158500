"""A message set against the directory: where it applies and whom it is for."""

from functools import cached_property

from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import scope, targeting
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Hub
from tocsin.geo import shapes


class Case:
    """With no agency, no authority is checked."""

    def __init__(self, message: cap.Alert, agency: Agency | None) -> None:
        self.message = message
        self.agency = agency
        self.hub = Hub.get()
        self.gazetteer = Gazetteer()
        self.targeting = targeting.resolve(message, self.gazetteer, self.hub.profile)
        self.readership = scope.readership_of(message, self.hub)

    @property
    def is_cancel(self) -> bool:
        return self.message.msg_type is cap.MsgType.CANCEL

    @property
    def is_private(self) -> bool:
        return self.message.scope is cap.Scope.PRIVATE

    @cached_property
    def has_audience(self) -> bool:
        """Whether it says by itself whom it is for."""
        if self.readership is not None and not self.readership:
            return False
        return self.is_private or bool(self.targeting.targets)

    @cached_property
    def footprint(self) -> BaseGeometry:
        """All of its ground as one shape."""
        return self.ground_of(self.targeting.targets)

    def ground_of(self, targets: list[targeting.Target]) -> BaseGeometry:
        named = self.gazetteer.ground(place for target in targets for place in target.places)
        return shapes.union([*(shape for target in targets for shape in target.shapes), *named.values()])
